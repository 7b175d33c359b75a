package bdd_test

import (
	"slices"

	"github.com/holdfast-mc/holdfast/bdd"
)

// width is the number of variables in a truth table.
const width = 8

// truth is a function by its definition: bit v of a row is the value of variable v.
type truth [1 << width]bool

func tabulate(f func(row int) bool) (t truth) {
	for row := range t {
		t[row] = f(row)
	}
	return t
}

func bit(row int, v bdd.Var) bool { return row>>v&1 == 1 }

func tableOf(f bdd.BDD) truth {
	return tabulate(func(row int) bool { return f.Eval(func(v bdd.Var) bool { return bit(row, v) }) })
}

func cubeTable(cube []bdd.Literal) truth {
	return tabulate(func(row int) bool {
		return !slices.ContainsFunc(cube, func(l bdd.Literal) bool { return bit(row, l.Var) != l.Value })
	})
}

func (t truth) not() truth        { return tabulate(func(row int) bool { return !t[row] }) }
func (t truth) and(u truth) truth { return tabulate(func(row int) bool { return t[row] && u[row] }) }
func (t truth) or(u truth) truth  { return tabulate(func(row int) bool { return t[row] || u[row] }) }
func (t truth) xor(u truth) truth { return tabulate(func(row int) bool { return t[row] != u[row] }) }

func (t truth) exists(vars ...bdd.Var) truth {
	for _, v := range vars {
		t = tabulate(func(row int) bool { return t[row] || t[row^1<<v] })
	}
	return t
}

func (t truth) rename(from, to []bdd.Var) truth {
	return tabulate(func(row int) bool {
		source := row
		for i, v := range from {
			source = source&^(1<<v) | row>>to[i]&1<<v
		}
		return t[source]
	})
}

func (t truth) count() (models int) {
	for _, holds := range t {
		if holds {
			models++
		}
	}
	return models
}

func (t truth) support() []bdd.Var {
	vars := []bdd.Var{}
	for v := range bdd.Var(width) {
		if t.exists(v) != t {
			vars = append(vars, v)
		}
	}
	return vars
}
