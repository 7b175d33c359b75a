package temporal

import "github.com/holdfast-mc/holdfast/ctl"

// A valuation holds the value of each term at each position of a lasso.
type valuation struct {
	*terms
	values       [][]bool
	length, loop int
}

// evaluate needs a lasso of the product. Its loop returns to the same memory of
// the past, so every term has the same values on each round.
func (ts *terms) evaluate(word []letter, loop int) *valuation {
	v := &valuation{terms: ts, length: len(word), loop: loop}
	for _, t := range ts.all {
		row := make([]bool, len(word))
		for i := range row {
			ts.tick()
			switch t.op {
			case ctl.Atom:
				row[i] = word[i][t.atom] == 1
			case ctl.And:
				row[i] = v.at(t.a, i) && v.at(t.b, i)
			case ctl.Next:
				row[i] = v.at(t.a, v.after(i))
			case ctl.Yesterday:
				row[i] = i > 0 && v.at(t.a, i-1)
			case ctl.Since:
				row[i] = v.at(t.b, i) || v.at(t.a, i) && i > 0 && row[i-1]
			}
		}
		// The first sweep gets the start of the loop right, and the second all the rest.
		for sweep := 0; t.op == ctl.Until && sweep < 2; sweep++ {
			for i := len(row) - 1; i >= 0; i-- {
				row[i] = v.at(t.b, i) || v.at(t.a, i) && row[v.after(i)]
			}
		}
		v.values = append(v.values, row)
	}
	return v
}

func (v *valuation) at(x literal, i int) bool { return v.values[x.index()][i] != x.negated() }

func (v *valuation) after(i int) int {
	if i+1 == v.length {
		return v.loop
	}
	return i + 1
}
