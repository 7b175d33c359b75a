package cone

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/tuning"
)

// Complete returns a run of the whole system that goes as a run of the part does. A loop is repeated until the
// other fluents repeat too. If that takes too long, the run ends after one round, and does not loop.
func (p *Part) Complete(ctx context.Context, t *domain.Trace) (*domain.Trace, error) {
	if t == nil || p.cone == nil {
		return t, nil
	}
	c := newCompleter(p.whole, p.cone)
	run := &domain.Trace{Steps: []domain.Step{{State: c.first(t.Steps[0].State)}}}
	last := len(t.Steps) - 1
	for i, step := range t.Steps[:last] {
		if err := limit.Check(ctx); err != nil {
			return nil, err
		}
		c.extend(run, *step.Move, t.Steps[i+1].State)
	}
	if !t.Loops || t.Steps[last].Move == nil {
		run.Loops, run.Loop = t.Loops, t.Loop
		return run, nil
	}
	return c.close(ctx, run, t.Loop, func(at int) {
		from := t.Loop + (at-t.Loop)%(len(t.Steps)-t.Loop)
		to := t.Loop + (at+1-t.Loop)%(len(t.Steps)-t.Loop)
		c.extend(run, *t.Steps[from].Move, t.Steps[to].State)
	})
}

// Close makes a lasso of a finite run of the whole system, unless that takes too long. It needs [Part.RunsGoOn].
func (p *Part) Close(ctx context.Context, t *domain.Trace) (*domain.Trace, error) {
	c, run := newCompleter(p.whole, new(big.Int)), &domain.Trace{Steps: slices.Clone(t.Steps)}
	return c.close(ctx, run, len(run.Steps)-1, func(int) { c.extend(run, domain.Move{}, nil) })
}

// A completer finds values for the variables outside a cone.
type completer struct {
	*system
	fluents, inputs []int // the indices of those inside
	cone            *big.Int
	candidates      map[definition][]*domain.Expr
}

func newCompleter(s *system, cone *big.Int) *completer {
	c := &completer{system: s, cone: cone, candidates: make(map[definition][]*domain.Expr)}
	for i, v := range s.vars {
		switch {
		case cone.Bit(i) == 0:
		case v.IsInput():
			c.inputs = append(c.inputs, v.Index())
		default:
			c.fluents = append(c.fluents, v.Index())
		}
	}
	return c
}

// close goes on with a run in rounds, the first of which is the run from a step to its end, until one starts as another did.
func (c *completer) close(ctx context.Context, run *domain.Trace, from int, extendFrom func(step int)) (*domain.Trace, error) {
	length := len(run.Steps)
	round := length - from
	starts := map[string]int{fmt.Sprint(run.Steps[from].State): from}
	for len(run.Steps) < length+max(round, tuning.UnrolledSteps) {
		if err := limit.Check(ctx); err != nil {
			return nil, err
		}
		extendFrom(len(run.Steps) - 1)
		if last := len(run.Steps) - 1; (last-from)%round == 0 {
			key := fmt.Sprint(run.Steps[last].State)
			if loop, ok := starts[key]; ok {
				return &domain.Trace{Steps: run.Steps[:last], Loops: true, Loop: loop}, nil
			}
			starts[key] = last
		}
	}
	return &domain.Trace{Steps: append(run.Steps[:length], domain.Step{State: run.Steps[length].State})}, nil
}

func (c *completer) first(inside domain.State) domain.State {
	state := overlay(backend.FirstValues(c.Problem.Fluents), c.fluents, inside)
	c.solve(c.start, state, nil, nil)
	return state
}

// extend adds a step to a run. A fluent keeps its value where it may.
func (c *completer) extend(run *domain.Trace, inside domain.Move, to domain.State) {
	last := &run.Steps[len(run.Steps)-1]
	last.Move = &domain.Move{Action: inside.Action, Inputs: overlay(backend.FirstValues(c.Problem.Inputs), c.inputs, inside.Inputs)}
	next := overlay(slices.Clone(last.State), c.fluents, to)
	c.solve(c.actions[inside.Action], last.State, last.Move.Inputs, next)
	run.Steps = append(run.Steps, domain.Step{State: next})
}

func overlay(values []domain.Value, indices []int, over []domain.Value) []domain.Value {
	for i, index := range indices {
		values[index] = over[i]
	}
	return values
}

// solve gives each unknown outside the cone a value that meets its definition.
func (c *completer) solve(definitions []definition, now, inputs, next []domain.Value) {
	for _, d := range slices.Backward(definitions) {
		v := d.unknown.Var()
		if c.cone.Bit(c.number(v)) == 1 || d.condition.Eval(now, inputs, next) != 0 {
			continue
		}
		values := now
		if d.unknown.UsesNext() {
			values = next
		} else if v.IsInput() {
			values = inputs
		}
		if c.candidates[d] == nil {
			c.candidates[d] = newSolver(d.unknown).candidates(d.condition)
		}
		for _, candidate := range c.candidates[d] {
			values[v.Index()] = candidate.Eval(now, inputs, next)
			if _, fits := v.Code(values[v.Index()]); fits && d.condition.Eval(now, inputs, next) != 0 {
				break
			}
		}
	}
}
