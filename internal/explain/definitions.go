package explain

import (
	"regexp"
	"slices"

	"github.com/holdfast-mc/holdfast/ctl"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
)

// Definitions finds the definitions that a trace should show: those that read fluents, and nothing else.
type Definitions struct {
	all    []domain.Definition
	byName map[string]int
	byExpr map[*domain.Expr]int
}

// NewDefinitions indexes those of a domain.
func NewDefinitions(d *domain.Domain) *Definitions {
	index := &Definitions{d.Definitions, make(map[string]int), make(map[*domain.Expr]int)}
	for i, definition := range slices.Backward(d.Definitions) {
		e := definition.Expr
		if e.UsesInput() || e.UsesNext() || e.Op() == domain.OpConst {
			continue
		}
		index.byName[definition.String()] = i
		if e.Var() == nil { // or it would be taken for every use of the fluent
			index.byExpr[e] = i
		}
	}
	return index
}

var identifier = regexp.MustCompile(`"[^"]*"|[\pL_][\pL\pN_$#.\[\]-]*[\pL\pN_$#\]]|\pL`)

// UsedBy returns those that a specification uses directly, in the order of their declarations. Folding may
// hide one in an expression, and a quantifier or a parameter may hide its name, so it looks at both.
func (d *Definitions) UsedBy(spec backend.Spec) (used []domain.Definition) {
	var found []int
	for _, name := range identifier.FindAllString(spec.Text, -1) {
		if spec.Instance != "" {
			name = spec.Instance + "." + name
		}
		if i, ok := d.byName[name]; ok {
			found = append(found, i)
		}
	}
	seen := make(map[*domain.Expr]bool)
	for _, i := range found {
		seen[d.all[i].Expr] = true
	}
	for open := ctl.Conditions(spec.Formula); len(open) > 0; open = open[1:] {
		e := open[0]
		if seen[e] {
			continue
		}
		seen[e] = true
		if i, ok := d.byExpr[e]; ok {
			found = append(found, i)
		} else {
			open = append(open, e.Args()...)
		}
	}
	slices.Sort(found)
	for _, i := range slices.Compact(found) {
		used = append(used, d.all[i])
	}
	return used
}
