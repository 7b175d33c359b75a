package lift

import (
	"iter"
	"slices"
)

// simplify shortens a list for as long as it stays as good in the examples. Covering is greedy,
// so an early rule often has tests that it would not need after the later ones.
func (l *learner) simplify(list []rule) []rule {
	worth, _ := l.worthOf(list)
	asGood := func(other []rule) bool {
		w, right := l.worthOf(other)
		return right && w >= worth-1e-9 && !l.stopped()
	}
	for shortened := true; shortened; {
		shortened = false
		for other := range shortenings(list) {
			if asGood(other) {
				list, shortened = other, true
				break
			}
		}
	}
	// A rule that says only part of its precondition is safest after the others, on larger problems too.
	for i := len(list) - 1; i >= 0; i-- {
		for j := len(list) - 1; j > i && !list[i].complete; j-- {
			if other := moved(list, i, j); asGood(other) {
				list = other
				break
			}
		}
	}
	return list
}

// shortenings yields a list without one rule, and without one test of a rule that may move back.
func shortenings(list []rule) iter.Seq[[]rule] {
	return func(yield func([]rule) bool) {
		for i := range slices.Backward(list) {
			if !yield(slices.Delete(slices.Clone(list), i, i+1)) {
				return
			}
		}
		for i, r := range slices.Backward(list) {
			for t := range r.tests {
				shorter := slices.Clone(list)
				shorter[i].tests = slices.Delete(slices.Clone(r.tests), t, t+1)
				for j := i; j < len(list); j++ {
					if !yield(moved(shorter, i, j)) {
						return
					}
				}
			}
		}
	}
}

func moved(list []rule, from, to int) []rule {
	return slices.Insert(slices.Delete(slices.Clone(list), from, from+1), to, list[from])
}

// worthOf sums that of the verdicts of a list, and reports whether it is right in every example.
func (l *learner) worthOf(list []rule) (worth float64, right bool) {
	served := make([]bool, len(l.examples))
	for _, r := range list {
		l.tick(len(r.rows) * (1 + len(r.tests)))
		rows := r.where(func(r *row) bool { return !served[r.example] })
		for _, t := range r.tests {
			rows.and(rows, l.rowsOf(r.table, t))
		}
		for example, v := range r.verdicts(rows) {
			if v[wrong] > 0 {
				return 0, false
			}
			served[example] = true
			worth += v.worth()
		}
	}
	for i, e := range l.examples {
		if !served[i] && len(e.Moves) > 0 {
			return 0, false
		}
	}
	return worth, true
}
