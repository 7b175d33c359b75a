package reactive

import (
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
)

// A Product is a model under a controller, as an ordinary problem with a policy that has no memory.
//
// Its further fluents are the latches and the stage of the automaton. A latch holds its value from
// before the present state, since an effect cannot read the state that it leads to. Its further
// input is the stage to go to. A move that the policy does not offer, such as one of the
// environment, drops the plan.
//
// Its last action changes nothing in the model. The agent takes it where its plan is empty, and
// for ever once an action of its plan is not possible, unless the environment moves.
type Product struct {
	Problem *domain.Problem

	// Offers holds, for each action, the condition under which a run along the policy may take it.
	Offers []*domain.Expr

	model       *domain.Problem
	stage, next *domain.Var

	// present restates a condition on a state with its memory as one on the fluents of the product.
	present func(*domain.Expr) *domain.Expr
}

// Product returns the model under an automaton of c.
func (c *Controller) Product(automaton Automaton) *Product {
	model, halted := c.Policy.Problem, len(automaton)
	x := &Product{Problem: model.Clone(), model: model}
	p := x.Problem
	latches, updates := x.addMemory(c.Policy.Memory)
	stages := domain.IntType(Deciding, domain.Value(halted))
	x.stage, x.next = p.AddFluent(domain.Var{Name: "stage of the plan", Type: stages}), p.AddInput(domain.Var{Name: "next stage of the plan", Type: stages})
	p.Init, p.DeadEndsRepeat = domain.And(p.Init, c.Admitted, x.stage.Is(Deciding)), true

	ways := make([][]*domain.Expr, len(model.Actions))
	waits := []*domain.Expr{domain.And(x.stage.Is(domain.Value(halted)), x.next.Is(domain.Value(halted)))}
	for stage, transitions := range automaton {
		for _, t := range transitions {
			due, arrives := domain.And(x.stage.Is(domain.Value(stage)), x.present(t.When)), x.next.Is(domain.Value(t.Next))
			if t.Action == Wait {
				waits = append(waits, domain.And(due, arrives))
				continue
			}
			waits = append(waits, domain.And(due, x.present(c.Blocked[t.Action]), x.next.Is(domain.Value(halted))))
			for action, guard := range c.Actions[t.Action].Guards {
				ways[action] = append(ways[action], domain.And(due, arrives, x.present(guard)))
			}
		}
	}
	for i := range p.Actions {
		a, offered := &p.Actions[i], domain.Or(ways[i]...)
		a.Pre = domain.And(a.Condition(), domain.Or(offered, x.next.Is(Deciding)))
		x.Offers = append(x.Offers, domain.Or(offered, domain.Truth(a.Owner == domain.Environment)))
		assign(a, append(slices.Clip(latches), x.stage), append(slices.Clip(updates), x.next.Expr()))
	}
	x.addWait(domain.Or(waits...))
	return x
}

// addMemory declares the latches, and returns them with the values that a move gives them.
func (x *Product) addMemory(memory []Latch) (latches []*domain.Var, updates []*domain.Expr) {
	for _, l := range memory {
		latch := x.Problem.AddFluent(domain.Var{Name: "memory of " + l.Var.Name, Args: l.Var.Args})
		latches, x.Problem.Init = append(latches, latch), domain.And(x.Problem.Init, domain.Not(latch.Expr()))
	}
	replacing := func(value func(latch int) *domain.Expr) func(*domain.Expr) *domain.Expr {
		return domain.Rewriter(func(leaf *domain.Expr) *domain.Expr {
			if latch := leaf.Var().Index() - len(x.model.Fluents); latch >= 0 && !leaf.UsesInput() {
				return value(latch)
			}
			return leaf
		})
	}
	former := replacing(func(latch int) *domain.Expr { return latches[latch].Expr() })
	for _, l := range memory {
		updates = append(updates, former(l.Update))
	}
	x.present = replacing(func(latch int) *domain.Expr { return updates[latch] })
	return latches, updates
}

// addWait adds the last action. Like a dead end that repeats, it has each input of the model at its first value.
func (x *Product) addWait(when *domain.Expr) {
	pre := []*domain.Expr{when}
	for _, v := range x.model.Inputs {
		pre = append(pre, v.Is(v.Decode(0)))
	}
	x.Problem.Actions = append(x.Problem.Actions, domain.Action{Name: "wait for a plan", Pre: domain.And(pre...), Effect: domain.Assign(x.stage, x.next.Expr())})
	x.Offers = append(x.Offers, domain.True())
}

// assign makes an action also give values to some fluents.
func assign(a *domain.Action, fluents []*domain.Var, values []*domain.Expr) {
	if a.Effect != nil {
		effects := []*domain.Effect{a.Effect}
		for i, v := range fluents {
			effects = append(effects, domain.Assign(v, values[i]))
		}
		a.Effect = domain.All(effects...)
		return
	}
	a.Changes, a.Constraints = slices.Concat(a.Changes, fluents), slices.Clip(a.Constraints)
	for i, v := range fluents {
		a.Constraints = append(a.Constraints, domain.Eq(v.Next(), values[i]))
	}
}

// Project returns a trace of the product, which may be nil, as one of the model. A step that waits has no move.
func (x *Product) Project(t *domain.Trace) *domain.Trace {
	if t == nil {
		return nil
	}
	projected := &domain.Trace{Loops: t.Loops, Loop: t.Loop}
	for _, step := range t.Steps {
		kept := domain.Step{State: slices.Clip(step.State[:len(x.model.Fluents)])}
		if m := step.Move; m != nil && m.Action < len(x.model.Actions) {
			kept.Move = &domain.Move{Action: m.Action, Inputs: slices.Clip(m.Inputs[:len(x.model.Inputs)])}
		}
		projected.Steps = append(projected.Steps, kept)
	}
	return projected
}
