package encode

import (
	"math/bits"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/tuning"
)

// number gives the inputs and fluents of p consecutive numbers, inputs first.
func number(p *domain.Problem, v *domain.Var) int32 {
	if v.IsInput() {
		return int32(v.Index())
	}
	return int32(len(p.Inputs) + v.Index())
}

func width(v *domain.Var) int { return bits.Len64(v.LastCode()) }

// partition divides the variables into blocks, listed by their first declaration.
func partition(p *domain.Problem, options orderOptions) varOrder {
	vars := slices.Concat(p.Inputs, p.Fluents)
	blockOf := make([]*block, len(vars))
	claim := func(members []*domain.Var, interleaved bool) {
		member := &block{Interleaved: interleaved}
		for _, v := range members {
			if i := number(p, v); blockOf[i] == nil {
				blockOf[i] = member
				member.Vars = append(member.Vars, v)
			}
		}
	}
	for _, members := range dataPaths(p, vars, options.Related) {
		claim(members, true)
	}
	for _, members := range options.Groups {
		claim(members, false)
	}
	var blocks varOrder
	for i, v := range vars {
		switch member := blockOf[i]; {
		case member == nil:
			blocks = append(blocks, block{Vars: vars[i : i+1 : i+1]})
		case member.Vars[0] == v:
			blocks = append(blocks, *member)
		}
	}
	if len(blocks) < 2 {
		return blocks
	}
	return blocks.byObject(causalGraph(p, blocks, nil))
}

// dataPaths returns the sets of variables that are worth interleaving.
func dataPaths(p *domain.Problem, vars []*domain.Var, related []*domain.Expr) [][]*domain.Var {
	if !slices.ContainsFunc(vars, func(v *domain.Var) bool { return width(v) >= tuning.NarrowBits }) {
		return nil
	}
	f := flow{problem: p, parent: identity(len(vars)), sources: make(map[*domain.Expr]int32)}
	f.follow(p.Init, p.Goal, p.Legal)
	f.follow(related...)
	for i := range p.Actions {
		a := &p.Actions[i]
		f.follow(a.Pre)
		f.follow(a.Constraints...)
		a.Effect.Walk(func(e *domain.Effect) {
			f.follow(e.Expr)
			if e.Kind == domain.EffectAssign {
				f.join(f.source(e.Fluent.Expr()), f.source(e.Expr))
			}
		})
	}
	sets := make([][]*domain.Var, len(vars))
	for i, v := range vars {
		root := f.find(int32(i))
		sets[root] = append(sets[root], v)
	}
	return slices.DeleteFunc(sets, func(members []*domain.Var) bool { return !worthInterleaving(members) })
}

func worthInterleaving(members []*domain.Var) bool {
	widest := 0
	for _, v := range members {
		widest = max(widest, width(v))
	}
	return len(members) > 1 && (widest >= tuning.WideBits || len(members) <= tuning.MembersPerBit*widest)
}

// A flow is a union-find structure of the wide variables whose values meet.
type flow struct {
	problem *domain.Problem
	parent  []int32
	sources map[*domain.Expr]int32
}

const noSource = -1

func (f *flow) follow(exprs ...*domain.Expr) {
	for _, e := range exprs {
		if e != nil {
			f.source(e)
		}
	}
}

// source joins the variables that meet within e, and returns one of those that
// its value is made from.
func (f *flow) source(e *domain.Expr) int32 {
	if v := e.Var(); v != nil && width(v) >= tuning.NarrowBits {
		return number(f.problem, v)
	}
	if len(e.Args()) == 0 {
		return noSource
	}
	source, ok := f.sources[e]
	if ok {
		return source
	}
	source = noSource
	for i, arg := range e.Args() {
		isDistance := i == 1 && (e.Op() == domain.OpShiftLeft || e.Op() == domain.OpShiftRight)
		if s := f.source(arg); !isDistance {
			source = f.join(source, s)
		}
	}
	if e.Type().Kind == domain.Bool {
		source = noSource
	}
	f.sources[e] = source
	return source
}

func (f *flow) join(u, v int32) int32 {
	if u == noSource || v == noSource {
		return max(u, v)
	}
	f.parent[f.find(v)] = f.find(u)
	return u
}

func (f *flow) find(u int32) int32 {
	for f.parent[u] != u {
		f.parent[u] = f.parent[f.parent[u]]
		u = f.parent[u]
	}
	return u
}
