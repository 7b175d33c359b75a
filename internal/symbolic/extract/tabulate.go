package extract

import (
	"cmp"
	"context"
	"slices"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/explicit/space"
	"github.com/holdfast-mc/holdfast/internal/symbolic/encode"
)

// tabulate takes the first move that a solution offers in each state, one state at a time.
func tabulate(ctx context.Context, p *domain.Problem, q backend.Question, solution backend.Solution, wholeRegion bool) (*table, error) {
	system, err := encode.New(ctx, p, encode.Options{Mutexes: !q.AllStates, FixedOrder: true})
	if err != nil {
		return nil, err
	}
	var all, environment []int
	for i := range p.Actions {
		if all = append(all, i); q.Kind == backend.Maintain && p.Actions[i].Owner == domain.Environment {
			environment = append(environment, i)
		}
	}
	b := batch{table: newTable(system), byAction: map[int][]bdd.BDD{}}
	var failed error
	var taken *domain.Move
	scope := space.Scope{From: p.Init, Actions: func(s domain.State) []int {
		entry, err := solution.Entry(ctx, s)
		failed, taken = cmp.Or(failed, err), nil
		actions := slices.Clone(environment)
		if len(entry.Moves) > 0 {
			taken = &entry.Moves[0]
			actions = append(actions, taken.Action)
		}
		b.add(s, entry.Moves[:min(1, len(entry.Moves))])
		if wholeRegion {
			return all
		}
		slices.Sort(actions)
		return actions
	}}
	if wholeRegion && q.AllStates {
		scope.From = domain.True()
	}
	var observed []*domain.Expr
	if !wholeRegion {
		observed = space.Inputs(&p.Domain)
		scope.Keep = func(domain.State) func(domain.Move) bool {
			return func(m domain.Move) bool {
				return p.Actions[m.Action].Owner == domain.Environment || slices.Equal(m.Inputs, taken.Inputs)
			}
		}
	}
	return b.table, system.Run(ctx, func() error {
		_, err := space.Explore(ctx, space.NewSystem(&p.Domain, observed...), scope)
		b.flush()
		return cmp.Or(err, failed)
	})
}

// A batch joins states in a balanced tree before they meet the large sets of a table.
type batch struct {
	*table
	states   []bdd.BDD
	byAction map[int][]bdd.BDD
}

func (b *batch) add(s domain.State, moves []domain.Move) {
	state := b.State(s)
	for _, taken := range moves {
		b.byAction[taken.Action] = append(b.byAction[taken.Action], state.And(b.Inputs(taken.Inputs)))
	}
	if b.states = append(b.states, state); len(b.states) == batchStates {
		b.flush()
	}
}

func (b *batch) flush() {
	b.matters, b.states = b.matters.Or(b.Manager.OrAll(b.states...)), nil
	for action, moves := range b.byAction {
		b.moves[action] = b.moves[action].Or(b.Manager.OrAll(moves...))
	}
	clear(b.byAction)
}
