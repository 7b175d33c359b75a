// Package rules holds a policy in the two forms that can be stored, a list of
// rules and a decision diagram, and says what it offers in a state. It knows no
// file format and no backend, and never asks whether a move is possible.
package rules

import (
	"iter"
	"slices"
	"sync"

	"github.com/holdfast-mc/holdfast/domain"
)

// Kind names a notion of winning.
type Kind string

// A Form is a way to hold a policy.
type Form uint8

// The forms.
const (
	AsFits  Form = iota // rules if they are few and quick to find, and else a diagram
	AsRules             // however many it takes
	AsDiagram
	// AsFunctions is AsRules, or one rule that gives each input a function. Those share parts, so they are not for a file.
	AsFunctions
)

// Stored returns the form that stands in for f where no functions are at hand.
func (f Form) Stored() Form {
	if f == AsFunctions {
		return AsRules
	}
	return f
}

// A Header says what a policy claims to achieve. Zero fields claim nothing.
type Header struct {
	Kind Kind
	K    *int
}

// A Policy offers moves of the agent in the states of one problem. Once made it
// is only read, and is safe for concurrent use.
type Policy struct {
	Problem *domain.Problem
	Header

	Rules   []Rule   // the first that matches applies
	Diagram *Diagram // nil if the policy is given by rules

	index func() *ruleIndex
}

// NewRules returns the policy that follows the first rule that matches.
func NewRules(problem *domain.Problem, header Header, rules []Rule) *Policy {
	index := sync.OnceValue(func() *ruleIndex { return newRuleIndex(len(problem.Fluents), rules) })
	return &Policy{Problem: problem, Header: header, Rules: rules, index: index}
}

// NewDiagram returns the policy that a diagram describes.
func NewDiagram(problem *domain.Problem, header Header, diagram *Diagram) *Policy {
	return &Policy{Problem: problem, Header: header, Diagram: diagram}
}

// NoRule is the rule of a decision that no rule made.
const NoRule = -1

// A Decision is what a policy says in one state.
type Decision struct {
	Rule    int      // the index of the rule that applies, or NoRule
	Choices []Choice // the caller must not change them
}

// Decide looks up a state.
func (p *Policy) Decide(s domain.State) Decision {
	if p.Diagram == nil {
		return p.index().decide(s)
	}
	return Decision{Rule: NoRule, Choices: p.Diagram.choices(p.Problem.Inputs, s)}
}

// Includes reports whether a choice that was offered in s allows its action to
// be taken with the given inputs.
func (p *Policy) Includes(c Choice, s domain.State, inputs []domain.Value) bool {
	if p.Diagram != nil {
		return p.Diagram.holds(c.node, s, inputs)
	}
	return c.Includes(p.Problem.Inputs, s, inputs)
}

// Offered returns the test of whether the policy offers a move in s.
func (p *Policy) Offered(s domain.State) func(domain.Move) bool {
	choices := p.Decide(s).Choices
	return func(m domain.Move) bool {
		return slices.ContainsFunc(choices, func(c Choice) bool {
			return c.Action == m.Action && p.Includes(c, s, m.Inputs)
		})
	}
}

// Moves yields once each move that the policy offers in s.
func (p *Policy) Moves(s domain.State) iter.Seq[domain.Move] {
	return func(yield func(domain.Move) bool) {
		choices := p.Decide(s).Choices
		for i, c := range choices {
			if c.Action == Missing {
				continue
			}
			for inputs := range p.inputs(c, s) {
				repeats := slices.ContainsFunc(choices[:i], func(earlier Choice) bool {
					return earlier.Action == c.Action && p.Includes(earlier, s, inputs)
				})
				if !repeats && !yield(domain.Move{Action: c.Action, Inputs: slices.Clone(inputs)}) {
					return
				}
			}
		}
	}
}

// inputs yields the values of the inputs that a choice includes, in one reused slice.
func (p *Policy) inputs(c Choice, s domain.State) iter.Seq[[]domain.Value] {
	if p.Diagram != nil {
		return p.Diagram.inputs(c.node, p.Problem.Inputs, s)
	}
	return c.Inputs(p.Problem.Inputs, s)
}

// Describe spells a choice that was offered in s, for a message.
func (p *Policy) Describe(c Choice, s domain.State) string {
	if c.Action == Missing {
		return c.Name.String()
	}
	for inputs := range p.inputs(c, s) {
		return p.Problem.FormatMove(domain.Move{Action: c.Action, Inputs: inputs})
	}
	return p.Problem.Actions[c.Action].String() + " with an input outside its type"
}

// choices yields every choice that the policy mentions.
func (p *Policy) choices() iter.Seq[Choice] {
	return func(yield func(Choice) bool) {
		if p.Diagram != nil {
			for _, root := range p.Diagram.Roots {
				if !yield(root.Choice()) {
					return
				}
			}
		}
		for _, rule := range p.Rules {
			for _, c := range rule.Cases {
				if slices.ContainsFunc(c.Do, func(choice Choice) bool { return !yield(choice) }) {
					return
				}
			}
		}
	}
}

// InputsRead returns the inputs whose values may decide whether a move is offered.
func (p *Policy) InputsRead() []*domain.Expr {
	read := make(map[*domain.Var]bool)
	if p.Diagram != nil {
		for i := range p.Diagram.Tests {
			read[p.Diagram.Tests[i].input()] = true
		}
	}
	for c := range p.choices() {
		for _, s := range c.Settings {
			read[s.Input] = true
		}
	}
	var inputs []*domain.Expr
	for _, v := range p.Problem.Inputs {
		if read[v] || v.Act {
			inputs = append(inputs, v.Expr())
		}
	}
	return inputs
}

// Conditions returns a way to state [Policy.Includes] as a condition on fluents and inputs.
func (p *Policy) Conditions() func(Choice) *domain.Expr {
	if p.Diagram == nil {
		return func(c Choice) *domain.Expr { return c.Condition(p.Problem.Inputs) }
	}
	nodes := p.Diagram.conditions()
	return func(c Choice) *domain.Expr { return nodes[c.node] }
}

// Offers returns, for each action of the problem, the condition on fluents and
// inputs under which a run along the policy may take it. That of an action of
// the environment is true.
func (p *Policy) Offers() []*domain.Expr {
	ways := make([][]*domain.Expr, len(p.Problem.Actions))
	add := func(action int, way *domain.Expr) {
		if action != Missing {
			ways[action] = append(ways[action], way)
		}
	}
	condition := p.Conditions()
	if p.Diagram != nil {
		for _, root := range p.Diagram.Roots {
			add(root.Action, condition(root.Choice()))
		}
	}
	unmatched := domain.True()
	for _, rule := range p.Rules {
		for _, c := range rule.Cases {
			for _, choice := range c.Do {
				add(choice.Action, domain.And(c.When, unmatched, condition(choice)))
			}
		}
		unmatched = domain.And(unmatched, domain.Not(rule.Condition()))
	}
	offers := make([]*domain.Expr, len(ways))
	for i := range offers {
		offers[i] = domain.Or(append(ways[i], domain.Truth(p.Problem.Actions[i].Owner == domain.Environment))...)
	}
	return offers
}
