package holdfast_test

import (
	"context"
	"fmt"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/holdfast-mc/holdfast"
	"github.com/holdfast-mc/holdfast/models"
)

const puppy = `
	:- constants inWater, wet :: inertialFluent; putIntoWater, dryWithTowel :: exogenousAction.
	caused wet if inWater.
	putIntoWater causes inWater.
	dryWithTowel may cause -wet.
	nonexecutable dryWithTowel if inWater ++ putIntoWater.`

func ExampleModel_Diagnose() {
	ctx := context.Background()
	m, err := holdfast.Parse(ctx, "puppy.cp", []byte(puppy), holdfast.LoadOptions{Init: "wet & !inWater", Goal: "inWater"})
	if err != nil {
		panic(err)
	}
	d, err := m.Diagnose(ctx, []holdfast.Observation{{Stage: 1, Formula: "wet & !inWater"}}, holdfast.DiagnoseOptions{
		Plan:     []string{"dryWithTowel", "putIntoWater"},
		Intended: []string{"!wet@1"},
	})
	if err != nil {
		panic(err)
	}
	fmt.Println(d.Discrepancy, m.Problem().FormatState(d.StateOriented.States[0]), d.StateOriented.Stage, d.Recovery.Kind)
	// Output: true {wet} 0 resume
}

func ExampleModel_Monitor() {
	ctx := context.Background()
	m, err := holdfast.Parse(ctx, "puppy.cp", []byte(puppy), holdfast.LoadOptions{Init: "wet & !inWater", Goal: "!wet"})
	if err != nil {
		panic(err)
	}
	monitor, err := m.Monitor(ctx, holdfast.DiagnoseOptions{Plan: []string{"dryWithTowel", "dryWithTowel"}})
	if err != nil {
		panic(err)
	}
	for stage := range 3 {
		d, err := monitor.Observe(ctx, holdfast.Observation{Stage: stage, Values: map[string]string{"wet": "TRUE"}})
		if err != nil {
			panic(err)
		}
		if d.Discrepancy {
			fmt.Printf("stage %d: the step at stage %d failed\n", stage, d.StateOriented.Stage)
		} else {
			fmt.Printf("stage %d: on track\n", stage)
		}
	}
	// Output:
	// stage 0: on track
	// stage 1: on track
	// stage 2: the step at stage 1 failed
}

// planned returns a bundled example with its plan.
func planned(t testing.TB, name string, size int) (*holdfast.Model, []string) {
	t.Helper()
	example, err := models.Find(name)
	require.NoError(t, err)
	files, err := example.Files(size)
	require.NoError(t, err)
	return parse(t, files[0].Text, holdfast.LoadOptions{}), strings.Split(files[1].Text, "\n")
}

// points spells both kinds of points of failure as the paper does.
func points(m *holdfast.Model, d *holdfast.Diagnosis) (both [2]string) {
	for i, p := range []*holdfast.FailurePoint{d.StateOriented, d.HistoryOriented} {
		if p == nil {
			both[i] = string(d.Reason)
			continue
		}
		for _, s := range p.States {
			both[i] += fmt.Sprintf("(%s, %d)", m.Problem().FormatState(s), p.Stage)
		}
	}
	return both
}

func TestThePapersExamples(t *testing.T) {
	const (
		offTheTable = "forall t: 0..5 . forall b: block . (exists l: location . move(b, l)@t) -> loc(b)@(t + 1) != table"
		s0          = "({loc(a) = table, loc(p) = table, loc(x) = table, loc(i) = table, loc(r) = i, loc(s) = table}, 0)"
		s3          = "({loc(a) = table, loc(p) = table, loc(x) = table, loc(i) = s, loc(r) = i, loc(s) = table}, 3)"
		s4          = "loc(p) = r & loc(r) = i & loc(i) = s & loc(s) = table & loc(a) = table & loc(x) = table"
	)
	type seen = []holdfast.Observation
	for name, c := range map[string]struct {
		example, intended string
		observations      seen
		want              [2]string
	}{
		"7":       {"puppy", "(wet & !inWater)@0 & !wet@1", seen{{Stage: 1, Formula: "wet & !inWater"}}, [2]string{"({wet}, 0)", "({wet}, 0)"}},
		"9":       {"diverge", "x@0 = x@1", seen{{Stage: 2, Formula: "!x"}}, [2]string{"({}, 1)", "({x}, 0)"}},
		"11":      {"diverge", "!x@0 & !x@1", seen{{Stage: 2, Formula: "!x"}}, [2]string{"({}, 1)", "no-matching-start"}},
		"6 and 8": {"slippery", offTheTable, seen{{Stage: 4, Formula: s4}}, [2]string{s3, s3}},
		"10":      {"slippery", offTheTable, seen{{Stage: 4, Formula: s4}, {Stage: 1, Formula: "loc(r) = table"}}, [2]string{s3, s0}},

		"at stage 0":        {"puppy", "!wet@0", seen{{Formula: "wet"}}, [2]string{"stage-0", "stage-0"}},
		"no legal state":    {"puppy", "TRUE", seen{{Stage: 1, Formula: "inWater & !wet"}}, [2]string{"impossible-observation", "impossible-observation"}},
		"actions are known": {"puppy", "putIntoWater@0", seen{{Stage: 1, Formula: "wet"}}, [2]string{"no-intended-trajectory", "no-intended-trajectory"}},
	} {
		t.Run(name, func(t *testing.T) {
			m, plan := planned(t, c.example, 0)
			for _, way := range everyWay {
				d, err := m.Diagnose(t.Context(), c.observations, holdfast.DiagnoseOptions{Options: way, Plan: plan, Intended: []string{c.intended}})
				require.NoError(t, err)
				require.True(t, d.Discrepancy)
				require.Equal(t, c.want, points(m, d), way)
			}
		})
	}
}

func TestDiagnosisInOtherFormats(t *testing.T) {
	for name, c := range map[string]struct {
		model, goal, plan, observed, point string
		recovery                           holdfast.RecoveryKind
	}{
		"pddl": {
			model: `(define (domain d) (:predicates (held ?x) (up ?x) (broken ?x))
				(:action grab :parameters (?x) :precondition (not (broken ?x)) :effect (oneof (held ?x) (broken ?x)))
				(:action lift :parameters (?x) :precondition (held ?x) :effect (up ?x)))
				(define (problem p) (:domain d) (:objects a b) (:init) (:goal (or (up a) (up b))))`,
			plan: "(GRAB a)\n(lift a)", observed: "broken(a)", point: "({}, 0)", recovery: holdfast.RecoveryReplan,
		},
		"smv": {
			model: "MODULE main IVAR up : boolean; VAR n : 0..3; ASSIGN init(n) := 0; next(n) := case up & n < 3 : {n, n + 1}; TRUE : 0; esac;",
			goal:  "n = 2", plan: "up\nup = TRUE", observed: "n = 0", point: "({n = 0}, 0)", recovery: holdfast.RecoveryResume,
		},
		"facts": {
			model: "start(b). goal(g). trans(b,x,c). trans(b,x,d). trans(c,y,g).",
			plan:  "x\ny", observed: "state = d", point: "({state = b}, 0)", recovery: holdfast.RecoveryHopeless,
		},
	} {
		m := parse(t, c.model, holdfast.LoadOptions{Goal: c.goal})
		for _, way := range everyWay {
			d, err := m.Diagnose(t.Context(), []holdfast.Observation{{Stage: 1, Formula: c.observed}}, holdfast.DiagnoseOptions{Options: way, Plan: []string{c.plan}})
			require.NoError(t, err, name)
			require.Equal(t, [2]string{c.point, c.point}, points(m, d), name)
			require.Equal(t, c.recovery, d.Recovery.Kind, name)
		}
	}
}

func TestAMonitorOutlivesErrors(t *testing.T) {
	m, plan := planned(t, "irrigation", 2)
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for _, way := range everyWay {
		opts := holdfast.DiagnoseOptions{Options: way, Plan: plan}
		monitor, err := m.Monitor(t.Context(), opts)
		require.NoError(t, err)
		for want, o := range map[string]holdfast.Observation{
			"there is no stage 5":     {Stage: 5},
			"moisture(1) cannot be 7": {Values: map[string]string{"moisture(1)": "7"}},
			"moistur":                 {Values: map[string]string{"moistur(1)": "1"}},
			"zero":                    {Formula: "2 / moisture(1) = 1"},
		} {
			_, err = monitor.Observe(t.Context(), o)
			require.ErrorContains(t, err, want)
		}
		_, err = monitor.Observe(cancelled, holdfast.Observation{Stage: 3, Formula: "moisture(1) = 0"})
		require.ErrorIs(t, err, context.Canceled)
		d, err := monitor.Observe(t.Context(), holdfast.Observation{Stage: 1, Formula: "moisture(1) = 1"})
		require.NoError(t, err)
		require.Equal(t, []any{1, false}, []any{d.Stage, d.Discrepancy})

		for intended, want := range map[string]string{"water(1)@4": "where the plan ends", "2 / moisture(1)@1 = 1": "zero"} {
			opts.Intended = []string{intended}
			_, err = m.Monitor(t.Context(), opts)
			require.ErrorContains(t, err, want)
		}
	}
}

// The irrigation of 50 beds has 4^50, over 10^30, states and a plan of 100 steps.
// In this run of it the hose fails at one stage, and does as asked at all others.
const (
	beds        = 50
	failedStage = 9
)

func irrigationAt(stage int) holdfast.Observation {
	var moisture [beds]int
	for t := range stage {
		if t != failedStage {
			moisture[t%beds]++
		}
	}
	o := holdfast.Observation{Stage: stage, Values: make(map[string]string)}
	for i, level := range moisture {
		o.Values[fmt.Sprintf("moisture(%d)", i+1)] = strconv.Itoa(level)
	}
	return o
}

// The intention relates all stages: each step leaves its bed wetter.
var everyStepWaters = []string{fmt.Sprintf(
	"forall t: 0..%d . forall b: bed . water(b)@t -> moisture(b)@(t + 1) > moisture(b)@t", 2*beds-1)}

// BenchmarkDiagnose reads the model and diagnoses the last stage alone, with traces and a recovery.
func BenchmarkDiagnose(b *testing.B) {
	for b.Loop() {
		m, plan := planned(b, "irrigation", beds)
		d, err := m.Diagnose(b.Context(), []holdfast.Observation{irrigationAt(2 * beds)}, holdfast.DiagnoseOptions{Plan: plan, Intended: everyStepWaters})
		require.NoError(b, err)
		// Seen from the end, the failure may as well have been the bed's second watering.
		require.Equal(b, failedStage+beds, d.HistoryOriented.Stage)
		require.Equal(b, holdfast.RecoveryResume, d.Recovery.Kind)
	}
}

// BenchmarkFollow answers an observation at each stage in turn, as diagnose --follow does.
func BenchmarkFollow(b *testing.B) {
	m, plan := planned(b, "irrigation", beds)
	var slowest float64
	for b.Loop() {
		b.StopTimer()
		monitor, err := m.Monitor(b.Context(), holdfast.DiagnoseOptions{Plan: plan, Intended: everyStepWaters, NoTraces: true, Recovery: holdfast.NoRecovery})
		require.NoError(b, err)
		b.StartTimer()
		for stage := range 2*beds + 1 {
			started := time.Now()
			d, err := monitor.Observe(b.Context(), irrigationAt(stage))
			slowest = max(slowest, time.Since(started).Seconds())
			require.NoError(b, err)
			require.Equal(b, stage > failedStage, d.Discrepancy)
		}
	}
	b.ReportMetric(b.Elapsed().Seconds()*1e3/float64(b.N*(2*beds+1)), "ms/observation")
	b.ReportMetric(slowest*1e3, "slowest-ms")
}
