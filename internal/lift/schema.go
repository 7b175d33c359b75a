package lift

import (
	"encoding/binary"
	"fmt"
	"slices"
	"strconv"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/formula"
	"github.com/holdfast-mc/holdfast/internal/policyfile"
	"github.com/holdfast-mc/holdfast/internal/rules"
)

// A schema is a family of moves with parameters: an operator, or an action whose inputs select elements of arrays.
type schema struct {
	// The query is as much of the precondition as literals over the parameters can say.
	query
	// complete says that this is all of it.
	complete bool
	// instances counts its moves.
	instances int

	// move returns the move with some arguments, or false if the model has none.
	move  func(args []object) (domain.Move, bool)
	spell func(args []string) string
	// typed says of each parameter whether its place in the move gives it its sort.
	typed []bool
}

// schemaOf returns the schema of which a move is an instance, or nil.
func (t *teacher) schemaOf(m domain.Move) *schema {
	a := &t.Problem.Actions[m.Action]
	key, build := fmt.Sprint(a.Name, "/", len(a.Args)), func() *schema { return t.operator(a) }
	if len(t.Problem.Inputs) > 0 {
		fixed, pointers := t.generalise(t.loosen(m))
		key = policyfile.SpellMove(t.Problem, fixed, fmt.Sprint(pointers))
		build = func() *schema { return t.indexed(fixed, pointers) }
	}
	if _, known := t.schemas[key]; !known {
		t.schemas[key] = build()
	}
	return t.schemas[key]
}

// generalise takes out of a choice the inputs that it sets to an index.
func (v *vocabulary) generalise(c rules.Choice) (fixed rules.Choice, pointers []*domain.Var) {
	fixed.Action = c.Action
	for _, s := range c.Settings {
		indices, value := v.pointedTo(s.Input.Type), int(s.Value.Value())
		if indices != nil && s.Input.Values == nil && indices.indices.First <= value && value <= indices.indices.Last {
			pointers = append(pointers, s.Input)
		} else {
			fixed.Settings = append(fixed.Settings, s)
		}
	}
	return fixed, pointers
}

// indexed returns the schema of a choice whose parameters are the values of some further inputs.
func (v *vocabulary) indexed(fixed rules.Choice, pointers []*domain.Var) *schema {
	s := &schema{complete: true, instances: 1}
	for _, input := range pointers {
		indices := v.pointedTo(input.Type)
		s.sorts, s.instances = append(s.sorts, indices), s.instances*len(indices.members)
		s.typed = append(s.typed, *indices.indices == rules.Range{First: int(input.Type.Lo), Last: int(input.Type.Hi)})
	}
	s.move = func(args []object) (domain.Move, bool) {
		m := representative(v.problem, fixed)
		for i, input := range pointers {
			index, _ := strconv.Atoi(v.names[args[i]])
			m.Inputs[input.Index()] = domain.Value(index)
		}
		return m, true
	}
	s.spell = func(args []string) string {
		settings := make([]string, len(args))
		for i, input := range pointers {
			settings[i] = formula.Quote(input.Name) + " = " + args[i]
		}
		return policyfile.SpellMove(v.problem, fixed, settings...)
	}
	return s
}

// representative returns the move of a choice in which each free input has its first value.
func representative(p *domain.Problem, c rules.Choice) domain.Move {
	m := domain.Move{Action: c.Action, Inputs: make([]domain.Value, len(p.Inputs))}
	for i, input := range p.Inputs {
		m.Inputs[i] = input.Decode(0)
	}
	for _, s := range c.Settings {
		m.Inputs[s.Input.Index()] = s.Value.Value()
	}
	return m
}

// An instance is a ground action with the conjuncts of its precondition.
type instance struct {
	args      []object
	conjuncts []conjunct
}

type conjunct struct {
	atom    *domain.Expr
	negated bool
}

// operator returns the schema of the agent's actions that have the name of one, or nil if none is declared.
func (v *vocabulary) operator(like *domain.Action) *schema {
	s := &schema{spell: func(args []string) string { return spellCall(like.Name, args) }, typed: slices.Repeat([]bool{true}, len(like.Args))}
	for _, declared := range v.problem.Operators {
		if declared.Name == like.Name && len(declared.Sorts) == len(like.Args) {
			s.sorts, _ = v.sortsNamed(declared.Sorts)
		}
	}
	if len(s.sorts) != len(like.Args) || slices.Contains(s.sorts, nil) {
		return nil
	}
	actions := make(map[string]int)
	var instances []instance
	for i := range v.problem.Actions {
		if a := &v.problem.Actions[i]; a.Owner == domain.Agent && a.Name == like.Name && len(a.Args) == len(like.Args) && !v.stopped() {
			instances = append(instances, v.instance(a))
			actions[keyOf(instances[len(instances)-1].args)] = i
		}
	}
	if v.stopped() {
		return nil
	}
	s.move = func(args []object) (domain.Move, bool) {
		action, ok := actions[keyOf(args)]
		return domain.Move{Action: action}, ok
	}
	s.instances = len(instances)
	s.query, s.complete = v.precondition(s.sorts, instances)
	return s
}

func (v *vocabulary) instance(a *domain.Action) instance {
	in := instance{args: v.objectsNamed(a.Args)}
	for _, e := range a.Condition().Conjuncts() {
		if e.Op() == domain.OpNot {
			in.conjuncts = append(in.conjuncts, conjunct{e.Args()[0], true})
		} else {
			in.conjuncts = append(in.conjuncts, conjunct{e, false})
		}
	}
	v.spend(4 + len(in.conjuncts))
	return in
}

// precondition returns the least general generalisation of the preconditions of some instances,
// and whether it says all that they do. Grounding has taken the static facts out, so they are put back.
func (v *vocabulary) precondition(params []*sort, instances []instance) (_ query, complete bool) {
	var dynamic, static []literal
	for _, r := range v.relations {
		for _, l := range v.candidates(r, params, instances[0]) {
			switch opposite := (literal{r, l.terms, true}); {
			case r.role != predicate:
			case r.static && v.isRequired(l, instances):
				static = append(static, l)
			case r.static:
			case v.isRequired(l, instances):
				dynamic = append(dynamic, l)
			case v.isRequired(opposite, instances):
				dynamic = append(dynamic, opposite)
			}
		}
	}
	complete = !slices.ContainsFunc(instances, func(in instance) bool { return len(in.conjuncts) > len(dynamic) })
	return query{params, slices.Concat(dynamic, v.irredundant(params, static))}.arranged(0), complete
}

// candidates lists the atoms of a relation over the parameters. An atom that is the only one of its
// relation in the precondition of an example may also have constants.
func (v *vocabulary) candidates(r *relation, params []*sort, example instance) (found []literal) {
	for q := range (query{sorts: params}).extensions(r, len(params)) {
		found = append(found, q.literals[0])
	}
	var required []atom
	for _, a := range r.atoms {
		v.tick(len(example.conjuncts))
		if slices.Contains(example.conjuncts, conjunct{atom: v.meanings[a.meaning]}) {
			required = append(required, a)
		}
	}
	if len(required) != 1 {
		return found
	}
	l := literal{relation: r}
	for _, o := range required[0].args {
		if i := slices.Index(example.args, o); i >= 0 {
			l.terms = append(l.terms, term{variable: i})
		} else {
			l.terms = append(l.terms, term{isConstant, o})
		}
	}
	if slices.ContainsFunc(l.terms, func(t term) bool { return t.variable == isConstant }) {
		found = append(found, l)
	}
	return found
}

// isRequired reports whether each instance has a literal in its precondition, or else the literal is
// constantly true there. Unless it is static, some instance must have it.
func (v *vocabulary) isRequired(l literal, instances []instance) bool {
	stated := l.static
	for _, in := range instances {
		meaning := domain.False()
		if a, listed := l.find(v.work, in.args); listed {
			meaning = v.meanings[a.meaning]
		}
		switch {
		case slices.Contains(in.conjuncts, conjunct{meaning, l.negated}):
			stated = true
		case meaning != domain.Truth(!l.negated):
			return false
		}
	}
	return stated
}

// irredundant drops the static literals that follow from the sorts, or from one other.
func (v *vocabulary) irredundant(params []*sort, static []literal) []literal {
	always := slices.Repeat(truth{true}, len(v.meanings))
	follows := func(l literal, given ...literal) bool {
		counterexample := query{slices.Clone(params), append(given, literal{l.relation, l.terms, true})}
		for i, s := range params {
			if !slices.ContainsFunc(counterexample.literals, func(l literal) bool { return l.uses(i) }) {
				counterexample.sorts[i] = &sort{members: s.members[:1]}
			}
		}
		return !counterexample.holds(v.work, always, nil)
	}
	for i, l := range slices.Backward(slices.Clone(static)) {
		others := slices.Delete(slices.Clone(static), i, i+1)
		if follows(l) || slices.ContainsFunc(others, func(other literal) bool { return follows(l, other) }) {
			static = others
		}
	}
	return static
}

func keyOf(args []object) string {
	var key []byte
	for _, o := range args {
		key = binary.AppendUvarint(key, uint64(o))
	}
	return string(key)
}
