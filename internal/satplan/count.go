package satplan

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/tuning"
)

// An edge is a state of a solution together with the move that follows and the
// state that it leads to. The last state has an edge that leads to "".
type edge struct{ from, move, to string }

// counted returns the solver's model with the number of models. The conditions of a query
// speak of single steps, so every path along the edges of solutions is a
// solution: it is enough to ask for models until none has a new edge.
func (u *unrolling) counted(ctx context.Context) (*backend.Plan, error) {
	answer := &backend.Plan{Trace: u.trace()}
	edges := make([]map[edge]bool, len(u.stages))
	isNew := make([]lit, len(u.stages))
	for t := range u.stages {
		edges[t], isNew[t] = make(map[edge]bool), u.NewLit()
	}
	u.Add(isNew...)
	u.deadline = u.Steps + tuning.CountingSteps
	for more := true; more; {
		for t, s := range u.stages {
			if e, lits := u.edgeAt(s); !edges[t][e] {
				edges[t][e] = true
				u.Add(negated(append(lits, isNew[t]))...)
			}
		}
		var err error
		more, err = u.Solve(ctx)
		answer.AtLeast = limit.IsReached(err)
		if err != nil && !answer.AtLeast {
			return nil, err
		}
	}
	answer.Solutions = paths(edges)
	return answer, nil
}

// edgeAt returns the edge of the solver's model at a stage, and the literals that make it up.
func (u *unrolling) edgeAt(s *stage) (e edge, all []lit) {
	name := func(choices ...choice) string {
		values, lits := u.chosen(choices...)
		all = append(all, lits...)
		return fmt.Sprint(values)
	}
	e.from = name(s.fluents...)
	if s.next != nil {
		e.move, e.to = name(append(slices.Clip(s.inputs), s.action)...), name(s.next.fluents...)
	}
	return e, all
}

func paths(edges []map[edge]bool) *big.Int {
	onward := map[string]*big.Int{"": big.NewInt(1)}
	for _, layer := range slices.Backward(edges) {
		from := make(map[string]*big.Int)
		for e := range layer {
			if from[e.from] == nil {
				from[e.from] = new(big.Int)
			}
			from[e.from].Add(from[e.from], onward[e.to])
		}
		onward = from
	}
	total := new(big.Int)
	for _, n := range onward {
		total.Add(total, n)
	}
	return total
}
