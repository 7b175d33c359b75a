package policyfile

import (
	"slices"
	"strconv"
	"strings"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/formula"
	"github.com/holdfast-mc/holdfast/internal/formula/syntax"
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/rules"
	"github.com/holdfast-mc/holdfast/internal/source"
)

// This file gives ranges of integers to the variables of rules that run over arrays.

// objectsOf returns the members of the type in a declaration: a sort, or a range.
func (r *ruleReader) objectsOf(sort *syntax.Node) ([]string, error) {
	if sort.Kind == syntax.Name {
		objects, err := r.scope.Objects(sort.Text)
		if err != nil {
			return nil, source.Errorf(sort.At, "%v", err)
		}
		return objects, nil
	}
	var bounds [2]int
	for i, n := range sort.Args {
		e, err := r.scope.ValueOf(n, formula.States)
		if err != nil {
			return nil, err
		}
		if e.Op() != domain.OpConst || e.Type().Kind != domain.Int {
			return nil, source.Errorf(n.At, "the bound of a range must be a constant integer")
		}
		bounds[i] = int(e.Value())
	}
	return spellRange(rules.Range{First: bounds[0], Last: bounds[1]}, sort.At)
}

func spellRange(indices rules.Range, at source.Span) ([]string, error) {
	if indices.Last-indices.First >= limit.Fluents {
		return nil, source.Errorf(at, "a variable of a rule can have at most %d values", limit.Fluents)
	}
	var objects []string
	for i := indices.First; i <= indices.Last; i++ {
		objects = append(objects, strconv.Itoa(i))
	}
	return objects, nil
}

// rangeOf returns the indices that all arrays have which a variable subscripts, or else the
// values of an integer input that a move sets to it.
func (r *ruleReader) rangeOf(variable string, written *writtenRule) (indices rules.Range, found bool) {
	isVariable := func(n *syntax.Node) bool { return n.Kind == syntax.Name && !n.Quoted && n.Text == variable }
	narrow := func(to rules.Range) {
		if found {
			to = rules.Range{First: max(to.First, indices.First), Last: min(to.Last, indices.Last)}
		}
		indices, found = to, true
	}
	var visit func(n *syntax.Node)
	visit = func(n *syntax.Node) {
		if n.Kind == syntax.Quantifier && isVariable(n.Args[0]) {
			return
		}
		if n.Kind == syntax.Index && isVariable(n.Args[1]) {
			if bounds, ok := r.lastIndices(arrayName(n)); ok {
				narrow(bounds)
			}
		}
		for _, arg := range n.Args {
			visit(arg)
		}
	}
	visit(written.condition)
	for _, move := range written.moves {
		visit(move)
	}
	if found {
		return indices, true
	}
	for _, move := range written.moves {
		for _, n := range conjuncts(move) {
			if n.Kind != syntax.Infix || n.Text != "=" || !isVariable(n.Args[1]) {
				continue
			}
			name := syntax.OneLine(n.Args[0].At)
			if i := slices.IndexFunc(r.problem.Inputs, func(v *domain.Var) bool { return v.Name == name && v.Type.Kind == domain.Int }); i >= 0 {
				values := r.problem.Inputs[i].Type
				narrow(rules.Range{First: int(values.Lo), Last: int(values.Hi)})
			}
		}
	}
	return indices, found
}

// arrayName spells a path with its indices left out, as [rules.SplitIndices] does.
func arrayName(n *syntax.Node) string {
	switch n.Kind {
	case syntax.Index:
		return arrayName(n.Args[0]) + "[]"
	case syntax.Member:
		return arrayName(n.Args[0]) + "." + n.Text
	}
	return n.Text
}

// lastIndices returns the range of the index with which a path ends.
func (r *ruleReader) lastIndices(path string) (indices rules.Range, found bool) {
	place := strings.Count(path, "[]") - 1
	for array, ranges := range r.arrays() {
		if !strings.HasPrefix(array, path) || place >= len(ranges) {
			continue
		}
		if !found {
			indices, found = ranges[place], true
		}
		indices = rules.Range{First: min(indices.First, ranges[place].First), Last: max(indices.Last, ranges[place].Last)}
	}
	return indices, found
}
