package symbolic

import (
	"slices"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/rules"
	"github.com/holdfast-mc/holdfast/internal/tuning"
	"github.com/holdfast-mc/holdfast/symbolic/internal/lazy"
	"github.com/holdfast-mc/holdfast/symbolic/internal/relation"
)

// An execution is the execution structure of a policy, as BDDs.
type execution struct {
	*relation.System
	policy *rules.Policy
	kind   backend.Kind

	// includes gives the states and inputs with which a choice lets its action be taken.
	includes func(rules.Choice) bdd.BDD
	offers   []offer
	groups   [][]offer // the same, cut where the guard changes
	applies  []bdd.BDD // by rule: where it is the first to match

	mentioned lazy.Value[*relation.Relation]
	own       *relation.Relation // the moves of the policy
	runs      *relation.Relation // the moves that runs take
	alone     *relation.Relation // the policy's moves within the closure and outside the goal

	goal, closure bdd.BDD
	consulted     bdd.BDD // the states of the closure in which runs ask the policy
}

// An offer is a choice with the states in which the policy makes it: those that meet both conditions.
// The cases of a rule with variables share their guard, which says that no earlier rule matches.
type offer struct {
	rules.Choice
	when, guard bdd.BDD
}

// execute returns the execution of a policy, whose closure is yet to be set.
func execute(s *relation.System, p *rules.Policy, kind backend.Kind) *execution {
	x := &execution{System: s, policy: p, kind: kind, goal: s.Goal()}
	x.compile()
	x.own = s.Offered(nil).Anywhere()
	for _, group := range x.groups {
		x.own = x.own.Or(s.Offered(x.movesOf(group)).Guarded(group[0].guard))
	}
	x.runs = x.own.Where(x.goal.Not())
	if kind == backend.Maintain {
		x.runs = x.own.Or(s.Moves(domain.Environment))
	}
	return x
}

// closedBy returns x within a set that holds the initial states, and that no run leaves.
func (x execution) closedBy(closure bdd.BDD) *execution {
	x.closure, x.runs = closure, x.runs.Inside(closure)
	x.alone, x.consulted = x.own.Where(x.pending()), x.pending()
	if x.kind == backend.Maintain {
		x.consulted = closure
	}
	return &x
}

// actions returns all moves of the actions that the policy mentions.
func (x *execution) actions() *relation.Relation {
	return x.mentioned.Get(func() *relation.Relation {
		var actions []int
		for _, o := range x.offers {
			if o.Action != rules.Missing {
				actions = append(actions, o.Action)
			}
		}
		slices.Sort(actions)
		return x.Actions(slices.Compact(actions)...)
	})
}

// pending returns the states of the closure that are not in the goal.
func (x *execution) pending() bdd.BDD { return x.closure.Diff(x.goal) }

// compile finds where the policy makes each choice.
func (x *execution) compile() {
	compiler, condition := x.NewCompiler(), x.policy.Conditions()
	x.includes = func(c rules.Choice) bdd.BDD { return compiler.Compile(condition(c)).And(x.ValidInputs()) }
	var plain []offer
	everywhere := x.Manager.True()
	if d := x.policy.Diagram; d != nil {
		for _, root := range d.Roots {
			plain = append(plain, offer{root.Choice(), x.includes(root.Choice()).Exists(x.InputBits), everywhere})
		}
	}
	unmatched := everywhere
	for i, rule := range x.policy.Rules {
		x.Report("compiling the policy", i)
		var offers []offer
		matched := make([]bdd.BDD, len(rule.Cases))
		for j, c := range rule.Cases {
			matched[j] = compiler.Compile(c.When)
			for _, choice := range c.Do {
				offers = append(offers, offer{choice, matched[j], unmatched})
			}
		}
		if len(offers) > tuning.SharedGuardCases {
			x.groups = append(x.groups, offers)
		} else {
			for _, o := range offers {
				plain = append(plain, offer{o.Choice, o.when.And(o.guard), everywhere})
			}
		}
		x.applies = append(x.applies, x.Manager.OrAll(matched...).And(unmatched))
		unmatched = unmatched.Diff(x.applies[i])
	}
	if len(plain) > 0 {
		x.groups = append(x.groups, plain)
	}
	x.offers = slices.Concat(x.groups...)
}

// movesOf returns those of some offers, without their guard.
func (x *execution) movesOf(offers []offer) relation.Moves {
	var ways []relation.ActionMoves
	for _, o := range offers {
		if o.Action != rules.Missing {
			ways = append(ways, relation.ActionMoves{Action: o.Action, Set: o.when.And(x.includes(o.Choice))})
		}
	}
	return relation.Gather(ways)
}

// offered returns all moves that the policy offers.
func (x *execution) offered() (moves relation.Moves) {
	for _, group := range x.groups {
		moves = moves.Or(x.movesOf(group).At(group[0].guard))
	}
	return moves
}

// impossible returns those of some states in which a choice has no possible move.
func (x *execution) impossible(c rules.Choice, states bdd.BDD) bdd.BDD {
	if c.Action == rules.Missing || states.IsFalse() {
		return states
	}
	return states.Diff(x.Actions(c.Action).Anywhere().Where(states.And(x.includes(c))).Enabled())
}

// mistaken returns those of some states in which the policy makes a choice that has no possible move.
func (x *execution) mistaken(states bdd.BDD) bdd.BDD {
	var faults []bdd.BDD
	for _, o := range x.offers {
		// Mostly the condition alone makes the move possible.
		if doubtful := x.impossible(o.Choice, o.when); doubtful.Intersects(states) {
			faults = append(faults, doubtful.And(o.guard).And(states))
		}
	}
	return x.Manager.OrAll(faults...)
}

// stuck returns the states of the closure in which a run may fail at once.
func (x *execution) stuck() bdd.BDD {
	return x.own.DeadEnds(x.pending()).Or(x.mistaken(x.consulted))
}

func (x *execution) fired() []bool {
	fired := make([]bool, len(x.applies))
	for i, states := range x.applies {
		fired[i] = states.Intersects(x.consulted)
	}
	return fired
}
