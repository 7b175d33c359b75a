package lift

import (
	"cmp"
	"iter"
	"slices"

	"github.com/holdfast-mc/holdfast/internal/tuning"
)

// A feature is a property of the parameters of a schema. They are the first variables of its
// query, and the others, its locals, are quantified existentially.
type feature struct {
	query
	cost int // how hard it is to read
	// needs lists the parameters that occur in it.
	needs []int
}

// mostLocals bounds the locals of a feature.
const mostLocals = 2

// features lists those with so many literals, the cheapest first.
func (v *vocabulary) features(params []*sort, literals int) []*feature {
	var found []*feature
	for q := range v.conjunctions(params, literals) {
		v.spend(10)
		if len(found) == tuning.LiftFeatures || v.stopped() {
			break
		}
		f := &feature{query: q.arranged(len(params)), cost: 2*literals + len(q.sorts) - len(params)}
		if literals == 1 && q.literals[0].negated {
			f.cost++
		}
		for i := range params {
			if slices.ContainsFunc(q.literals, func(l literal) bool { return l.uses(i) }) {
				f.needs = append(f.needs, i)
			}
		}
		found = append(found, f)
	}
	slices.SortStableFunc(found, func(a, b *feature) int { return cmp.Compare(a.cost, b.cost) })
	return found
}

// conjunctions yields the bodies of the features with one literal, or with two that share a local.
func (v *vocabulary) conjunctions(params []*sort, literals int) iter.Seq[query] {
	return func(yield func(query) bool) {
		for i, r := range v.relations {
			for first := range (query{sorts: params}).extensions(r, len(params)+mostLocals) {
				locals := len(first.sorts) - len(params)
				switch {
				case literals == 1 && locals == 1:
					if !yield(first) || !yield(first.lastNegated()) {
						return
					}
				case literals == 1:
					if !yield(first) {
						return
					}
				case locals > 0:
					if !v.pairs(first, i, len(params), yield) {
						return
					}
				}
			}
		}
	}
}

// pairs yields a query of one literal, whose relation has some index, with each second one.
func (v *vocabulary) pairs(first query, index, params int, yield func(query) bool) bool {
	for i, r := range v.relations {
		for q := range first.extensions(r, params+mostLocals) {
			v.spend(1)
			second := q.literals[1]
			shares := slices.ContainsFunc(second.terms, func(t term) bool { return params <= t.variable && t.variable < len(first.sorts) })
			if !shares || i == index && slices.Equal(second.terms, first.literals[0].terms) {
				continue
			}
			if i >= index && !yield(q) || len(q.sorts) == len(first.sorts) && !yield(q.lastNegated()) {
				return false
			}
		}
	}
	return !v.stopped()
}

// extensions yields q with each atom of a relation whose arguments are distinct variables.
// They may be new, up to so many in all.
func (q query) extensions(r *relation, variables int) iter.Seq[query] {
	return func(yield func(query) bool) {
		var extend func(sorts []*sort, terms []term) bool
		extend = func(sorts []*sort, terms []term) bool {
			if len(terms) == len(r.places) {
				return yield(query{sorts, append(slices.Clip(q.literals), literal{relation: r, terms: terms})})
			}
			place := r.places[len(terms)]
			for i, s := range sorts {
				if t := (term{variable: i}); !slices.Contains(terms, t) && r.admits(s, len(terms)) && !extend(sorts, append(slices.Clip(terms), t)) {
					return false
				}
			}
			return len(sorts) >= variables || extend(append(slices.Clip(sorts), place), append(slices.Clip(terms), term{variable: len(sorts)}))
		}
		extend(q.sorts, nil)
	}
}

func (q query) lastNegated() query {
	q.literals = slices.Clone(q.literals)
	q.literals[len(q.literals)-1].negated = true
	return q
}

// A test is a feature or its negation.
type test struct {
	*feature
	negated bool
}

// A rule offers the moves of a schema whose parameters pass some tests.
type rule struct {
	*table
	tests []test
}

func (r rule) passes(w *work, t truth, args []object) bool {
	return !slices.ContainsFunc(r.tests, func(test test) bool { return test.holds(w, t, args) == test.negated })
}
