package kernel

import (
	"cmp"
	"slices"

	"github.com/holdfast-mc/holdfast/bdd/internal/engine"
)

func (k *Kernel) or(f, g ref) ref { return k.and(f^1, g^1) ^ 1 }

func (k *Kernel) and(f, g ref) ref {
	f, g = min(f, g), max(f, g)
	switch {
	case f == zero || f^g == 1:
		return zero
	case f == one || f == g:
		return g
	}
	q := key{f, g, tagAnd}
	// The nodes are read before the cache is asked, so that the three misses overlap.
	fLevel, f0, f1 := k.open(f)
	gLevel, g0, g1 := k.open(g)
	if e := k.entry(q); e.key == q {
		return e.result
	}
	k.step()
	if fLevel > gLevel {
		f0, f1 = f, f
	}
	if gLevel > fLevel {
		g0, g1 = g, g
	}
	low, high := k.and(f0, g0), k.and(f1, g1)
	switch {
	case low == f0 && high == f1:
		return k.remember(q, f)
	case low == g0 && high == g1:
		return k.remember(q, g)
	}
	return k.remember(q, k.node(min(fLevel, gLevel), low, high))
}

func (k *Kernel) xor(f, g ref) ref {
	sign := (f ^ g) & 1
	f, g = min(f, g)&^1, max(f, g)&^1
	switch f {
	case g:
		return sign
	case zero:
		return g ^ sign
	}
	q := key{f, g, tagXor}
	if e := k.entry(q); e.key == q {
		return e.result ^ sign
	}
	k.step()
	level := min(k.level(f), k.level(g))
	f0, f1 := k.cofactors(f, level)
	g0, g1 := k.cofactors(g, level)
	return k.remember(q, k.node(level, k.xor(f0, g0), k.xor(f1, g1))) ^ sign
}

func (k *Kernel) ite(f, g, h ref) ref {
	if f&1 != 0 {
		f, g, h = f^1, h, g
	}
	switch {
	case f == zero || g == h:
		return h
	case g == one || g == f:
		return k.or(f, h)
	case g == zero || g == f^1:
		return k.and(f^1, h)
	case h == zero || h == f:
		return k.and(f, g)
	case h == one || h == f^1:
		return k.or(f^1, g)
	case g == h^1:
		return k.xor(f, h)
	}
	sign := h & 1
	g, h = g^sign, h^sign
	q := key{f, g, h}
	if e := k.entry(q); e.key == q {
		return e.result ^ sign
	}
	k.step()
	level := min(k.level(f), k.level(g), k.level(h))
	f0, f1 := k.cofactors(f, level)
	g0, g1 := k.cofactors(g, level)
	h0, h1 := k.cofactors(h, level)
	return k.remember(q, k.node(level, k.ite(f0, g0, h0), k.ite(f1, g1, h1))) ^ sign
}

// intersects returns one if f and g share a model, and zero if not. It makes no node.
func (k *Kernel) intersects(f, g ref) ref {
	f, g = min(f, g), max(f, g)
	switch {
	case f == zero || f^g == 1:
		return zero
	case f == one || f == g:
		return one
	}
	q := key{f, g, tagIntersects}
	if e := k.entry(q); e.key == q {
		return e.result
	}
	k.step()
	level := min(k.level(f), k.level(g))
	f0, f1 := k.cofactors(f, level)
	g0, g1 := k.cofactors(g, level)
	if k.intersects(f0, g0) == one {
		return k.remember(q, one)
	}
	return k.remember(q, k.intersects(f1, g1))
}

// restrict is Coudert and Madre's operator: it agrees with f wherever care holds.
func (k *Kernel) restrict(f, care ref) ref {
	switch {
	case care <= one || f <= one:
		return f
	case f|1 == care|1:
		return f ^ care ^ 1
	}
	sign := f & 1
	f ^= sign
	q := key{f, care, tagRestrict}
	if e := k.entry(q); e.key == q {
		return e.result ^ sign
	}
	k.step()
	level, f0, f1 := k.open(f)
	top := min(level, k.level(care))
	c0, c1 := k.cofactors(care, top)
	var result ref
	switch {
	case top < level:
		result = k.restrict(f, k.or(c0, c1))
	case c0 == zero:
		result = k.restrict(f1, c1)
	case c1 == zero:
		result = k.restrict(f0, c0)
	default:
		result = k.node(level, k.restrict(f0, c0), k.restrict(f1, c1))
	}
	return k.remember(q, result) ^ sign
}

// cube conjoins literals from the bottom up. It reorders its argument.
func (k *Kernel) cube(literals []engine.Literal) ref {
	levelOf := k.order.LevelOf
	slices.SortFunc(literals, func(a, b engine.Literal) int { return cmp.Compare(levelOf[b.Var], levelOf[a.Var]) })
	k.meter.Steps += int64(len(literals))
	result := one
	for i, l := range literals {
		switch {
		case i > 0 && literals[i-1].Var == l.Var:
			if literals[i-1] != l {
				return zero
			}
		case l.Value:
			result = k.node(levelOf[l.Var], zero, result)
		default:
			result = k.node(levelOf[l.Var], result, zero)
		}
	}
	return result
}
