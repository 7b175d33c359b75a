package encode

import (
	"slices"

	"github.com/holdfast-mc/holdfast/bdd"
)

// A mergeRule says which parts may be united.
type mergeRule bool

const (
	// freely keeps only which states lead to which.
	freely mergeRule = false

	// keepingMovesApart unites parts that are never possible together, so that a
	// state and inputs still determine the action, and with it a set of outcomes.
	// That is what a strong preimage needs, at no cost in bits to name the action.
	keepingMovesApart mergeRule = true
)

// merge unites parts under a budget of nodes. Parts that change the same fields
// meet first, so frame conditions come in as late as they can.
func merge(parts []*part, rule mergeRule) []*part {
	parts = slices.DeleteFunc(slices.Clone(parts), (*part).isEmpty)
	slices.SortStableFunc(parts, func(p, q *part) int { return slices.CompareFunc(p.changed, q.changed, byRank) })
	var runs [][]*part
	for len(parts) > 0 {
		n := 1
		for n < len(parts) && slices.Equal(parts[n].changed, parts[0].changed) {
			n++
		}
		runs = append(runs, rule.tree(slices.Collect(slices.Chunk(parts[:n], 1))))
		parts = parts[n:]
	}
	return rule.tree(runs)
}

// tree merges lists of parts in a balanced tree. The parts within a list do not unite.
func (rule mergeRule) tree(lists [][]*part) []*part {
	switch len(lists) {
	case 0:
		return nil
	case 1:
		return lists[0]
	}
	left, right := rule.tree(lists[:len(lists)/2]), rule.tree(lists[len(lists)/2:])
	candidates := left[max(0, len(left)-mergeCandidates):]
	var unmerged []*part
	for _, q := range right {
		if !rule.absorb(candidates, q) {
			unmerged = append(unmerged, q)
		}
	}
	return append(left, unmerged...)
}

// absorb unites q with the last of the candidates that the rule allows, if that fits the budget.
func (rule mergeRule) absorb(candidates []*part, q *part) bool {
	if !q.isSimple() {
		return false
	}
	for i, p := range slices.Backward(candidates) {
		if !p.isSimple() || rule == keepingMovesApart && p.scope.Intersects(q.scope) {
			continue
		}
		union, ok := rule.unite(p, q)
		if ok {
			candidates[i] = union
		}
		return ok
	}
	return false
}

// isSimple reports whether one cluster says all about p.
func (p *part) isSimple() bool { return len(p.clusters) == 1 && p.guard.IsTrue() }

func (rule mergeRule) unite(p, q *part) (*part, bool) {
	s, changed := p.s, p.changed
	left, right := p.clusters[0], q.clusters[0]
	if !slices.Equal(p.changed, q.changed) {
		var ok bool
		changed = fieldSet(slices.Concat(p.changed, q.changed))
		if left, ok = left.AndLimit(s.unchanged(without(changed, p.changed)...), mergeNodes); !ok {
			return nil, false
		}
		if right, ok = right.AndLimit(s.unchanged(without(changed, q.changed)...), mergeNodes); !ok {
			return nil, false
		}
	}
	union, ok := left.OrLimit(right, mergeNodes)
	scope := s.Manager.True()
	if ok && rule == keepingMovesApart {
		scope, ok = p.scope.OrLimit(q.scope, mergeNodes)
	}
	if !ok {
		return nil, false
	}
	return &part{
		conjunction:   &conjunction{s: s, changed: changed, clusters: []bdd.BDD{union}},
		action:        noAction,
		deterministic: p.deterministic && q.deterministic,
		scope:         scope,
		guard:         p.guard,
	}, true
}
