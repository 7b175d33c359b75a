package policyfile

import (
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/holdfast-mc/holdfast/domain"
	_ "github.com/holdfast-mc/holdfast/explicit"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/formula"
	"github.com/holdfast-mc/holdfast/internal/lang/pddl"
	"github.com/holdfast-mc/holdfast/internal/lang/smv"
	"github.com/holdfast-mc/holdfast/internal/rules"
	"github.com/holdfast-mc/holdfast/internal/source"
)

func stored(t testing.TB, name string) string {
	t.Helper()
	data, err := os.ReadFile("testdata/version1/" + name)
	require.NoError(t, err)
	return string(data)
}

// courier returns the stored PDDL problem, with pairs of strings replaced in its text.
func courier(t testing.TB, edits ...string) *domain.Problem {
	t.Helper()
	text := strings.NewReplacer(edits...).Replace(stored(t, "courier.pddl"))
	m, err := pddl.Read(t.Context(), []*source.File{source.New("courier.pddl", text)})
	require.NoError(t, err)
	return m.Problem
}

func tank(t testing.TB, edits ...string) *domain.Problem {
	t.Helper()
	text := strings.NewReplacer(edits...).Replace(stored(t, "tank.smv"))
	m, err := smv.Read(t.Context(), []*source.File{source.New("tank.smv", text)})
	require.NoError(t, err)
	goal := source.New("goal", "level = 1 & mode = idle & primed")
	m.Problem.Goal, err = formula.NewScope(m.Problem).Condition(goal.Whole(), formula.States)
	require.NoError(t, err)
	return m.Problem
}

func read(t testing.TB, problem *domain.Problem, text string) (*rules.Policy, error) {
	p, _, err := Read(t.Context(), problem, Files{Policy: source.New("p", text)})
	return p, err
}

func written(t testing.TB, p *rules.Policy) string {
	var text strings.Builder
	require.NoError(t, Write(&text, p))
	return text.String()
}

// closure returns the number of states that a policy reaches, or 0 if it is not strong-cyclic.
func closure(t testing.TB, p *rules.Policy) int {
	t.Helper()
	report, err := backend.Open(backend.Explicit, backend.Options{}).Verify(t.Context(), p, backend.Question{Kind: backend.StrongCyclic})
	require.NoError(t, err)
	if report.Fault != nil {
		return 0
	}
	return int(report.States.Int64())
}

// offers spells what a policy offers in the state where exactly some atoms hold.
func offers(p *rules.Policy, atoms ...string) []string {
	s := make(domain.State, len(p.Problem.Fluents))
	for i, v := range p.Problem.Fluents {
		for _, atom := range atoms {
			if v.String() == atom {
				s[i] = 1
			}
		}
	}
	var names []string
	for _, c := range p.Decide(s).Choices {
		names = append(names, p.Describe(c, s))
	}
	return names
}

func TestFilesOfVersion1StillOpenAndWin(t *testing.T) {
	for name, c := range map[string]struct {
		problem *domain.Problem
		states  int
	}{
		"courier.rules": {courier(t), 5}, "courier.diagram": {courier(t), 5},
		"tank.rules": {tank(t), 25}, "tank.diagram": {tank(t), 29},
	} {
		p, err := read(t, c.problem, stored(t, name))
		require.NoError(t, err, name)
		assert.Equal(t, backend.StrongCyclic, p.Kind, name)
		assert.Equal(t, c.states, closure(t, p), name)
	}
}

func TestWhatIsNoPolicyIsRefused(t *testing.T) {
	for text, want := range map[string]string{
		" \n":                           "p: the file is empty",
		"begin_version\n3\n":            "pass the policy.out",
		"{\n \"init\": \"2\"}":          "a JSON controller cannot be read",
		"# holdfast rules 2\nanything":  "p: the file has version 2, from a newer holdfast",
		"holdfast diagram 2\nanything":  "p: the file has version 2, from a newer holdfast",
		"holdfast diagram\n":            "p: the file is damaged",
		"(define (domain courier))\n":   "expected a rule",
		"# holdfast rules 1.5\nwhen x ": "p: the file is damaged",
	} {
		_, err := read(t, courier(t), text)
		assert.ErrorContains(t, err, want, text)
	}
}

// FuzzRead also checks that whatever is read can be used, and reads back once written.
func FuzzRead(f *testing.F) {
	for _, name := range []string{"courier.rules", "courier.diagram", "tank.rules", "tank.diagram"} {
		f.Add(stored(f, name))
	}
	f.Add(familyRules)
	f.Add(humanPolicy)
	f.Add(rawPolicy)
	problems := []*domain.Problem{courier(f), tank(f)}
	f.Fuzz(func(t *testing.T, text string) {
		if strings.HasPrefix(text, diagramMark) {
			text = resealed(text)
		}
		for _, problem := range problems {
			files := Files{Policy: source.New("p", text), Variables: source.New("output.sas", rawVariables)}
			p, _, err := Read(t.Context(), problem, files)
			if err != nil {
				continue
			}
			again, err := read(t, problem, written(t, p))
			require.NoError(t, err)
			require.Equal(t, closure(t, p), closure(t, again))
		}
	})
}
