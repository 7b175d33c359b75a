package holdfast_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/holdfast-mc/holdfast"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/testkit"
	"github.com/holdfast-mc/holdfast/models"
)

// exampleText returns the model file of a bundled example.
func exampleText(t testing.TB, name string, size int) string {
	t.Helper()
	example, err := models.Find(name)
	require.NoError(t, err)
	files, err := example.Files(size)
	require.NoError(t, err)
	return files[0].Text
}

func parse(t testing.TB, text string, opts holdfast.LoadOptions) *holdfast.Model {
	t.Helper()
	m, err := holdfast.Parse(t.Context(), "model", []byte(text), opts)
	require.NoError(t, err)
	return m
}

// transitions spells the reachable transitions of one owner.
func transitions(m *holdfast.Model, owner domain.Owner) []string {
	p := m.Problem()
	sys := testkit.Enumerate(p, false)
	var lines []string
	for s, choices := range sys.Choices {
		for _, c := range choices {
			for _, to := range c.To {
				if c.Owner == owner {
					lines = append(lines, fmt.Sprint(p.FormatState(sys.States[s]), " ", p.FormatMove(c.Move), " ", p.FormatState(sys.States[to])))
				}
			}
		}
	}
	return lines
}

const ring = `state(a). state(b). state(c). action(go). action(slip). agent(go). agent(slip). exo(a,slip). start(a). goal(c).
trans(a,go,b). trans(b,go,c). trans(a,slip,a). trans(b,slip,a).
`

func TestTheEnvironmentGetsItsMoves(t *testing.T) {
	const slipA, slipB = "{state = a} slip {state = a}", "{state = b} slip {state = a}"
	const goA, goB = "{state = a} go {state = b}", "{state = b} go {state = c}"
	for _, test := range []struct {
		comment            string
		opts               holdfast.LoadOptions
		agent, environment []string
	}{
		{"", holdfast.LoadOptions{}, []string{goA, goB, slipA, slipB}, []string{slipA}},
		{"", holdfast.LoadOptions{Env: []string{"SL*"}}, []string{goA, goB}, []string{slipA, slipB}},
		{"", holdfast.LoadOptions{EnvWhen: "state = b"}, []string{goA, slipA}, []string{slipA, slipB, goB}},
		{"% holdfast: --env-when state = b", holdfast.LoadOptions{}, []string{goA, slipA}, []string{slipA, slipB, goB}},
		{"% holdfast: --env='g*' slip", holdfast.LoadOptions{}, nil, []string{goA, goB, slipA, slipB}},
		{"% holdfast: --env slip", holdfast.LoadOptions{Env: []string{"go"}}, []string{slipA, slipB}, []string{goA, goB, slipA}},
		{"% holdfast: reads this file", holdfast.LoadOptions{Init: "state = b"}, []string{goA, goB, slipA, slipB}, []string{slipA}},
	} {
		m := parse(t, ring+test.comment, test.opts)
		assert.ElementsMatch(t, test.agent, transitions(m, domain.Agent), "%+v", test)
		assert.ElementsMatch(t, test.environment, transitions(m, domain.Environment), "%+v", test)
	}
}

func TestAnotherStartReachesWhatTheFilesStartCannot(t *testing.T) {
	const text = `(define (domain d) (:predicates (p) (q) (r)) (:action a :precondition (q) :effect (and (r) (not (q)))))
		(define (problem e) (:domain d) (:init) (:goal (r)))`
	assert.Equal(t, []string{"{q} a {r}"}, transitions(parse(t, text, holdfast.LoadOptions{Init: "q & !r"}), domain.Agent))
}

func TestModellingErrors(t *testing.T) {
	for comment, want := range map[string]string{
		"--gaol state = a":         `model:3:13: a holdfast comment takes --init, --goal, --env, --env-when and --env-input, not --gaol; did you mean "--goal"?`,
		"--goal 'state = a":        "model:3:13: a quotation in this holdfast comment is not closed",
		"--env":                    "model:3:13: --env needs a value",
		"--env slap":               `model:3:13: --env "slap" matches no action; did you mean "slip"?`,
		"--env 'slip(a)'":          "give the name without its arguments",
		"--env [":                  "not a well-formed glob",
		"--goal stat = a":          "model:3:13: --goal:1:1: ",
		"--init TRUE --init FALSE": "--init was already given at model:3:13",
	} {
		_, err := holdfast.Parse(t.Context(), "model", []byte(ring+"% holdfast: "+comment), holdfast.LoadOptions{})
		assert.ErrorContains(t, err, want)
	}
}

func TestEveryExampleIsReadByItsContentAlone(t *testing.T) {
	all, err := models.All()
	require.NoError(t, err)
	for _, example := range all {
		t.Run(example.Name, func(t *testing.T) {
			assert.Empty(t, parse(t, exampleText(t, example.Name, 0), holdfast.LoadOptions{}).Warnings())
		})
	}
}
