package relation

import (
	"math"
	"slices"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/internal/tuning"
)

// A mergeRule says which parts may be united.
type mergeRule bool

const (
	// freely keeps only which vertices lead to which.
	freely mergeRule = false
	// keepingMovesApart unites parts that are never possible together, so that a
	// vertex and inputs still determine the action, and with it a set of outcomes.
	// That is what a strong preimage needs, at no cost in bits to name the action.
	keepingMovesApart mergeRule = true
)

// classes returns a move-preserving partition of the parts of some rules.
func classes(rules []*part) (found [][]*part) {
	var whole []*part
	for _, class := range eachChoice(rules) {
		if len(class) > 1 {
			found = append(found, class)
		} else {
			whole = append(whole, class[0])
		}
	}
	return append(found, alone(keepingMovesApart.merge(whole))...)
}

// eachChoice returns a class for each choice, whose pieces are united as far as they can be.
func eachChoice(rules []*part) (found [][]*part) {
	for _, pieces := range byChoice(rules) {
		merged := freely.merge(pieces)
		if len(merged) == 1 {
			p := *merged[0]
			p.scope = pieces[0].scope // which all pieces share
			merged = []*part{&p}
		}
		found = append(found, merged)
	}
	return found
}

// byChanges gathers the parts that change the same bits, from the bottom of the order up.
func byChanges(parts []*part) [][]*part {
	return runs(bottomUp(slices.Clone(parts)), func(p, q *part) bool { return slices.Equal(p.changes, q.changes) })
}

func alone(parts []*part) [][]*part { return slices.Collect(slices.Chunk(parts, 1)) }

// byChoice gathers the pieces that may be outcomes of one move.
func byChoice(rules []*part) [][]*part {
	return runs(rules, func(p, q *part) bool { return p.action == q.action && p.choice == q.choice })
}

// runs cuts a list between neighbours that are not alike.
func runs(parts []*part, alike func(p, q *part) bool) (all [][]*part) {
	for len(parts) > 0 {
		n := 1
		for n < len(parts) && alike(parts[0], parts[n]) {
			n++
		}
		all, parts = append(all, parts[:n:n]), parts[n:]
	}
	return all
}

// bottomUp sorts parts by the levels of the bits that they change, the lowest in the order first.
func bottomUp(parts []*part) []*part {
	if len(parts) < 2 {
		return parts
	}
	type placed struct {
		*part
		levels []int
	}
	list := make([]placed, len(parts))
	for i, p := range parts {
		list[i].part = p
		for _, bit := range p.changes {
			list[i].levels = append(list[i].levels, p.space.Manager.Level(bit))
		}
		slices.Sort(list[i].levels)
		list[i].levels = append(list[i].levels, math.MaxInt) // a part that changes nothing is the lowest
	}
	slices.SortStableFunc(list, func(p, q placed) int { return slices.Compare(q.levels, p.levels) })
	for i := range list {
		parts[i] = list[i].part
	}
	return parts
}

// merge unites parts under a budget of nodes. Parts that change the same bits meet
// first, and then their neighbours in the order, so frame conditions come in late.
func (rule mergeRule) merge(parts []*part) []*part {
	if len(parts) < 2 {
		return parts
	}
	var merged [][]*part
	for _, run := range byChanges(parts) {
		merged = append(merged, rule.tree(alone(run)))
	}
	return rule.tree(merged)
}

// tree merges lists of parts in a balanced tree, so that each edge is copied few times.
// The parts within a list do not unite.
func (rule mergeRule) tree(lists [][]*part) []*part {
	if len(lists) == 1 {
		return lists[0]
	}
	left, right := rule.tree(lists[:len(lists)/2]), rule.tree(lists[len(lists)/2:])
	candidates := left[max(0, len(left)-tuning.MergeCandidates):]
	var unmerged []*part
	for i, q := range right {
		if rule == freely && i > 0 || !rule.absorb(candidates, q) {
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
	s, changes, budget := p.space, union(p.changes, q.changes), tuning.Relation.MergeNodes
	if !p.deterministic && p.scope.IsTrue() {
		budget = tuning.Relation.ComponentNodes
		if p.clusters[0].Size()+q.clusters[0].Size() > budget {
			return nil, false
		}
	}
	left, ok := p.clusters[0].AndLimit(s.unchanged(without(changes, p.changes)), budget)
	if !ok {
		return nil, false
	}
	right, ok := q.clusters[0].AndLimit(s.unchanged(without(changes, q.changes)), budget)
	if !ok {
		return nil, false
	}
	both, ok := left.OrLimit(right, budget)
	scope := s.Manager.True()
	if ok && rule == keepingMovesApart {
		scope, ok = p.scope.OrLimit(q.scope, budget)
	}
	if !ok {
		return nil, false
	}
	return &part{
		conjunction:   &conjunction{space: s, changes: changes, clusters: []bdd.BDD{both}},
		deterministic: p.deterministic && q.deterministic,
		scope:         scope,
		guard:         p.guard,
	}, true
}
