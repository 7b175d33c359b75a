package encode

import (
	"cmp"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/tuning"
)

// A graph is the causal graph of a problem, with blocks for vertices: an edge
// joins a cause to its effect, or two effects of one cause.
type graph struct {
	edges [][]edge // of each vertex, sorted by their other end

	// influence is the weight with which a vertex is a cause, less that with which it is an effect.
	influence []int64
}

type edge struct{ to, weight int32 }

// A support is the sorted vertices that an expression reads and those whose next values it constrains.
type support struct {
	now, next []int32
	tooWide   bool
}

type graphBuilder struct {
	problem  *domain.Problem
	vertex   []int32 // by the number of a variable
	supports map[*domain.Expr]support
	opened   map[*domain.Expr]bool
	weights  map[[2]int32]int32 // by cause and effect

	changeable int // the vertices that some action changes
}

func causalGraph(p *domain.Problem, blocks varOrder, related []*domain.Expr) *graph {
	b := graphBuilder{
		problem:  p,
		vertex:   make([]int32, len(p.Inputs)+len(p.Fluents)),
		supports: make(map[*domain.Expr]support),
		opened:   make(map[*domain.Expr]bool),
		weights:  make(map[[2]int32]int32),
	}
	for i, member := range blocks {
		for _, v := range member.Vars {
			b.vertex[number(p, v)] = int32(i)
		}
	}
	changeable := make(map[int32]bool)
	for i := range p.Actions {
		for _, v := range p.Actions[i].Changed() {
			changeable[b.vertexOf(v)[0]] = true
		}
	}
	b.changeable = len(changeable)
	for i := range p.Actions {
		b.action(&p.Actions[i])
	}
	for _, e := range append([]*domain.Expr{p.LegalStates(), p.Init}, related...) {
		b.constraint(e, nil)
	}
	return b.finish(len(blocks))
}

func (b *graphBuilder) action(a *domain.Action) {
	var changed []int32
	for _, v := range a.Changed() {
		changed = append(changed, b.vertexOf(v)...)
	}
	changed = sortedSet(changed)
	// A synchronous step changes most of what ever changes, which ties nothing together.
	if len(changed) < b.changeable && len(changed) <= max(b.changeable/2, tuning.NarrowFluents) {
		b.cause(a.Condition(), changed)
		b.connect(changed, changed)
	}
	for _, e := range a.Constraints {
		b.constraint(e, nil)
	}
	a.Effect.Walk(b.effect)
}

func (b *graphBuilder) effect(e *domain.Effect) {
	if e.Expr == nil || e.Expr.Op() == domain.OpConst {
		return
	}
	var changed []int32
	e.Walk(func(part *domain.Effect) {
		if part.Kind == domain.EffectAssign {
			changed = append(changed, b.vertexOf(part.Fluent)...)
		}
	})
	b.cause(e.Expr, sortedSet(changed))
}

func (b *graphBuilder) cause(e *domain.Expr, effects []int32) {
	if s := b.support(e); s.tooWide {
		b.open(e, effects)
	} else {
		b.connect(s.now, effects)
	}
}

// constraint ties the variables of each conjunct of e to the next values in it,
// else to the given effects, else to one another.
func (b *graphBuilder) constraint(e *domain.Expr, effects []int32) {
	switch s := b.support(e); {
	case e.Op() == domain.OpAnd || s.tooWide:
		if len(s.next) > 0 && e.Op() != domain.OpAnd {
			effects = s.next
		}
		b.open(e, effects)
	case len(s.next) > 0:
		b.connect(s.now, s.next)
		b.connect(s.next, s.next)
	case len(effects) > 0:
		b.connect(s.now, effects)
	default:
		b.connect(s.now, s.now)
	}
}

func (b *graphBuilder) open(e *domain.Expr, effects []int32) {
	if !b.opened[e] {
		b.opened[e] = true
		for _, arg := range e.Args() {
			b.constraint(arg, effects)
		}
	}
}

func (b *graphBuilder) vertexOf(v *domain.Var) []int32 {
	i := number(b.problem, v)
	return b.vertex[i : i+1 : i+1]
}

func (b *graphBuilder) support(e *domain.Expr) support {
	switch e.Op() {
	case domain.OpVar:
		return support{now: b.vertexOf(e.Var())}
	case domain.OpNext:
		return support{next: b.vertexOf(e.Var())}
	case domain.OpNot:
		return b.support(e.Args()[0])
	case domain.OpConst:
		return support{}
	}
	s, ok := b.supports[e]
	if ok {
		return s
	}
	for _, arg := range e.Args() {
		part := b.support(arg)
		s.now, s.next = append(s.now, part.now...), append(s.next, part.next...)
		s.tooWide = s.tooWide || part.tooWide
	}
	s.now, s.next = sortedSet(s.now), sortedSet(s.next)
	if s.tooWide || max(len(s.now), len(s.next)) > tuning.MaxSupport {
		s = support{next: s.next[:min(len(s.next), tuning.MaxSupport)], tooWide: true}
	}
	b.supports[e] = s
	return s
}

func sortedSet(vertices []int32) []int32 {
	slices.Sort(vertices)
	return slices.Compact(vertices)
}

// connect joins causes to effects, the more lightly the more there are. Of too
// many pairs it takes an even sample.
func (b *graphBuilder) connect(causes, effects []int32) {
	pairs := len(causes) * len(effects)
	if pairs == 0 {
		return
	}
	weight := int32(max(1, tuning.FullWeight/max(len(causes), len(effects))))
	for i := 0; i < pairs; i += 1 + pairs/tuning.MaxPairs {
		if pair := [2]int32{causes[i%len(causes)], effects[i/len(causes)]}; pair[0] != pair[1] {
			b.weights[pair] = min(tuning.FullWeight, b.weights[pair]+weight)
		}
	}
}

func (b *graphBuilder) finish(vertices int) *graph {
	g := &graph{edges: make([][]edge, vertices), influence: make([]int64, vertices)}
	for pair, weight := range b.weights {
		cause, effect := pair[0], pair[1]
		g.influence[cause] += int64(weight)
		g.influence[effect] -= int64(weight)
		if back, mutual := b.weights[[2]int32{effect, cause}]; !mutual || cause < effect {
			g.edges[cause] = append(g.edges[cause], edge{effect, weight + back})
			g.edges[effect] = append(g.edges[effect], edge{cause, weight + back})
		}
	}
	for _, edges := range g.edges {
		slices.SortFunc(edges, func(e, f edge) int { return cmp.Compare(e.to, f.to) })
	}
	return g
}

func (g *graph) weight(u, v int32) int64 {
	i, ok := slices.BinarySearchFunc(g.edges[u], v, func(e edge, v int32) int { return cmp.Compare(e.to, v) })
	if !ok {
		return 0
	}
	return int64(g.edges[u][i].weight)
}
