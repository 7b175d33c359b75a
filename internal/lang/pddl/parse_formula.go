package pddl

import "slices"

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
		if f.nests() {
			p.log.Errorf(f.brief(), "numeric conditions and object fluents are not supported")
		} else if p.arity(f, 2, "TERM TERM") {
			return &condition{atom: p.atom(f), negated: negated}
		}
	default:
		return p.atomicCondition(f, negated)
	}
	return &condition{op: and}
}

// atomicCondition parses an atom, or an operator whose name a predicate may have too.
func (p *parser) atomicCondition(f form, negated bool) *condition {
	switch head, _ := f.modality(); {
	case f.isList() && len(f.items) == 0:
	case !f.nests():
		return &condition{atom: p.atom(f), negated: negated}
	case head == "preference" && negated:
		p.log.Errorf(f.brief(), "a preference cannot be negated")
	case head == "preference":
		p.ignorePreference(f)
	case modalities[head] > 0:
		p.log.Errorf(f.brief(), "%s is a trajectory constraint; it stands only in :constraints, and not within another", head)
	case !p.refuse(head, f.brief()):
		p.atom(f) // which complains of the nested list
	}
	return &condition{op: either(isAnd, isOr, negated)}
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
		return &effect{kind: doOneOf, parts: p.effects(p.chances(f))}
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
	default:
		return p.atomicEffect(f)
	}
	return &effect{}
}

// atomicEffect parses an atom, or an operator whose name a predicate may have too.
func (p *parser) atomicEffect(f form) *effect {
	switch head := f.head(); {
	case f.isList() && len(f.items) == 0:
		return &effect{}
	case (head == "labeled-oneof" || head == "labelled-oneof") && f.nests():
		return p.labelledOneOf(f)
	case slices.Contains([]string{"increase", "decrease", "assign", "scale-up", "scale-down"}, head) && len(f.items) > 1 &&
		(f.nests() || f.items[1].isFunction(totalCost) || f.items[1].isFunction(reward) && isNumber(f.items[len(f.items)-1])):
		return p.numericEffect(f)
	}
	return &effect{kind: doAdd, atom: p.changedAtom(f)}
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

// labelledOneOf parses (labeled-oneof NAME (outcome LABEL EFFECT) …).
func (p *parser) labelledOneOf(f form) *effect {
	p.need(":non-deterministic", f.brief())
	choice, outcomes := &effect{kind: doOneOf}, f.items[1:]
	if !outcomes[0].isList() {
		outcomes = outcomes[1:]
	}
	for _, o := range outcomes {
		if o.head() != "outcome" || len(o.items) < 2 {
			p.log.Errorf(o.brief(), "expected (outcome LABEL EFFECT)")
			continue
		}
		choice.parts = append(choice.parts, &effect{label: p.identifier(o.items[1], false).text, parts: p.effects(o.items[2:])})
	}
	return choice
}

func (p *parser) parseInit(forms []form) {
	for _, f := range forms {
		switch {
		case f.head() == "and":
			p.parseInit(f.items[1:])
		case f.head() == "=":
			if p.arity(f, 2, "(FUNCTION …) NUMBER") && !f.items[1].isFunction(totalCost) && !f.items[1].isFunction(reward) {
				p.number(f.items[2])
				p.values = append(p.values, functionValue{p.atom(f.items[1]), f.items[2]})
			}
		case f.head() == "probabilistic" && f.nests():
			p.uncertain = append(p.uncertain, p.initialChance(f))
		case f.head() == "at" && f.nests():
			p.log.Errorf(f.brief(), "timed initial literals are not supported")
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
