// Package mutex infers which atoms of a ground problem exclude one another in
// every reachable state, and gathers them into groups. It builds no BDD, visits
// no state and looks at no name. What it claims is true; it may miss some.
//
// The pairs that may hold together are a least fixpoint, as in Haslum and
// Geffner's h², extended to conditional and nondeterministic effects.
package mutex

import (
	"context"

	"github.com/holdfast-mc/holdfast/domain"
)

// A Group is a set of two or more Boolean fluents of which no two hold in a reachable state.
type Group struct {
	Atoms []*domain.Var // by index

	// ExactlyOne says that one of them always holds.
	ExactlyOne bool
}

// Invariants are facts about every state that the actions of both owners reach
// from the initial ones. The zero value claims nothing.
type Invariants struct {
	// Groups may overlap. Cover holds disjoint parts of them.
	Groups, Cover []Group

	task  *task
	pairs pairs
}

// Infer returns the invariants that it can prove within its budgets.
func Infer(ctx context.Context, p *domain.Problem) (Invariants, error) {
	t, err := newTask(ctx, p)
	if t == nil {
		return Invariants{}, err
	}
	together, err := t.reachablePairs(ctx)
	if together == nil {
		return Invariants{}, err
	}
	cliques, err := t.cliques(ctx, together)
	if err != nil {
		return Invariants{}, err
	}
	found := Invariants{task: t, pairs: together}
	for _, members := range cliques {
		found.Groups = append(found.Groups, t.group(members, t.neverEmpty(members, together)))
	}
	found.Cover = cover(found.Groups)
	return found, nil
}

// Excluded returns the atoms that never hold together with a fluent. It is among
// them itself if it never holds at all.
func (inv *Invariants) Excluded(fluent *domain.Var) []*domain.Var {
	if inv.task == nil || inv.task.atomOf[fluent.Index()] == untracked {
		return nil
	}
	var excluded []*domain.Var
	row := inv.pairs[inv.task.atomOf[fluent.Index()]]
	for a := truth + 1; int(a) < len(inv.pairs); a++ {
		if !row.has(a) {
			excluded = append(excluded, inv.task.fluents[a])
		}
	}
	return excluded
}
