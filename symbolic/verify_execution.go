package symbolic

import (
	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/rules"
	"github.com/holdfast-mc/holdfast/symbolic/internal/relation"
)

// An execution is the execution structure of a policy, as BDDs.
type execution struct {
	*relation.System
	policy *rules.Policy

	// includes gives the states and inputs with which a choice lets its action be taken.
	includes func(rules.Choice) bdd.BDD
	offers   []offer
	applies  []bdd.BDD // by rule: where it is the first to match

	offered relation.Moves

	runs  *relation.Relation // the moves that runs take
	alone *relation.Relation // the policy's moves within the closure and outside the goal

	goal, closure bdd.BDD
	consulted     bdd.BDD // the states of the closure in which runs ask the policy
}

// An offer is a choice with the states in which the policy makes it.
type offer struct {
	rules.Choice
	states bdd.BDD
}

func execute(s *relation.System, p *rules.Policy, kind backend.Kind) *execution {
	x := &execution{System: s, policy: p, goal: s.States(s.Problem.Goal)}
	x.compile()
	offered := s.Offered(x.offered)
	x.runs = offered.Where(x.goal.Not())
	if kind == backend.Maintain {
		x.runs = offered.Or(s.Moves(domain.Environment))
	}
	x.closure = x.runs.Closure(s.Initial())
	x.alone, x.consulted = offered.Where(x.pending()), x.pending()
	if kind == backend.Maintain {
		x.consulted = x.closure
	}
	return x
}

// pending returns the states of the closure that are not in the goal.
func (x *execution) pending() bdd.BDD { return x.closure.Diff(x.goal) }

// compile finds where the policy makes each choice.
func (x *execution) compile() {
	compiler, condition := x.NewCompiler(), x.policy.Conditions()
	x.includes = func(c rules.Choice) bdd.BDD { return compiler.Compile(condition(c)).And(x.ValidInputs()) }
	if d := x.policy.Diagram; d != nil {
		for _, root := range d.Roots {
			x.offers = append(x.offers, offer{root.Choice(), x.includes(root.Choice()).Exists(x.InputBits)})
		}
	}
	unmatched := x.Manager.True()
	for i, rule := range x.policy.Rules {
		x.Report("compiling the policy", i)
		matched := make([]bdd.BDD, len(rule.Cases))
		for j, c := range rule.Cases {
			matched[j] = compiler.Compile(c.When).And(unmatched)
			for _, choice := range c.Do {
				x.offers = append(x.offers, offer{choice, matched[j]})
			}
		}
		x.applies = append(x.applies, x.Manager.OrAll(matched...))
		unmatched = unmatched.Diff(x.applies[i])
	}
	var ways []relation.ActionMoves
	for _, o := range x.offers {
		if o.Action != rules.Missing {
			ways = append(ways, relation.ActionMoves{Action: o.Action, Set: o.states.And(x.includes(o.Choice))})
		}
	}
	x.offered = relation.Gather(ways)
}

// impossible returns those of some states in which a choice has no possible move.
func (x *execution) impossible(c rules.Choice, states bdd.BDD) bdd.BDD {
	if c.Action == rules.Missing || states.IsFalse() {
		return states
	}
	return states.Diff(x.Actions(c.Action).Where(states.And(x.includes(c))).Enabled())
}

// mistaken returns those of some states in which the policy makes a choice that has no possible move.
func (x *execution) mistaken(states bdd.BDD) bdd.BDD {
	var faults []bdd.BDD
	for _, o := range x.offers {
		faults = append(faults, x.impossible(o.Choice, o.states.And(states)))
	}
	return x.Manager.OrAll(faults...)
}

// stuck returns the states of the closure in which a run may fail at once.
func (x *execution) stuck() bdd.BDD {
	return x.pending().Diff(x.alone.Enabled()).Or(x.mistaken(x.consulted))
}

func (x *execution) fired() []bool {
	fired := make([]bool, len(x.applies))
	for i, states := range x.applies {
		fired[i] = states.Intersects(x.consulted)
	}
	return fired
}
