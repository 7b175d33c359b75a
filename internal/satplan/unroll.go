// Package satplan answers by satisfiability, with one copy of the constraints for each
// step: queries for plans, and specifications by bounded search and induction. That suits
// short runs of systems whose sets of states have no small BDD. It builds no BDD.
package satplan

import (
	"context"
	"fmt"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/progress"
	"github.com/holdfast-mc/holdfast/internal/schedule"
	"github.com/holdfast-mc/holdfast/internal/tuning"
)

// ErrUndecided says that no run within the horizon settles the question, or that it cannot be encoded.
var ErrUndecided = fmt.Errorf("%w: unrolling does not decide the question", schedule.ErrGaveUp)

// Fits reports whether the agent's actions are all given by constraints, over variables with few values.
func Fits(d *domain.Domain) bool {
	return !slices.ContainsFunc(d.Actions, func(a domain.Action) bool { return a.Owner == domain.Agent && a.Effect != nil }) &&
		!slices.ContainsFunc(slices.Concat(d.Fluents, d.Inputs), func(v *domain.Var) bool { return v.LastCode() >= tuning.MaxOptions })
}

// Solve returns a shortest solution of a query about a domain that [Fits], or nil if it
// has none.
func Solve(ctx context.Context, d *domain.Domain, q backend.Query, count bool) (*backend.Plan, error) {
	u := &unrolling{domain: d, circuit: newCircuit()}
	for length := q.Least(); length <= q.MaxSteps; length++ {
		if length > tuning.Horizon {
			return nil, ErrUndecided
		}
		progress.Report(ctx, progress.Event{Phase: "unrolling", Iteration: length})
		for len(u.stages) <= length {
			if err := limit.Check(ctx); err != nil {
				return nil, err
			}
			u.extend()
		}
		asked := u.NewLit()
		for t, s := range u.stages {
			s.require(domain.And(q.At(t, length)), asked.Not())
		}
		if u.tooWide {
			return nil, ErrUndecided
		}
		switch found, err := u.Solve(ctx, asked); {
		case err != nil:
			return nil, err
		case found && count:
			u.Add(asked)
			return u.counted(ctx)
		case found:
			return &backend.Plan{Trace: u.trace()}, nil
		}
		u.Add(asked.Not())
	}
	return nil, nil
}

// An unrolling holds clauses whose models are the trajectories of one length.
type unrolling struct {
	*circuit
	domain *domain.Domain
	stages []*stage
}

func (u *unrolling) choices(vars []*domain.Var) []choice {
	choices := make([]choice, len(vars))
	for i, v := range vars {
		values := make([]domain.Value, v.LastCode()+1)
		for code := range values {
			values[code] = v.Decode(uint64(code))
		}
		choices[i] = u.free(values)
	}
	return choices
}

// extend adds a state, and a move of the agent that leads to it from the last one.
func (u *unrolling) extend() {
	d := u.domain
	next := &stage{circuit: u.circuit, fluents: u.choices(d.Fluents), known: make(map[*domain.Expr]choice)}
	next.require(d.LegalStates(), falsum)
	u.stages = append(u.stages, next)
	if len(u.stages) == 1 {
		return
	}
	var agent []domain.Value
	for i, a := range d.Actions {
		if a.Owner == domain.Agent {
			agent = append(agent, domain.Value(i))
		}
	}
	s := u.stages[len(u.stages)-2]
	s.next, s.inputs, s.action = next, u.choices(d.Inputs), u.free(agent)
	for _, taken := range s.action {
		a := &d.Actions[taken.value]
		s.require(domain.And(a.Condition(), domain.And(a.Constraints...)), taken.holds.Not())
		changes := make([]bool, len(d.Fluents))
		for _, v := range a.Changes {
			changes[v.Index()] = true
		}
		for i, v := range d.Fluents {
			if !changes[i] {
				s.require(domain.Eq(v.Next(), v.Expr()), taken.holds.Not())
			}
		}
	}
}

// chosen returns the options that hold in the solver's model.
func (u *unrolling) chosen(choices ...choice) (values []domain.Value, lits []lit) {
	for _, c := range choices {
		o := c[slices.IndexFunc(c, func(o option) bool { return u.Value(o.holds) })]
		values, lits = append(values, o.value), append(lits, o.holds)
	}
	return values, lits
}

func (u *unrolling) trace() *domain.Trace {
	steps := make([]domain.Step, len(u.stages))
	for t, s := range u.stages {
		steps[t].State, _ = u.chosen(s.fluents...)
		if s.next != nil {
			action, _ := u.chosen(s.action)
			inputs, _ := u.chosen(s.inputs...)
			steps[t].Move = &domain.Move{Action: int(action[0]), Inputs: inputs}
		}
	}
	return &domain.Trace{Steps: steps}
}
