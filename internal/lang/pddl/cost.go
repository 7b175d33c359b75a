package pddl

import (
	"math/big"
	"slices"
	"strings"

	"github.com/holdfast-mc/holdfast/internal/source"
)

// The two functions that an effect may change.
const (
	totalCost = "total-cost"
	reward    = "reward"
)

// maxCost bounds an amount, so that sums over a plan fit in 64 bits.
const maxCost = 1 << 32

// parseNumber reads a decimal number or a fraction.
func parseNumber(word string) (*big.Rat, bool) {
	const longestExponent = len("e-999") // a longer one would fill the memory
	digits, exponent, _ := strings.Cut(word, "e")
	if strings.Trim(digits+exponent, "0123456789./+-") != "" || len(exponent) >= longestExponent {
		return nil, false
	}
	if numerator, denominator, isFraction := strings.Cut(word, "/"); isFraction {
		// Rat would take 010/020 for octal.
		word = strings.TrimLeft(numerator, "0") + "/" + strings.TrimLeft(denominator, "0")
		if word[0] == '/' {
			word = "0" + word
		}
	}
	return new(big.Rat).SetString(word)
}

// wholeCost returns a number as a cost, and whether it is one that an action can have.
func wholeCost(f form) (int64, bool) {
	n, ok := parseNumber(f.word)
	if !ok || !n.IsInt() || n.Sign() < 0 || n.Cmp(big.NewRat(maxCost, 1)) > 0 {
		return 0, false
	}
	return n.Num().Int64(), true
}

func isNumber(f form) bool {
	_, ok := parseNumber(f.word)
	return ok
}

// number complains unless f is one.
func (p *parser) number(f form) {
	if !isNumber(f) {
		p.log.Errorf(f.brief(), "expected a number")
	}
}

func (p *parser) numericEffect(f form) *effect {
	switch {
	case len(f.items) == 3 && f.items[1].isFunction(reward):
		p.ignoreReward(f)
	case len(f.items) == 3 && f.items[1].isFunction(totalCost):
		return p.cost(f)
	default:
		p.log.Errorf(f.brief(), "numeric effects are not supported, other than on (total-cost) and (reward)")
	}
	return &effect{}
}

func (p *parser) cost(f form) *effect {
	p.need(":action-costs", f.brief())
	amount := f.items[2]
	if !amount.isList() {
		p.number(amount)
	}
	n, whole := wholeCost(amount)
	switch isArithmetic := slices.Contains([]string{"+", "-", "*", "/"}, amount.head()); {
	case f.head() != "increase":
		p.oddCost(f.brief())
	case whole:
		return &effect{kind: doPay, atom: atom{name: name{at: amount.at}}, amount: n}
	case amount.isList() && !isArithmetic:
		return &effect{kind: doPay, atom: p.atom(amount)}
	default:
		p.oddCost(amount.brief())
	}
	return &effect{}
}

// oddCost records a cost that no action can have.
func (t *tree) oddCost(at source.Span) {
	if t.firstOddCost.File == nil {
		t.firstOddCost = at
	}
}

func (g *grounder) readValues() {
	for _, v := range g.values {
		g.fail(v.predicate.makeRoom(g.ctx))
		if g.err != nil {
			return
		}
		amount, whole := wholeCost(v.value)
		row, added := v.predicate.add(g.arguments(&v.atom))
		if added {
			v.predicate.atoms = append(v.predicate.atoms, groundAtom{value: amount})
		}
		switch {
		case !whole && v.predicate.read:
			g.oddCost(v.value.at)
		case v.predicate.atoms[row].value != amount:
			g.log.Errorf(v.at, "the function already has another value for these arguments")
		}
	}
}

// reviewCosts drops all costs if one is odd. Few questions need them, and those are refused.
func (g *grounder) reviewCosts() {
	const rule = "an increase by a whole number from 0 to %d, or by a function with such values"
	if at := g.firstOddCost; at.File != nil {
		g.hasCosts = false
		g.log.Warnf(at, "costs are ignored, since this one is not "+rule, maxCost)
		g.problem.CostError = source.Errorf(at, "this question needs every cost to be "+rule+"; multiply fractions out", maxCost)
	}
	g.problem.HasCosts = g.hasCosts
}

// cost returns the most that e can add to the total cost.
func (g *grounder) cost(e *effect) (total int64) {
	switch {
	case e.kind == doPay && e.predicate == nil:
		return e.amount
	case e.kind == doPay:
		if a := g.lookup(&e.atom); a != nil {
			return a.value
		}
		g.log.Warnf(e.at, "%q has no value in :init for some arguments; taken as 0", e.text)
	case e.kind == doForall:
		g.eachTarget(e, func() { total += g.cost(e.parts[0]) })
	case e.kind == doOneOf:
		for _, part := range e.parts {
			total = max(total, g.cost(part))
		}
	case e.kind != doWhen || !g.condition(e.when).IsFalse():
		for _, part := range e.parts {
			total += g.cost(part)
		}
	}
	return total
}
