// Package reactive states reactive policies, which choose targets and leave the
// way there to a planner, and the questions and answers about them. It follows
// Saribatur and Eiter, "Reactive Policies with Planning for Action Languages".
// It knows no file format and no backend, and computes no plan.
//
// A state here is one of the model followed by the memory of the policy. A class
// is an equalized state: the states that agree on the profile and on the memory.
// A class satisfies a condition if all its members do.
//
// The paper has no environment. Here it may move at any time, in the goal and within a
// plan too. The agent then drops its plan and decides anew, and the policy works if it
// reaches the goal from wherever the environment stops moving.
package reactive

import (
	"slices"
	"strings"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/source"
)

// A Policy is a reactive policy for a problem that has a goal.
type Policy struct {
	Problem *domain.Problem

	// AllStates makes classes of all legal states, and not only of those that
	// the actions can reach.
	AllStates bool

	// Solvable drops the initial states from which no run at all reaches the goal.
	Solvable bool

	Memory  []Latch
	Profile []Feature

	// Actions are what plans are made of. If there are none, those are the moves of the agent.
	Actions Alphabet

	// The first rule with a case that a class satisfies gives it the targets of all such cases.
	Rules   []Rule
	Targets []Target

	// Statements says how the rules were written.
	Statements []Statement

	// Table, unless it is empty, takes the place of the planner.
	Table []Entry
}

// A Latch is one bit of memory. It is false before the initial state.
type Latch struct {
	// Var is a fluent of a clone of the problem, so its index is its place in a state.
	Var *domain.Var

	// Update is its value on entering a state, over that state and the memory before it.
	Update *domain.Expr
}

// A Feature is a value that the agent can tell where Known holds.
type Feature struct {
	Name         string
	Value, Known *domain.Expr
}

// A Rule offers targets.
type Rule []Case

// A Statement is a rule as it was written, which stands for the rules from First up to End.
type Statement struct {
	At         source.Span
	First, End int
}

// Cases returns those of the rules of a statement.
func (p *Policy) Cases(s Statement) []Case { return slices.Concat(p.Rules[s.First:s.End]...) }

// A Case offers a target, given by its index, under a condition.
type Case struct {
	When   *domain.Expr
	Target int
}

// A Target is a condition to bring about.
type Target struct {
	Name      string
	Condition *domain.Expr
}

// An Entry supplies a plan to the classes that satisfy From, for each target that
// is satisfied by the same classes as To.
type Entry struct {
	From, To *domain.Expr
	Plan     []string
	At       source.Span
}

// Features returns all that tells classes apart: the profile, then the memory.
func (p *Policy) Features() []Feature {
	return slices.Concat(p.Profile, Observing(p.Variables()[len(p.Problem.Fluents):]))
}

// Variables returns the fluents of the model, then the memory.
func (p *Policy) Variables() []*domain.Var {
	vars := slices.Clone(p.Problem.Fluents)
	for _, l := range p.Memory {
		vars = append(vars, l.Var)
	}
	return vars
}

// Observing returns the features that tell all of some fluents.
func Observing(vars []*domain.Var) []Feature {
	features := make([]Feature, len(vars))
	for i, v := range vars {
		features[i] = Observed(v)
	}
	return features
}

// Observed returns the feature that is a fluent, always known.
func Observed(v *domain.Var) Feature {
	return Feature{Name: v.String(), Value: v.Expr(), Known: domain.True()}
}

// Enter returns a state of the model with the memory that the policy has on
// entering it from another state, which is nil at the start.
func (p *Policy) Enter(from, model domain.State) domain.State {
	before := append(slices.Clone(model), make(domain.State, len(p.Memory))...)
	if from != nil {
		copy(before[len(model):], from[len(model):])
	}
	after := slices.Clone(before)
	for _, l := range p.Memory {
		after[l.Var.Index()] = l.Update.Eval(before, nil, nil)
	}
	return after
}

// Forget returns a state without its memory.
func (p *Policy) Forget(s domain.State) domain.State {
	return slices.Clip(s[:len(p.Problem.Fluents)])
}

// Known returns the value of each feature that is known in a state, by its name.
func (p *Policy) Known(s domain.State) map[string]domain.Value {
	values := map[string]domain.Value{}
	for _, f := range p.Features() {
		if f.Known.Holds(s) {
			values[f.Name] = f.Value.Eval(s, nil, nil)
		}
	}
	return values
}

// Label spells the class of a state. It leaves out what is unknown, and what is
// false unless it could have been unknown.
func (p *Policy) Label(s domain.State) string {
	var parts []string
	for _, f := range p.Features() {
		switch t, value := f.Value.Type(), f.Value.Eval(s, nil, nil); {
		case !f.Known.Holds(s):
		case t.Kind != domain.Bool:
			parts = append(parts, f.Name+" = "+p.Problem.FormatValue(t, value))
		case value != 0:
			parts = append(parts, f.Name)
		case !f.Known.IsTrue():
			parts = append(parts, "!"+f.Name)
		}
	}
	return "{" + strings.Join(parts, ", ") + "}"
}

// MaxValues bounds the values of an expression that are listed one by one.
const MaxValues = 1 << 12

// Values lists values among which are all that e can take, or fails if they exceed [MaxValues].
func Values(e *domain.Expr) (values []domain.Value, ok bool) {
	pending, seen := []*domain.Expr{e}, map[*domain.Expr]bool{}
	for len(pending) > 0 {
		e, pending = pending[0], pending[1:]
		holder := &domain.Var{Type: e.Type()}
		switch {
		case seen[e]:
			continue
		case e.Op() == domain.OpConst:
			holder.Values = []domain.Value{e.Value()}
		case e.Op() == domain.OpVar:
			holder = e.Var()
		case e.Op() == domain.OpIte:
			seen[e], pending = true, append(pending, e.Args()[1:]...)
			continue
		}
		seen[e] = true
		if holder.LastCode() >= MaxValues {
			return nil, false
		}
		for code := range holder.LastCode() + 1 {
			values = append(values, holder.Decode(code))
		}
	}
	slices.Sort(values)
	values = slices.Compact(values)
	return values, len(values) <= MaxValues
}
