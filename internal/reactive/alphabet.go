package reactive

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/source"
)

// An Alphabet lists the actions of plans. A plan holds indices into it.
type Alphabet []Action

// An Action is a set of moves of the agent. Taking it takes any one of them that is possible.
type Action struct {
	Name string

	// Guards holds a condition on states and inputs for some actions of the model, by their index.
	Guards map[int]*domain.Expr
}

// MaxMoves bounds the moves of a model that plans are made of.
const MaxMoves = 50_000

// Primitive returns an action for each of the moves that are possible in some state.
func Primitive(d *domain.Domain, moves []domain.Move) (Alphabet, error) {
	if len(moves) > MaxMoves {
		return nil, fmt.Errorf("%w; group them with \"action\" in the policy", limit.Exceeded("moves to plan with", MaxMoves))
	}
	moves = slices.SortedFunc(slices.Values(moves), func(a, b domain.Move) int {
		return cmp.Or(a.Action-b.Action, slices.Compare(a.Inputs, b.Inputs))
	})
	actions := make(Alphabet, len(moves))
	for i, m := range moves {
		settings := make([]*domain.Expr, len(d.Inputs))
		for j, input := range d.Inputs {
			settings[j] = input.Is(m.Inputs[j])
		}
		actions[i] = Action{Name: d.FormatMove(m), Guards: map[int]*domain.Expr{m.Action: domain.And(settings...)}}
	}
	return actions, nil
}

// Names spells a plan.
func (a Alphabet) Names(plan []int) []string {
	names := make([]string, len(plan))
	for i, action := range plan {
		names[i] = a[action].Name
	}
	return names
}

// Reader returns the inverse of [Alphabet.Names], to which blanks and quotes make no difference.
func (a Alphabet) Reader() func(names []string) ([]int, error) {
	bare := strings.NewReplacer(" ", "", `"`, "").Replace
	index, known := make(map[string]int, len(a)), make([]string, len(a))
	for i, action := range a {
		index[bare(action.Name)], known[i] = i, action.Name
	}
	return func(names []string) ([]int, error) {
		plan := make([]int, len(names))
		for i, name := range names {
			var ok bool
			plan[i], ok = index[bare(name)]
			if !ok {
				return nil, fmt.Errorf("the plan has %q, which is no action or is never possible%s", name, source.Suggest(name, known))
			}
		}
		return plan, nil
	}
}

// TablePlans returns the plan of each entry of the table.
func (p *Policy) TablePlans(a Alphabet) ([][]int, error) {
	var log source.Log
	plans, read := make([][]int, len(p.Table)), a.Reader()
	for i, entry := range p.Table {
		var err error
		if plans[i], err = read(entry.Plan); err != nil {
			log.Errorf(entry.At, "%v", err)
		}
	}
	return plans, log.Err()
}
