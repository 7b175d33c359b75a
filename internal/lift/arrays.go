package lift

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/formula"
	"github.com/holdfast-mc/holdfast/internal/rules"
	"github.com/holdfast-mc/holdfast/internal/tuning"
)

// This file makes relations of what is no predicate: the elements of arrays, the variables
// that point into them, the order of the indices, and plain variables.

func (v *vocabulary) addArrays() {
	ranges := rules.Arrays(&v.problem.Domain)
	type key struct{ array, test string }
	relations := make(map[key]*relation)
	for _, d := range namedValues(v.problem) {
		array, indices := rules.SplitIndices(d.Name)
		if len(indices) == 0 || len(d.Args) > 0 || formula.Quote(d.Name) != d.Name {
			continue
		}
		var places []*sort
		var args []object
		for i, index := range indices {
			places, args = append(places, v.indexSort(ranges[array][i])), append(args, v.object(strconv.Itoa(index)))
		}
		for _, t := range v.valueTests(d.Expr) {
			k := key{array, t.positive}
			if relations[k] == nil {
				relations[k] = v.addRelation(element, places, t.spell(array))
			}
			v.addAtom(relations[k], args, t.meaning)
		}
	}
}

// indexSort returns the sort of a range. A new one comes with the order of its members.
func (v *vocabulary) indexSort(indices rules.Range) *sort {
	name := fmt.Sprintf("%d..%d", indices.First, indices.Last)
	if s := v.sortNamed(name); s != nil {
		return s
	}
	var members []string
	for i := indices.First; i <= indices.Last && !v.stopped(); i++ {
		v.spend(1)
		members = append(members, strconv.Itoa(i))
	}
	s := v.addSort(name, members)
	s.indices = &indices
	follows := v.addRelation(comparison, []*sort{s, s}, spellComparison("=", "!=", " + 1"))
	for i := 1; i < len(s.members); i++ {
		v.addAtom(follows, []object{s.members[i], s.members[i-1]}, domain.True())
	}
	if len(s.members) <= tuning.LiftOrderedIndices {
		less := v.addRelation(comparison, []*sort{s, s}, spellComparison("<", ">=", ""))
		for i, high := range s.members {
			for _, low := range s.members[:i] {
				v.addAtom(less, []object{low, high}, domain.True())
			}
		}
	}
	return s
}

// pointedTo returns the widest range of indices that a variable of some type can run over, or nil.
func (v *vocabulary) pointedTo(t domain.Type) (widest *sort) {
	for _, s := range v.sorts {
		within := t.Kind == domain.Int && s.indices != nil && int(t.Lo) <= s.indices.First && s.indices.Last <= int(t.Hi)
		if within && (widest == nil || len(s.members) > len(widest.members)) {
			widest = s
		}
	}
	return widest
}

// addScalars adds what has neither arguments nor indices.
func (v *vocabulary) addScalars() {
	for _, d := range namedValues(v.problem) {
		if _, indices := rules.SplitIndices(d.Name); len(d.Args)+len(indices) > 0 || d.Expr.Op() == domain.OpConst {
			continue
		}
		name := formula.Quote(d.Name)
		if s := v.pointedTo(d.Expr.Type()); s != nil {
			v.addPointer(name, d.Expr, s)
			continue
		}
		for _, t := range v.valueTests(d.Expr) {
			v.addAtom(v.addRelation(predicate, nil, t.spell(name)), nil, t.meaning)
		}
	}
}

// addPointer relates an integer to the indices that are equal to it, above it and below it.
func (v *vocabulary) addPointer(name string, pointer *domain.Expr, s *sort) {
	add := func(operator, opposite string, meaning func(index *domain.Expr) *domain.Expr) {
		spell := spellComparison(operator, opposite, "")
		r := v.addRelation(comparison, []*sort{s}, func(args []string, negated bool) string { return spell([]string{args[0], name}, negated) })
		for i, o := range s.members {
			v.addAtom(r, []object{o}, meaning(domain.Integer(domain.Value(s.indices.First+i))))
		}
	}
	add("=", "!=", func(index *domain.Expr) *domain.Expr { return domain.Eq(index, pointer) })
	add("<", ">=", func(index *domain.Expr) *domain.Expr { return domain.Binary(domain.OpLess, index, pointer) })
	add(">", "<=", func(index *domain.Expr) *domain.Expr { return domain.Binary(domain.OpLess, pointer, index) })
}

// A valueTest is a question about a value. Its two spellings follow the name, and are empty for a truth value.
type valueTest struct {
	positive, negative string
	meaning            *domain.Expr
}

// valueTests returns the questions worth asking about an expression of any type.
func (v *vocabulary) valueTests(e *domain.Expr) (tests []valueTest) {
	t := e.Type()
	switch {
	case t.Kind == domain.Bool:
		return []valueTest{{meaning: e}}
	case t.Kind == domain.Enum && e.Var() != nil:
		for _, value := range e.Var().Values[:min(len(e.Var().Values), tuning.LiftTestedValues)] {
			spelt := formula.Format(&v.problem.Domain, domain.Const(t, value))
			tests = append(tests, valueTest{" = " + spelt, " != " + spelt, e.Var().Is(value)})
		}
	case t.Kind == domain.Int && t.Lo < t.Hi:
		// Of a wide range, only the ends are told apart.
		bounds := []domain.Value{t.Lo, t.Hi - 1}
		for bound := t.Lo + 1; t.Hi-t.Lo < tuning.LiftTestedValues && bound < t.Hi-1; bound++ {
			bounds = append(bounds, bound)
		}
		for _, bound := range slices.Compact(bounds) {
			above := valueTest{fmt.Sprint(" > ", bound), fmt.Sprint(" < ", bound+1), domain.Binary(domain.OpLess, domain.Integer(bound), e)}
			if bound == t.Lo {
				above.negative = fmt.Sprint(" = ", bound)
			}
			tests = append(tests, above)
		}
	}
	return tests
}

// spell returns the spelling of the test of a name, which has [] for each index.
func (t valueTest) spell(name string) func([]string, bool) string {
	return func(args []string, negated bool) string {
		text := name
		for _, arg := range args {
			text = strings.Replace(text, "[]", "["+arg+"]", 1)
		}
		if t.positive == "" {
			return either(negated, "!", "") + text
		}
		return text + either(negated, t.negative, t.positive)
	}
}
