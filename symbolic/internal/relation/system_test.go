package relation_test

import (
	"context"
	"errors"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/testkit"
	"github.com/holdfast-mc/holdfast/symbolic/internal/encode"
	"github.com/holdfast-mc/holdfast/symbolic/internal/relation"
)

func encoded(t require.TestingT, p *domain.Problem, options encode.Options) *relation.System {
	s, err := relation.New(context.Background(), p, options)
	require.NoError(t, err)
	return s
}

func TestSaturationResumesAndAgreesWithTheSearch(t *testing.T) {
	testkit.Check(t, 150, func(t *rapid.T) {
		p := testkit.RandomProblem(t)
		s := encoded(t, p, encode.Options{Mutexes: rapid.Bool().Draw(t, "mutexes")})
		var reachable bdd.BDD
		for steps := int64(1); !s.Manager.Within(steps, func() { reachable = s.Reachable() }); steps *= 2 {
			if steps%4 == 0 {
				s.Manager.Reorder()
			}
		}
		require.Equal(t, testkit.Census(p).Reachable.String(), s.Count(reachable).String())
		require.True(t, reachable.SubsetOf(s.Plausible(s.All())))
		require.True(t, reachable.Equal(s.All().Closure(s.Initial())))

		require.True(t, reachable.Equal(s.All().Search(relation.Forward, s.Initial(), s.Legal()).Closure()))
		goal := s.States(p.Goal)
		trace := s.Trace(s.All().Shortest(s.Initial(), goal))
		require.Equal(t, s.All().BackwardClosure(goal).Intersects(s.Initial()), trace != nil)
		if trace != nil {
			require.NoError(t, p.Replay(trace))
			require.True(t, p.Goal.Holds(trace.Steps[len(trace.Steps)-1].State))
		}
	})
}

// The generated problems are too small to need more than one cluster.
func TestAWideActionIsSplitIntoClusters(t *testing.T) {
	const n = 28
	p := &domain.Problem{}
	flip := p.AddInput(domain.Var{Name: "flip"})
	var names []string
	var zero []*domain.Expr
	for i := range n {
		v := p.AddFluent(domain.Var{Name: "b", Args: []string{strconv.Itoa(i)}})
		names, zero = append(names, v.String()), append(zero, v.Is(0))
	}
	reverse := domain.Action{Name: "reverse", Changes: p.Fluents}
	for i, v := range p.Fluents {
		mirror := p.Fluents[n-1-i].Expr()
		if i == 0 {
			mirror = domain.Not(domain.Eq(mirror, flip.Expr()))
		}
		reverse.Constraints = append(reverse.Constraints, domain.Eq(v.Next(), mirror))
	}
	p.Init, p.Actions = domain.And(zero...), []domain.Action{reverse}
	s := encoded(t, p, encode.Options{Options: backend.Options{Order: names}})

	from, kept, flipped := make(domain.State, n), make(domain.State, n), make(domain.State, n)
	from[3], kept[n-4], flipped[n-4], flipped[0] = 1, 1, 1, 1
	assert.True(t, s.All().Image(s.State(from)).Equal(s.State(kept).Or(s.State(flipped))))
	assert.True(t, s.All().MovesSurelyInto(s.State(flipped)).And(s.State(from)).Equal(s.State(from).And(s.Compile(flip.Expr()))))
	assert.EqualValues(t, 2, s.Count(s.All().Preimage(s.State(kept))).Int64())
	assert.EqualValues(t, 4, s.Count(s.Reachable()).Int64())
}

func TestRunReturnsTheCauseAndLeavesTheSystemUsable(t *testing.T) {
	p := &domain.Problem{}
	x := p.AddFluent(domain.Var{Name: "x", Type: domain.IntType(0, 999)})
	p.Init = x.Is(0)
	p.Actions = []domain.Action{{Name: "up", Effect: domain.Assign(x, domain.Binary(domain.OpAdd, x.Expr(), domain.Integer(1)))}}
	s, cause := encoded(t, p, encode.Options{}), errors.New("enough")
	ctx, cancel := context.WithCancelCause(t.Context())
	require.ErrorIs(t, s.Run(ctx, func() error {
		cancel(cause)
		s.Reachable()
		return nil
	}), cause)
	assert.EqualValues(t, 1000, s.Count(s.Reachable()).Int64())
}
