package main

import (
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/holdfast-mc/holdfast/internal/testkit"
)

type verifyJSON struct {
	Verdict, Cause, Reason, Method, States, Error string

	K, Level *int
	Warnings []string
	Trace    *struct {
		Steps []struct{ Action string }
		Loop  *int
	}
	IdleRules []idleRule `json:"idle_rules"`
}

func TestVerifyNamesEachCause(t *testing.T) {
	courier := filepath.Join(exampleFolder(t, "courier"), "courier.pddl")
	rooms := filepath.Join(exampleFolder(t, "rooms", "4"), "rooms.pddl")
	const pickUp, clean = "when at(depot) & parcel-at(depot) do pick-up(depot)\n", "when dirty(?r) do clean(?r)"
	const deliver = pickUp + "when at(house) & carrying do put-down(house)\n"
	const wade = deliver + "when at(depot) do wade(depot, house)"
	for _, c := range []struct {
		model, rules string
		flags        []string
		cause        string
		steps        int
	}{
		{courier, pickUp, nil, "no-rule", 2},
		{courier, pickUp + "when carrying do walk(depot, house)", nil, "impossible", 2},
		{courier, wade, nil, "dead-end", 3},
		{courier, wade, []string{"--kind", "weak"}, "", 0},
		{courier, pickUp + "when carrying do put-down(depot)", nil, "loop", 2},
		{courier, pickUp + "when carrying do put-down(depot)", []string{"--kind", "weak"}, "loop", 1},
		{rooms, clean, []string{"-k", "3"}, "too-slow", 8},
		{rooms, clean, []string{"-k", "4"}, "", 0},
		// The closure follows the policy in the goal too.
		{rooms, clean + "\nwhen TRUE do clean(r1)", nil, "impossible", 1},
	} {
		for _, backend := range []string{"symbolic", "explicit"} {
			args := append([]string{"verify", c.model, "--policy", writeFile(t, "p", c.rules), "--backend", backend}, c.flags...)
			got, code := invokeJSON[verifyJSON](t, args...)
			require.Equal(t, c.cause, got.Cause, "%v: %s", args, got.Error)
			if c.cause == "" {
				assert.Equal(t, exitYes, code)
				assert.Nil(t, got.Trace)
				continue
			}
			assert.Equal(t, exitNo, code)
			assert.NotEmpty(t, got.Reason)
			assert.Equal(t, c.cause == "loop", got.Trace.Loop != nil)
			if c.cause != "loop" {
				assert.Len(t, got.Trace.Steps, c.steps, "%v", args)
			}
		}
	}
}

func TestVerifyCountsWithoutEnumerating(t *testing.T) {
	rooms := filepath.Join(exampleFolder(t, "rooms", "70"), "rooms.pddl")
	rules := writeFile(t, "p", "when dirty(?r) do clean(?r)\n\nwhen dirty(r2) do clean(r2)")
	got, code := invokeJSON[verifyJSON](t, "verify", rooms, "--policy", rules)
	require.Equal(t, exitYes, code, got.Error)
	assert.Equal(t, "1180591620717411303424", got.States)
	assert.Equal(t, 70, *got.K)
	assert.Equal(t, []idleRule{{2, 3, "when dirty(r2) do clean(r2)"}}, got.IdleRules)
}

func TestVerifyWarnsOfAPolicyMadeForAnotherKind(t *testing.T) {
	courier := filepath.Join(exampleFolder(t, "courier"), "courier.pddl")
	got, code := invokeJSON[verifyJSON](t, "verify", courier, "--policy", writeFile(t, "p", "# holdfast rules 1\n# kind: weak\n"))
	assert.Equal(t, exitNo, code)
	assert.Equal(t, []string{"the policy was made for the kind weak, but is checked for strong-cyclic; choose with --kind"}, got.Warnings)
}

func TestVerifyRefusesBadUsage(t *testing.T) {
	courier, rules := filepath.Join(exampleFolder(t, "courier"), "courier.pddl"), writeFile(t, "p", "when TRUE stop")
	for want, flags := range map[string][]string{
		"--policy FILE":       nil,
		"cannot read nowhere": {"--policy", "nowhere"},
		"--sas and --fsap go": {"--policy", rules, "--sas", rules},
	} {
		got := invoke(t, append([]string{"verify", courier}, flags...)...)
		assert.Equal(t, exitBadInput, got.code)
		assert.Contains(t, got.stderr, want)
	}
}

func TestVerifyReadsThePlannersOwnFiles(t *testing.T) {
	for file, problem := range map[string]string{
		"climber.prp.human_policy.out":       "climber/p01.pddl",
		"climber.pr2.human_policy.out":       "climber/p01.pddl",
		"climber.pr2.policy.out":             "climber/p01.pddl",
		"acrobatics-p1.prp.human_policy.out": "acrobatics/p1.pddl",
		"acrobatics-p1.pr2.human_policy.out": "acrobatics/p1.pddl",
	} {
		problem = testkit.CorpusPath(t, "fond", problem)
		for _, backend := range []string{"symbolic", "explicit"} {
			got, code := invokeJSON[verifyJSON](t, "verify", filepath.Join(filepath.Dir(problem), "domain.pddl"), problem,
				"--policy", testkit.CorpusPath(t, "fond", "policies", file), "--backend", backend)
			assert.Equal(t, exitYes, code, "%s: %s%s", file, got.Reason, got.Error)
			assert.Empty(t, got.IdleRules, file)
		}
	}
}

func TestUnderAPolicyThatRestsPathsGoOn(t *testing.T) {
	model := writeFile(t, "m.smv", `MODULE main
IVAR step : -1..1;
VAR x : 0..3;
ASSIGN init(x) := 0; next(x) := max(0, min(3, x + step));`)
	rules := writeFile(t, "p", "when x < 2 do step = 1")
	for formula, want := range map[string]int{
		"AF AG x = 2": exitYes, "AG x != 2": exitNo, "EF x = 3": exitNo, "AG EF@all x = 3": exitYes,
	} {
		for _, backend := range []string{"symbolic", "explicit"} {
			got := invoke(t, "check", model, "--policy", rules, "--ctl", formula, "--backend", backend)
			assert.Equal(t, want, got.code, "%s, %s: %s", formula, backend, got.stderr)
		}
	}
}

func TestPoliciesWithAwkwardNamesReadBack(t *testing.T) {
	for name, text := range map[string]string{
		"terms.dl": `trans(s(1,2),go(f(a),1),do). trans(do,when,3). trans(3,7,stop). trans(stop,for,in). start(s(1,2)). goal(in).`,
		"keywords.pddl": `(define (domain d) (:predicates (in ?x) (do) (next ?x) (stop) (a--b))
			(:action case :parameters (?x) :precondition (in ?x) :effect (and (next ?x) (do)))
			(:action mod :precondition (do) :effect (oneof (stop) (a--b))))
			(define (problem p) (:domain d) (:objects 1a 007 true é) (:init (in 1a) (in 007) (in true) (in é))
			(:goal (and (stop) (forall (?x) (next ?x)))))`,
		"processes.smv": `MODULE inc(x) IVAR big : boolean; ASSIGN next(x) := big & x < 6 ? x + 2 : x < 7 ? x + 1 : x;
			MODULE dec(x) ASSIGN next(x) := x > 0 ? x - 1 : x;
			MODULE pair(x) VAR d : process dec(x);
			MODULE main VAR x : 0..7; up : process inc(x); w : pair(x); ASSIGN init(x) := {0, 7};
			-- holdfast: --goal 'x = 4'`,
	} {
		for _, form := range []string{"rules", "diagram"} {
			got := invoke(t, "solve", writeFile(t, name, text), "--form", form, "--verify")
			assert.Equal(t, exitYes, got.code, "%s as %s: %s", name, form, got.stderr)
		}
	}
}
