package lift

import (
	"encoding/binary"
	"iter"
	"math/bits"
	"slices"
)

// A table has a row for each option of a schema in each example, and a column for each feature.
// So a rule is a set of rows, and a further test is one intersection.
type table struct {
	*schema
	rows   []row
	starts []int // of the rows of each example

	longest  int // the literals in the longest features so far
	columns  map[*feature]*column
	features []*feature // the cheapest first
}

type row struct {
	option
	example int
	// The standing is the grade in the current round.
	standing grade
}

// A column holds the rows that have a feature, among those of so many examples.
type column struct {
	rows     rowSet
	examples int
}

// update brings a table up to date with the examples and the attempt.
func (l *learner) update(t *table) {
	for i := len(t.starts); i < len(l.examples); i++ {
		t.starts = append(t.starts, len(t.rows))
		for _, o := range l.options(t.schema, l.examples[i], func([]object) bool { return true }) {
			t.rows = append(t.rows, row{option: o, example: i})
		}
	}
	for i := range t.rows {
		t.rows[i].standing = l.grade(l.examples[t.rows[i].example], t.rows[i].option)
	}
}

// rowsOf returns the rows that pass a test.
func (l *learner) rowsOf(t *table, test test) rowSet {
	if t.columns == nil {
		t.columns = make(map[*feature]*column)
	}
	c := t.columns[test.feature]
	if c == nil {
		c = &column{}
		t.columns[test.feature] = c
	}
	c.rows = append(c.rows, make(rowSet, words(len(t.rows))-len(c.rows))...)
	for ; c.examples < len(t.starts); c.examples++ {
		l.fill(c.rows, t, test.feature, c.examples)
	}
	if test.negated {
		return t.all().diff(c.rows)
	}
	return c.rows
}

// fill evaluates a feature on the rows of one example. Neighbours often agree on all that it needs.
func (l *learner) fill(rows rowSet, t *table, f *feature, example int) {
	holds := false
	for i := t.starts[example]; i < len(t.rows) && t.rows[i].example == example; i++ {
		args := t.rows[i].args
		if i == t.starts[example] || slices.ContainsFunc(f.needs, func(param int) bool { return args[param] != t.rows[i-1].args[param] }) {
			holds = f.holds(l.work, l.examples[example].truth, args)
		}
		l.tick(1)
		if holds {
			rows.add(i)
		}
	}
}

// A split is a test with the rows that pass it.
type split struct {
	test
	rows rowSet
}

// splits returns the cheapest test for each way to divide the rows.
func (l *learner) splits(t *table) (splits []split) {
	for t.longest < l.literals {
		t.longest++
		t.features = append(t.features, l.features(t.sorts, t.longest)...)
	}
	all := t.all()
	seen := map[string]bool{all.key(): true, all.diff(all).key(): true}
	for _, f := range t.features {
		if l.stopped() {
			break
		}
		rows := l.rowsOf(t, test{feature: f})
		l.tick(ticksPerStep + len(rows))
		if !seen[rows.key()] {
			others := all.diff(rows)
			seen[rows.key()], seen[others.key()] = true, true
			splits = append(splits, split{test{f, false}, rows}, split{test{f, true}, others})
		}
	}
	return splits
}

func (t *table) all() rowSet { return t.where(func(*row) bool { return true }) }

func (t *table) where(keep func(*row) bool) rowSet {
	rows := make(rowSet, words(len(t.rows)))
	for i := range t.rows {
		if keep(&t.rows[i]) {
			rows.add(i)
		}
	}
	return rows
}

// A verdict counts the rows of one example that a rule offers, by their standing.
type verdict [best + 1]int

func (v verdict) applies() bool { return v != verdict{} }

// worth is 1 if all the rows are among the best, and 0 if none is. A wrong one weighs most.
func (v verdict) worth() float64 {
	return float64(v[best]) / float64(v[best]+v[tolerable]+3*v[wrong])
}

// verdicts yields those of the examples that have some of the given rows.
func (t *table) verdicts(rows rowSet) iter.Seq2[int, verdict] {
	return func(yield func(int, verdict) bool) {
		example, v := 0, verdict{}
		for i, word := range rows {
			for ; word != 0; word &= word - 1 {
				r := &t.rows[64*i+bits.TrailingZeros64(word)]
				if r.example != example {
					if v.applies() && !yield(example, v) {
						return
					}
					example, v = r.example, verdict{}
				}
				v[r.standing]++
			}
		}
		if v.applies() {
			yield(example, v)
		}
	}
}

// A rowSet has a bit for each row of a table.
type rowSet []uint64

func words(rows int) int { return (rows + 63) / 64 }

func (s rowSet) add(row int) { s[row/64] |= 1 << (row % 64) }

// and makes s the intersection of two sets.
func (s rowSet) and(a, b rowSet) {
	for i := range s {
		s[i] = a[i] & b[i]
	}
}

func (s rowSet) diff(other rowSet) rowSet {
	rest := slices.Clone(s)
	for i := range rest {
		rest[i] &^= other[i]
	}
	return rest
}

// common counts the rows that are in both sets.
func (s rowSet) common(other rowSet) (n int) {
	for i := range s {
		n += bits.OnesCount64(s[i] & other[i])
	}
	return n
}

func (s rowSet) key() string {
	key := make([]byte, 0, 8*len(s))
	for _, word := range s {
		key = binary.LittleEndian.AppendUint64(key, word)
	}
	return string(key)
}
