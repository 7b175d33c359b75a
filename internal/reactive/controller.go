package reactive

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/limit"
)

// Plans is a set of plans: the paths from here to a node that ends.
type Plans struct {
	Ends     bool
	Branches []Branch
}

// A Branch is a first action, with the plans that may follow it.
type Branch struct {
	Action int
	Rest   *Plans
}

// Script returns the set of one plan.
func Script(plan []int) *Plans {
	p := &Plans{Ends: true}
	for _, action := range slices.Backward(plan) {
		p = &Plans{Branches: []Branch{{action, p}}}
	}
	return p
}

// First returns one of the plans.
func (p *Plans) First() []int {
	var plan []int
	for ; !p.Ends; p = p.Branches[0].Rest {
		plan = append(plan, p.Branches[0].Action)
	}
	return plan
}

// A Controller is a policy with its planning done. Its conditions are on states with their
// memory, and may say anything of a state that its runs do not reach.
type Controller struct {
	Policy  *Policy
	Actions Alphabet
	Options []Option

	Admitted *domain.Expr // the initial states that the policy assumes; it reads no memory
	Aiming   *domain.Expr // some rule gives a target

	// Blocked holds, for each action, where it is not possible though a plan calls for it.
	Blocked []*domain.Expr
}

// An Option is a target with plans for it, which the policy may choose under a condition.
type Option struct {
	When   *domain.Expr
	Target int
	Plans  *Plans
}

// An Automaton is a controller as a list of stages, each with its transitions. In the stage
// [Deciding] the agent has no plan, and every other stands for what is left of some.
type Automaton [][]Transition

// Deciding is the stage at the start, at the end of a plan, and after a move of the environment.
const Deciding = 0

// A Transition takes an action under a condition, and leads to a stage.
type Transition struct {
	When         *domain.Expr
	Target       int // NoTarget within a plan
	Action, Next int
}

// Wait is the action of the transition that stands for an empty plan.
const Wait = -1

// MaxTransitions bounds an automaton.
const MaxTransitions = 100_000

// Automaton returns the stages of c. If committed is set, a stage stands for one sequence of actions,
// so the agent has chosen all of its plan at the first step. Otherwise it chooses among
// plans as it goes, which gives the same runs in far fewer stages.
func (c *Controller) Automaton(ctx context.Context, committed bool) (Automaton, error) {
	b := staging{ctx: ctx, committed: committed, automaton: Automaton{nil}, entries: map[*Plans][]int{}, numbers: map[string]int{}}
	var openings []Transition
	conditions := map[Transition][]*domain.Expr{}
	for _, o := range c.Options {
		steps := b.steps(o.Plans)
		if o.Plans.Ends {
			steps = append(steps, Transition{Action: Wait, Next: Deciding})
		}
		for _, t := range steps {
			t.When, t.Target = nil, o.Target
			if conditions[t] == nil {
				openings = append(openings, t)
			}
			conditions[t] = append(conditions[t], o.When)
		}
	}
	for _, t := range openings {
		t.When = domain.And(domain.Not(c.Policy.Problem.Goal), domain.Or(conditions[t]...))
		b.automaton[Deciding] = append(b.automaton[Deciding], t)
	}
	return b.automaton, b.err
}

// A staging numbers the stages of an automaton, and gives equal ones the same number.
type staging struct {
	ctx       context.Context
	committed bool
	automaton Automaton
	entries   map[*Plans][]int
	numbers   map[string]int
	size      int
	err       error
}

// steps returns the transitions that begin some plans.
func (b *staging) steps(p *Plans) []Transition {
	var steps []Transition
	for _, branch := range p.Branches {
		for _, next := range b.entry(branch.Rest) {
			steps = append(steps, Transition{When: domain.True(), Target: NoTarget, Action: branch.Action, Next: next})
		}
	}
	slices.SortFunc(steps, func(s, t Transition) int { return cmp.Or(s.Action-t.Action, s.Next-t.Next) })
	return slices.Compact(steps)
}

// entry returns the stages in which the agent may be when it has some plans left.
func (b *staging) entry(p *Plans) []int {
	stages, ok := b.entries[p]
	if ok || b.err != nil {
		return stages
	}
	if p.Ends {
		stages = append(stages, Deciding)
	}
	steps := b.steps(p)
	together := max(1, len(steps))
	if b.committed {
		together = 1
	}
	for transitions := range slices.Chunk(steps, together) {
		stages = append(stages, b.number(transitions))
	}
	b.entries[p] = stages
	return stages
}

func (b *staging) number(transitions []Transition) int {
	var key []byte
	for _, t := range transitions {
		key = fmt.Append(key, t.Action, t.Next, ";")
	}
	if stage, ok := b.numbers[string(key)]; ok {
		return stage
	}
	b.numbers[string(key)] = len(b.automaton)
	b.automaton = append(b.automaton, transitions)
	b.size += len(transitions)
	b.err = cmp.Or(b.err, limit.Check(b.ctx))
	if b.size > MaxTransitions {
		b.err = limit.Exceeded("steps in the plans of the policy", MaxTransitions)
	}
	return len(b.automaton) - 1
}
