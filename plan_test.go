package holdfast_test

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/holdfast-mc/holdfast"
	"github.com/holdfast-mc/holdfast/internal/report"
	"github.com/holdfast-mc/holdfast/internal/testkit"
)

var everyWay = []holdfast.Options{{}, {Engine: holdfast.Rudd}, {Backend: holdfast.Explicit}}

func ExampleModel_Plan() {
	ctx := context.Background()
	m, err := holdfast.Parse(ctx, "door.cp", []byte(`
		:- constants locked, open :: inertialFluent; unlock, push :: exogenousAction.
		unlock causes -locked.
		push causes open if -locked.
		noconcurrency.
		:- query label :: enter; 0: locked & -open; maxstep: open.`), holdfast.LoadOptions{})
	if err != nil {
		panic(err)
	}
	plan, err := m.Plan(ctx, holdfast.PlanOptions{Query: "enter"})
	if err != nil {
		panic(err)
	}
	for _, move := range plan.Moves {
		fmt.Println(m.Problem().FormatMove(move))
	}
	fmt.Println("solutions:", plan.Solutions)
	// Output:
	// unlock
	// push
	// solutions: 1
}

func TestPlansOfTheExamples(t *testing.T) {
	for _, c := range []struct {
		example   string
		size      int
		opts      holdfast.PlanOptions
		length    int // -1 for no plan
		solutions string
	}{
		{"ferry", 0, holdfast.PlanOptions{Query: "across"}, 7, "2"},
		{"ferry", 0, holdfast.PlanOptions{Query: "wolfFirst"}, -1, "0"},
		{"ferry", 0, holdfast.PlanOptions{Conformant: true}, 7, ""},
		{"bomb", 4, holdfast.PlanOptions{}, 1, ""},
		{"bomb", 4, holdfast.PlanOptions{Conformant: true}, 7, ""},
		{"diverge", 0, holdfast.PlanOptions{Query: "unlabelled"}, 0, "1"},
		{"irrigation", 2, holdfast.PlanOptions{Conformant: true}, -1, ""},
	} {
		m := parse(t, exampleText(t, c.example, c.size), holdfast.LoadOptions{})
		for _, c.opts.Options = range everyWay {
			r, err := m.Plan(t.Context(), c.opts)
			require.NoError(t, err)
			require.Equal(t, []any{c.length >= 0, max(c.length, 0), c.solutions}, []any{r.Found, len(r.Moves), report.Count(r.Solutions)}, "%+v", c)
		}
	}
}

func TestPlanRefusals(t *testing.T) {
	m := parse(t, exampleText(t, "ferry", 0), holdfast.LoadOptions{})
	_, err := m.Plan(t.Context(), holdfast.PlanOptions{Query: "acros"})
	require.ErrorContains(t, err, `did you mean "across"?`)
	_, err = m.Plan(t.Context(), holdfast.PlanOptions{Query: "wolfFirst", Conformant: true})
	require.ErrorContains(t, err, "query wolfFirst is not one")
	_, err = parse(t, ":- constants p :: inertialFluent.", holdfast.LoadOptions{}).Plan(t.Context(), holdfast.PlanOptions{})
	require.ErrorContains(t, err, "no goal")
}

func TestPlansAndDiagnosesRefuseWhatTheyWouldIgnore(t *testing.T) {
	plain, plan := planned(t, "puppy", 0)
	_, err := plain.Monitor(t.Context(), holdfast.DiagnoseOptions{Plan: plan, Recovery: 7})
	require.ErrorContains(t, err, "unknown recovery effort")
	rich, err := plain.WithGoals(t.Context(), holdfast.Goals{Recur: true})
	require.NoError(t, err)
	_, err = rich.Plan(t.Context(), holdfast.PlanOptions{})
	require.ErrorContains(t, err, "do not go with a plan")
	_, err = rich.Monitor(t.Context(), holdfast.DiagnoseOptions{Plan: plan})
	require.ErrorContains(t, err, "do not go with a diagnosis")
}

func TestCPlusCorpus(t *testing.T) {
	for _, row := range testkit.ReadTable(t, testkit.CorpusPath(t, "cplus", "expected.tsv")) {
		file, measure := row["file"], row["measure"]
		t.Run(strings.Join([]string{file, row["query"], measure}, " "), func(t *testing.T) {
			m, err := holdfast.Load(t.Context(), []string{testkit.CorpusPath(t, "cplus", file)}, holdfast.LoadOptions{})
			if strings.HasPrefix(file, "bc/") {
				require.ErrorContains(t, err, "the language BC")
				return
			}
			require.NoError(t, err)
			ways := []holdfast.Options{{}, {Backend: holdfast.Explicit}}
			switch {
			case strings.HasPrefix(file, "additive/"): // its concurrent moves are too many to enumerate
				ways = ways[:1]
			case strings.HasPrefix(file, "benchmarks/") && !testkit.FullRun():
				ways = ways[1:]
			}
			for _, opts := range ways {
				require.Equal(t, row["value"], measured(t, m, opts, row["query"], measure), opts.Backend)
			}
		})
	}
}

// measured returns a figure of the C+ corpus.
func measured(t *testing.T, m *holdfast.Model, opts holdfast.Options, query, measure string) string {
	if measure == "states" || measure == "transitions" {
		info, err := m.Info(t.Context(), holdfast.InfoOptions{Options: opts, AllStates: true})
		require.NoError(t, err)
		return map[string]string{"states": info.States.String(), "transitions": info.Transitions.String()}[measure]
	}
	r, err := m.Plan(t.Context(), holdfast.PlanOptions{Options: opts, Query: query})
	require.NoError(t, err)
	switch {
	case measure == "models":
		return r.Solutions.String()
	case !r.Found:
		return "no"
	case measure == fmt.Sprintf("satisfiable at %d steps", len(r.Moves)):
		return "yes"
	}
	return fmt.Sprint(len(r.Moves))
}
