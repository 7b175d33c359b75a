package backend

import (
	"cmp"
	"context"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/rules"
)

// The kinds that also speak of runs which do not follow the policy. Only an [Objective] can have them.
// In the paths of π-CTL*, A and E range over all actions of the agent, and Aπ and Eπ over those of the policy.
const (
	Recovering Kind = "recovering" // A□(Eπ◇G)
	Viable     Kind = "viable"     // Aπ□(E◇G), on runs that end only in G
)

// Safety is the kind that has no goal: every run stays out of the states to avoid, for ever. The environment may move
// at any time. The agent must move wherever the environment cannot, unless it has no move and dead ends repeat.
const Safety Kind = "safety"

// OutOfReach is the cause of a run that comes where no actions lead to the goal.
const OutOfReach Cause = "out-of-reach"

// A Goal is a condition to reach. If its kind is empty it has that of the question.
type Goal struct {
	Condition *domain.Expr
	Kind      Kind
}

// Goals say what is asked beyond the goal of a problem. At most one of Then, Else and Recur is set.
type Goals struct {
	Then  []Goal       // to reach in turn after it
	Else  *Goal        // to reach once it is out of reach
	Recur bool         // return to it for ever
	Avoid *domain.Expr // nil if there is nothing to avoid

	Stage *domain.Var // counts the goals of a sequence from 1
}

// InStage returns the condition that a sequence is at its goal with an index.
func (g *Goals) InStage(i int) *domain.Expr { return g.Stage.Is(domain.Value(i + 1)) }

// Compound reports whether more is asked than to reach one goal and avoid a condition.
func (g *Goals) Compound() bool { return len(g.Then) > 0 || g.Else != nil || g.Recur }

// An Objective is a question about a problem that its goals have compiled.
type Objective struct {
	Problem *domain.Problem
	Question
	Goals

	// EveryChoice asks of a policy that it win however the agent chooses among the moves on offer.
	// Otherwise a weak or strong-cyclic one may count on each of them getting its turn.
	EveryChoice bool
}

// Lasts reports whether runs go on past the goal, and some actions interfere.
func (o *Objective) Lasts() bool {
	return o.Recur || o.Kind == Maintain || o.Kind == Recovering || o.Kind == Safety
}

// Interferes reports whether runs may take an action that the policy does not offer.
func (o *Objective) Interferes(a *domain.Action) bool {
	if o.Kind == Recovering {
		return a.Owner == domain.Agent
	}
	return a.Owner == domain.Environment && o.Lasts()
}

// Kinds returns the kind of each goal.
func (o *Objective) Kinds() []Kind {
	if o.Kind == Recovering { // from every state that interference leads to
		return []Kind{StrongCyclic}
	}
	kinds := []Kind{o.Kind}
	for _, g := range o.Then {
		kinds = append(kinds, cmp.Or(g.Kind, o.Kind))
	}
	if o.Else != nil {
		return []Kind{StrongCyclic, cmp.Or(o.Else.Kind, o.Kind)}
	}
	return kinds
}

// A Shape says which of the winning moves a policy offers. The empty one offers
// one in each state, and may say anything where it is never asked.
type Shape string

// The shapes.
const (
	Maximal       Shape = "maximal"
	Safe          Shape = "safe"
	Deterministic Shape = "deterministic"
	Lean          Shape = "lean"
)

// A Rank holds the moves of some actions, and those that give an input one of some values,
// in the states that satisfy a condition.
type Rank struct {
	When     *domain.Expr
	Actions  map[*domain.Action]bool
	Settings []rules.Literal
}

// A Shaping chooses among the policies that win.
type Shaping struct {
	Shape     Shape
	Prefer    []Rank // the best first
	LeastCost bool   // for one goal of the kind strong
}

// IsPlain reports whether the solvers and verifiers of one goal can answer o. To them
// a state to avoid is a dead end, which a weak policy may risk.
func (o *Objective) IsPlain() bool {
	return !o.Compound() && (o.Kind != Weak || !o.Avoids()) && o.Kind != Recovering && o.Kind != Viable && o.Kind != Safety
}

// Avoids reports whether there is a condition to avoid.
func (g *Goals) Avoids() bool { return g.Avoid != nil && !g.Avoid.IsFalse() }

// EndsAvoided reports whether a run ends in a state to avoid.
func (g *Goals) EndsAvoided(t *domain.Trace) bool {
	return g.Avoids() && g.Avoid.Holds(t.Steps[len(t.Steps)-1].State)
}

// IsPlain reports whether s asks for nothing.
func (s Shaping) IsPlain() bool { return s.Shape == "" && len(s.Prefer) == 0 && !s.LeastCost }

// An ObjectiveSolution is the answer to an objective. Its entries and its winners are
// those of the shape; its levels, under LeastCost, only give the order of the costs.
type ObjectiveSolution interface {
	Solution
	// Cost is, under LeastCost, the worst-case cost from the dearest initial state.
	Cost() int64
	// Defeat shows how a policy that makes for the goals fails, if the solution does not win.
	Defeat(ctx context.Context) (*Fault, error)
}

// A Strategy is the verdict on an objective with its grounds, but without a region.
type Strategy interface {
	Summary() Summary
	// Policy returns one that wins, if any does.
	Policy(ctx context.Context, form rules.Form) (*rules.Policy, error)
	// Defeat returns a run on which the environment forces a fault, if none does.
	Defeat(ctx context.Context) (*Fault, error)
}

// A SafetySolver is a backend with quicker methods for some safety games.
type SafetySolver interface {
	// SafetyMethods returns nil if they do not apply.
	SafetyMethods(ctx context.Context, o Objective) *SafetyMethods
}

// SafetyMethods each decide one game.
type SafetyMethods struct {
	// Whole all take the same rounds of one fixpoint, and count them.
	Whole []func(ctx context.Context, rounds *int) (Strategy, error)
	// ByParts first looks for a part of the game that is lost by itself. It is nil if there is only one part.
	ByParts func(ctx context.Context) (Strategy, error)
}
