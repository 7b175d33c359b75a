package convert

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/lang/smv"
)

// A namer gives out identifiers. In SMV, variables, constants and definitions share one space of them.
type namer struct {
	domain    *domain.Domain
	taken     map[string]int // the last suffix tried on each
	variables map[*domain.Var]string
	symbols   map[domain.Value]string
	parts     map[*domain.Expr]string
	strays    []string // symbols that no variable can take
}

func newNamer(p *domain.Problem) *namer {
	n := &namer{
		domain: &p.Domain, taken: map[string]int{}, variables: map[*domain.Var]string{},
		symbols: map[domain.Value]string{}, parts: map[*domain.Expr]string{},
	}
	variables := slices.Concat(p.Fluents, p.Inputs)
	for _, v := range variables {
		n.variables[v] = n.fresh(v.String())
	}
	for _, v := range variables {
		for _, value := range v.Values {
			n.value(value)
		}
	}
	n.strays = nil
	return n
}

var foreign = regexp.MustCompile(`[^A-Za-z0-9_-]+|--+`)

// fresh returns an unused identifier that resembles a name: on(a, b) becomes on_a_b.
func (n *namer) fresh(name string) string {
	base := strings.TrimRight(foreign.ReplaceAllString(strings.TrimRight(name, ")]"), "_"), "-")
	if base == "" || strings.ContainsAny(base[:1], "-0123456789") {
		base = "_" + base
	}
	// NuSMV keeps two names for its processes.
	if smv.IsKeyword(base) || base == "running" || base == "_process_selector_" {
		base += "_"
	}
	identifier := base
	for n.taken[identifier] > 0 {
		n.taken[base]++
		identifier = base + "_" + strconv.Itoa(n.taken[base])
	}
	n.taken[identifier] = 1
	return identifier
}

func (n *namer) value(v domain.Value) string {
	spelt := n.domain.FormatValue(domain.Type{Kind: domain.Enum}, v)
	if !v.IsSymbol() {
		return spelt
	}
	if _, ok := n.symbols[v]; !ok {
		n.symbols[v] = n.fresh(spelt)
		n.strays = append(n.strays, n.symbols[v])
	}
	return n.symbols[v]
}

// of returns the identifier of an expression, if it has one.
func (n *namer) of(e *domain.Expr) (string, bool) {
	switch {
	case e.Op() == domain.OpVar:
		return n.variables[e.Var()], true
	case e.Op() == domain.OpConst && e.Type().Kind == domain.Enum:
		return n.value(e.Value()), true
	}
	name, ok := n.parts[e]
	return name, ok
}

// The sizes from which a part of an expression gets a definition of its own.
const (
	worthSharing = 8   // nodes, if it is used twice
	tallest      = 200 // levels
)

// sharedParts returns the parts of the expressions that need a name for the text
// to stay linear and shallow, each after those that it contains.
func sharedParts(roots []*domain.Expr) []*domain.Expr {
	uses := map[*domain.Expr]int{}
	var postorder []*domain.Expr
	var count func(e *domain.Expr)
	count = func(e *domain.Expr) {
		uses[e]++
		if uses[e] > 1 {
			return
		}
		for _, arg := range e.Args() {
			count(arg)
		}
		switch e.Op() {
		case domain.OpDiv, domain.OpMod, domain.OpShiftLeft, domain.OpShiftRight, domain.OpCast:
			// The spelling of these may repeat their operands.
			for _, arg := range e.Args() {
				uses[arg]++
			}
		}
		postorder = append(postorder, e)
	}
	for _, root := range roots {
		count(root)
	}

	type extent struct{ nodes, levels int }
	spelt := map[*domain.Expr]extent{}
	var shared []*domain.Expr
	for _, e := range postorder {
		size := extent{1, 1}
		for _, arg := range e.Args() {
			size = extent{size.nodes + spelt[arg].nodes, max(size.levels, spelt[arg].levels+1)}
		}
		if uses[e] > 1 && size.nodes >= worthSharing || size.levels >= tallest {
			shared, size = append(shared, e), extent{1, 1}
		}
		spelt[e] = size
	}
	return shared
}
