// Package testkit draws random problems, formulas and specifications for property
// tests. It knows no backend. Everything it draws is valid, and small enough to
// enumerate by the definitions.
package testkit

import (
	"flag"
	"math/bits"
	"strconv"
	"testing"

	"pgregory.net/rapid"

	"github.com/holdfast-mc/holdfast/domain"
)

// Check runs a property so many times from a fixed seed. The flags -rapid.checks
// and -rapid.seed override both. It must not be used in parallel tests.
func Check(t *testing.T, runs int, property func(*rapid.T)) {
	t.Helper()
	for name, value := range map[string]string{"rapid.checks": strconv.Itoa(runs), "rapid.seed": "1", "rapid.nofailfile": "true"} {
		f := flag.Lookup(name)
		if f.Value.String() != f.DefValue {
			continue
		}
		if err := f.Value.Set(value); err != nil {
			t.Fatal(err)
		}
		defer func() { _ = f.Value.Set(f.DefValue) }() // a flag accepts its own default
	}
	rapid.Check(t, property)
}

// RandomProblem draws a [Flat], a [Factored] or a [Strips] problem.
func RandomProblem(t *rapid.T) *domain.Problem {
	return draw(t, "problem", func(d dice) *domain.Problem {
		return pick(d, flat, factored, factored, strips)(d)
	})
}

// draw makes one draw of rapid's out of many throws, which keeps its log short.
func draw[T any](t *rapid.T, label string, build func(dice) T) T {
	return rapid.Custom(func(t *rapid.T) T {
		d := dice{t}
		d.below(2) // rapid refuses a generator that uses no randomness
		return build(d)
	}).Draw(t, label)
}

// dice give uniform choices that shrink towards the first one. The integers of
// rapid itself favour the ends of a range, which would make most systems trivial.
type dice struct{ t *rapid.T }

var coin = rapid.Bool()

func (d dice) below(n int) int {
	if n == 1 {
		return 0
	}
	width, x := bits.Len(uint(n-1)), 0
	if n&(n-1) != 0 {
		width += 2
	}
	for range width {
		x *= 2
		if coin.Draw(d.t, "") {
			x++
		}
	}
	return x * n >> width
}

func (d dice) between(lo, hi int) int { return lo + d.below(hi-lo+1) }

// oneIn is true once in n throws, and shrinks to false.
func (d dice) oneIn(n int) bool { return d.below(n) == n-1 }

func pick[T any](d dice, options ...T) T { return options[d.below(len(options))] }

func several[T any](d dice, lo, hi int, one func() T) []T {
	var all []T
	for range d.between(lo, hi) {
		all = append(all, one())
	}
	return all
}

func (d dice) value(v *domain.Var) domain.Value {
	return v.Decode(uint64(d.below(int(min(v.LastCode(), 1<<16)) + 1)))
}

func (d dice) constant(v *domain.Var) *domain.Expr { return domain.Const(v.Type, d.value(v)) }

// finish draws what every kind of problem has: owners, costs and the fate of dead ends.
func (d dice) finish(p *domain.Problem) *domain.Problem {
	environment := d.oneIn(2)
	p.HasCosts, p.DeadEndsRepeat = d.oneIn(3), d.oneIn(2)
	for i := range p.Actions {
		a := &p.Actions[i]
		a.Name = "a" + strconv.Itoa(i)
		if environment && i > 0 && d.oneIn(3) {
			a.Owner = domain.Environment
		}
		if p.HasCosts {
			a.Cost = int64(d.below(4))
		}
	}
	return p
}
