package encode

import (
	"context"
	"slices"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/symbolic/internal/relation"
)

// NewForGraph is [New] for a system that is to be searched as a graph, from its
// initial states. Its actions are pieces of those of p, which origins gives by index.
func NewForGraph(ctx context.Context, p *domain.Problem, options Options) (s *System, origins []int, err error) {
	p, origins = splitActions(p)
	options.Mutexes = true
	options.Narrow = slices.ContainsFunc(p.Actions, func(a domain.Action) bool { return len(a.Constraints) > 0 })
	s, err = New(ctx, p, options)
	return s, origins, err
}

// Space returns the variables of the graph whose vertices are the states.
func (s *System) Space() relation.Space {
	space := relation.Space{Manager: s.Manager, Next: make(map[bdd.Var]bdd.Var), Inputs: s.InputBits, Report: s.Report}
	now, next := bitsOf(s.fluents)
	for i, bit := range now {
		space.Next[bit] = next[i]
	}
	return space
}

// Rules returns the transitions from legal states as the rules of a graph, each
// labelled with the index of its action. If guard is not nil, it gives a further
// precondition for each action.
func (s *System) Rules(guard func(action int) *domain.Expr) []relation.Rule {
	c := s.NewCompiler()
	legal := s.newLegality(c)
	var rules []relation.Rule
	for i := range s.Problem.Actions {
		allowed := s.Manager.True()
		if guard != nil {
			allowed = c.Compile(guard(i))
		}
		if !allowed.IsFalse() {
			changed, conjuncts := c.Action(&s.Problem.Actions[i])
			now, _ := bitsOf(changed)
			conjuncts = slices.Concat(conjuncts, legal.after(changed), []bdd.BDD{allowed})
			rules = append(rules, relation.Rule{Label: i, Changes: now, Conjuncts: slices.DeleteFunc(conjuncts, bdd.BDD.IsTrue)})
		}
	}
	return rules
}

// A legality holds the conjuncts of the domain's Legal, so that a move has to
// restore only those that it may break.
type legality struct {
	s         *System
	conjuncts []bdd.BDD
	readers   map[*Field][]int // the conjuncts that mention a field
}

func (s *System) newLegality(c *Compiler) legality {
	l := legality{s: s, readers: make(map[*Field][]int)}
	for i, e := range s.Problem.LegalStates().Conjuncts() {
		l.conjuncts = append(l.conjuncts, c.Compile(e))
		for _, leaf := range domain.Leaves(e) {
			f := s.FieldOf(leaf.Var())
			l.readers[f] = append(l.readers[f], i)
		}
	}
	return l
}

// after returns the conjuncts under which a change to some fields of a legal state leaves it legal.
func (l legality) after(changed []*Field) []bdd.BDD {
	var conjuncts []bdd.BDD
	var touched []int
	for _, f := range changed {
		conjuncts = append(conjuncts, l.s.atMost(f.Next, f.LastCode()))
		touched = append(touched, l.readers[f]...)
	}
	if len(touched) == 0 {
		return conjuncts
	}
	slices.Sort(touched)
	prime := l.s.Manager.Renaming(bitsOf(changed))
	for _, i := range slices.Compact(touched) {
		conjuncts = append(conjuncts, l.conjuncts[i].Rename(prime))
	}
	return conjuncts
}
