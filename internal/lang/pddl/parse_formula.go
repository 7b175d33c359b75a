package pddl

import (
	"math/big"
	"strconv"
	"strings"
)

// maxCost bounds an amount, so that sums over a plan fit in 64 bits.
const maxCost = 1 << 32

func (p *parser) atom(f form) atom {
	if len(f.items) == 0 {
		p.log.Errorf(f.at, "expected (NAME ARGUMENT …)")
		return atom{}
	}
	a := atom{name: p.identifier(f.items[0], false), args: make([]name, len(f.items)-1)}
	for i, item := range f.items[1:] {
		if item.isList() {
			p.log.Errorf(item.brief(), "an argument of %q must be an object or a variable", a.text)
			break
		}
		a.args[i] = p.identifier(item, item.word[0] == '?')
	}
	return a
}

func (p *parser) conditions(forms []form, negated bool) []*condition {
	parts := make([]*condition, len(forms))
	for i, f := range forms {
		parts[i] = p.condition(f, negated)
	}
	return parts
}

// either returns op, or its dual under a negation.
func either(op, dual connective, negated bool) connective {
	if negated {
		return dual
	}
	return op
}

// condition parses f, or its negation.
func (p *parser) condition(f form, negated bool) *condition {
	and, or := either(isAnd, isOr, negated), either(isOr, isAnd, negated)
	switch head := f.head(); head {
	case "and":
		return &condition{op: and, parts: p.conditions(f.items[1:], negated)}
	case "or":
		p.need(":disjunctive-preconditions", f.brief())
		return &condition{op: or, parts: p.conditions(f.items[1:], negated)}
	case "not":
		if p.arity(f, 1, "CONDITION") {
			if f.items[1].head() != "=" {
				p.need(":negative-preconditions", f.brief())
			}
			return p.condition(f.items[1], !negated)
		}
	case "imply":
		p.need(":disjunctive-preconditions", f.brief())
		if p.arity(f, 2, "CONDITION CONDITION") {
			return &condition{op: or, parts: []*condition{p.condition(f.items[1], !negated), p.condition(f.items[2], negated)}}
		}
	case "forall":
		p.need(":universal-preconditions", f.brief())
		return p.quantifier(f, either(isForall, isExists, negated), negated)
	case "exists":
		p.need(":existential-preconditions", f.brief())
		return p.quantifier(f, either(isExists, isForall, negated), negated)
	case "<", ">", "<=", ">=":
		p.log.Errorf(f.brief(), "numeric conditions are not supported")
	case "oneof", "when":
		p.log.Errorf(f.brief(), "%s is an effect and cannot stand in a condition", head)
	case "=":
		p.need(":equality", f.brief())
		if p.arity(f, 2, "TERM TERM") {
			return &condition{atom: p.atom(f), negated: negated}
		}
	default:
		if !f.isList() || len(f.items) > 0 {
			return &condition{atom: p.atom(f), negated: negated}
		}
	}
	return &condition{op: and}
}

func (p *parser) quantifier(f form, op connective, negated bool) *condition {
	if !p.arity(f, 2, "(?x …) CONDITION") {
		return &condition{op: isAnd}
	}
	return &condition{op: op, scope: p.variables(f.items[1]), parts: p.conditions(f.items[2:], negated)}
}

func (p *parser) effects(forms []form) []*effect {
	parts := make([]*effect, len(forms))
	for i, f := range forms {
		parts[i] = p.effect(f)
	}
	return parts
}

func (p *parser) effect(f form) *effect {
	switch head := f.head(); head {
	case "and":
		return &effect{parts: p.effects(f.items[1:])}
	case "oneof":
		p.need(":non-deterministic", f.brief())
		if len(f.items) == 1 {
			p.log.Errorf(f.brief(), "oneof needs an outcome; (and) is the one that changes nothing")
		}
		return &effect{kind: doOneOf, parts: p.effects(f.items[1:])}
	case "probabilistic":
		return p.probabilistic(f)
	case "when":
		p.need(":conditional-effects", f.brief())
		if p.arity(f, 2, "CONDITION EFFECT") {
			return &effect{kind: doWhen, when: p.condition(f.items[1], false), parts: p.effects(f.items[2:])}
		}
	case "forall":
		p.need(":conditional-effects", f.brief())
		if p.arity(f, 2, "(?x …) EFFECT") {
			return &effect{kind: doForall, scope: p.variables(f.items[1]), parts: p.effects(f.items[2:])}
		}
	case "not":
		if p.arity(f, 1, "ATOM") {
			return &effect{kind: doDelete, atom: p.changedAtom(f.items[1])}
		}
	case "increase", "decrease", "assign", "scale-up", "scale-down":
		// A predicate may have one of these names, but it has no list as an argument.
		if len(f.items) > 1 && (f.items[1].isList() || isTotalCost(f.items[1])) {
			return p.cost(f)
		}
		fallthrough
	default:
		if !f.isList() || len(f.items) > 0 {
			return &effect{kind: doAdd, atom: p.changedAtom(f)}
		}
	}
	return &effect{}
}

// changedAtom parses an atom that an effect or :init gives a value to.
func (p *parser) changedAtom(f form) atom {
	switch head := f.head(); head {
	case "=", "and", "or", "not", "imply", "exists", "forall", "when", "oneof":
		p.log.Errorf(f.brief(), "expected an atom, not (%s …)", head)
		return atom{}
	}
	return p.atom(f)
}

// probabilistic keeps the outcomes that have a chance, which may include doing nothing.
func (p *parser) probabilistic(f form) *effect {
	p.log.Warnf(f.brief(), "probabilities are ignored; the effect is read as oneof")
	choice, left := &effect{kind: doOneOf}, big.NewRat(1, 1)
	for rest := f.items[1:]; len(rest) > 0; rest = rest[2:] {
		chance, ok := new(big.Rat), strings.Trim(rest[0].word, "0123456789./") == ""
		if ok {
			_, ok = chance.SetString(rest[0].word)
		}
		if !ok || len(rest) == 1 || left.Sub(left, chance).Sign() < 0 {
			p.log.Errorf(rest[0].brief(), "expected a probability and an effect; probabilities add up to 1 at most")
			break
		}
		if outcome := p.effect(rest[1]); chance.Sign() > 0 {
			choice.parts = append(choice.parts, outcome)
		}
	}
	if left.Sign() > 0 {
		choice.parts = append(choice.parts, &effect{})
	}
	return choice
}

func isTotalCost(f form) bool {
	return f.word == "total-cost" || f.head() == "total-cost" && len(f.items) == 1
}

func (p *parser) cost(f form) *effect {
	if f.head() != "increase" || len(f.items) != 3 || !isTotalCost(f.items[1]) {
		p.log.Errorf(f.brief(), "numeric effects are not supported, other than (increase (total-cost) AMOUNT)")
		return &effect{}
	}
	p.need(":action-costs", f.brief())
	amount := f.items[2]
	if amount.isList() {
		return &effect{kind: doPay, atom: p.atom(amount)}
	}
	n, ok := parseCost(amount.word)
	if !ok {
		p.log.Errorf(amount.at, badCost, maxCost)
	}
	return &effect{kind: doPay, atom: atom{name: name{at: amount.at}}, amount: n}
}

const badCost = "a cost must be a whole number from 0 to %d"

func parseCost(word string) (int64, bool) {
	whole, fraction, _ := strings.Cut(word, ".")
	n, err := strconv.ParseInt(whole, 10, 64)
	return n, err == nil && strings.Trim(fraction, "0") == "" && 0 <= n && n <= maxCost
}

func (p *parser) parseInit(forms []form) {
	for _, f := range forms {
		switch {
		case f.head() == "and":
			p.parseInit(f.items[1:])
		case f.head() == "=":
			if p.arity(f, 2, "(FUNCTION …) NUMBER") && !isTotalCost(f.items[1]) {
				p.values = append(p.values, functionValue{p.atom(f.items[1]), f.items[2]})
			}
		default:
			if c := p.initial(f); c.op == isLiteral {
				p.facts = append(p.facts, c)
			} else {
				p.uncertain = append(p.uncertain, c)
			}
		}
	}
}

// initial parses a statement about the initial states.
func (p *parser) initial(f form) *condition {
	c := new(condition)
	switch head := f.head(); {
	case head == "and":
		c.op = isAnd
	case head == "or":
		c.op = isOr
	case head == "oneof":
		c.op = isOneOf
	case head == "not" && len(f.items) == 2:
		return &condition{atom: p.changedAtom(f.items[1]), negated: true}
	case head == "unknown" && len(f.items) == 2 && f.items[1].isList():
		return &condition{op: isUnknown, atom: p.changedAtom(f.items[1])}
	default:
		return &condition{atom: p.changedAtom(f)}
	}
	if c.op != isAnd && len(f.items) == 1 {
		p.log.Errorf(f.brief(), "%s needs an alternative", f.head())
	}
	c.at = f.brief()
	for _, item := range f.items[1:] {
		c.parts = append(c.parts, p.initial(item))
	}
	return c
}
