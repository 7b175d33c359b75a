package explain_test

import (
	"context"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/holdfast-mc/holdfast/domain"
	_ "github.com/holdfast-mc/holdfast/explicit"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/explain"
	"github.com/holdfast-mc/holdfast/internal/lang/facts"
	"github.com/holdfast-mc/holdfast/internal/lang/pddl"
	"github.com/holdfast-mc/holdfast/internal/source"
	"github.com/holdfast-mc/holdfast/internal/testkit"
	_ "github.com/holdfast-mc/holdfast/symbolic"
)

func solver(p *domain.Problem, symbolically bool) explain.Solver {
	return func(ctx context.Context, q backend.Question) (backend.Solution, error) {
		if symbolically {
			return backend.Open(backend.Symbolic, backend.Options{}).Region(ctx, p, q)
		}
		return backend.Open(backend.Explicit, backend.Options{}).Region(ctx, p, q)
	}
}

// reason returns nil if the game is won.
func reason(t require.TestingT, p *domain.Problem, q backend.Question, solve explain.Solver) *explain.Reason {
	solution, err := solve(context.Background(), q)
	require.NoError(t, err)
	if solution.Summary().Wins {
		return nil
	}
	r, err := explain.Defeat(context.Background(), p, q, solution, solve)
	require.NoError(t, err)
	return r
}

func TestEveryDefeatIsARunThatEndsAsItSays(t *testing.T) {
	endings := make(map[explain.Ending]int)
	testkit.Check(t, 1500, func(t *rapid.T) {
		p, q := testkit.RandomProblem(t), testkit.RandomQuestion(t)
		r := reason(t, p, q, solver(p, rapid.Bool().Draw(t, "symbolically")))
		if r == nil {
			return
		}
		endings[r.Ending]++
		require.NoError(t, p.Replay(&r.Trace))
		require.True(t, p.Init.Holds(r.Trace.Steps[0].State))
		require.NotEmpty(t, r.Lines())
		last := func(kind backend.Kind) backend.Entry {
			solution, err := backend.Open(backend.Explicit, backend.Options{}).Region(context.Background(), p, backend.Question{Kind: kind})
			require.NoError(t, err)
			entry, err := solution.Entry(context.Background(), r.Trace.Steps[len(r.Trace.Steps)-1].State)
			require.NoError(t, err)
			return entry
		}
		switch r.Ending {
		case explain.Stuck, explain.Hopeless:
			require.False(t, last(backend.Weak).Wins)
		case explain.TooFar:
			require.Equal(t, last(backend.Strong).Level, r.Distance)
			require.Greater(t, r.Distance, q.K)
		case explain.Loops:
			for _, step := range r.Trace.Steps[r.Trace.Loop:] {
				require.False(t, p.Goal.Holds(step.State))
				require.Equal(t, domain.Agent, p.Actions[step.Move.Action].Owner)
			}
		default:
			t.Fatal("a small defeat is unfinished")
		}
	})
	assert.Len(t, endings, 4)
}

const (
	maintain = `state(b). state(c). state(d). state(f). state(g). state(h). agent(a). agent(a1). exo(f,e). start(b). goal(h).
		trans(b,a,c). trans(b,a1,f). trans(c,a,d). trans(d,a,h). trans(f,a,h). trans(f,e,g).`
	cyclic = `state(b). state(c). state(e). start(b). goal(e). trans(b,x,c). trans(c,x,b). trans(c,x,e).`
	vase   = `(define (domain vase) (:predicates (held) (whole) (shelved))
		(:action lift :precondition (not (held)) :effect (and (held) (oneof (and) (not (whole)))))
		(:action shelve :precondition (held) :effect (shelved)))
		(define (problem p) (:domain vase) (:init (whole)) (:goal (and (shelved) (whole))))`
)

func TestWords(t *testing.T) {
	for _, test := range []struct {
		model    string
		question backend.Question
		want     string
	}{
		{maintain, backend.Question{Kind: backend.Maintain, K: 2}, `state b cannot be 2-maintained (3 is the least k that works)
b --a1--> f
f --e--> g (environment), where the agent has no action
(the agent takes a shortest way here; every other policy can be defeated too)`},
		{maintain, backend.Question{Kind: backend.Maintain, K: 1}, `state b cannot be 1-maintained (3 is the least k that works)
there the agent may need 2 steps to reach the goal`},
		{cyclic, backend.Question{Kind: backend.Strong}, `state b has no strong policy
b --x--> c
c --x--> b (one outcome), and the last 2 steps may repeat forever
(the agent takes a shortest way here; every other policy can be defeated too)`},
		{vase, backend.Question{Kind: backend.StrongCyclic}, `the initial state below has no strong-cyclic policy
start: !held, whole, !shelved
1. lift (one outcome): held, !whole
there the goal is out of reach: nothing leads to whole
(the agent takes a shortest way here; every other policy can be defeated too)`},
	} {
		read := facts.Read
		if test.model == vase {
			read = pddl.Read
		}
		m, err := read(t.Context(), []*source.File{source.New("model", test.model)})
		require.NoError(t, err)
		r := reason(t, m.Problem, test.question, solver(m.Problem, true))
		assert.Equal(t, test.want, r.Headline()+"\n"+strings.Join(r.Lines(), "\n"))
	}
}
