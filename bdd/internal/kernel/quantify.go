package kernel

// product conjoins f and g, quantifies the loaded levels and moves the others to their targets,
// which must preserve their order.
func (k *Kernel) product(f, g ref) ref {
	f, g = min(f, g), max(f, g)
	switch {
	case f == zero || f^g == 1:
		return zero
	case f == one || f == g:
		return k.project(g)
	}
	fLevel, f0, f1 := k.open(f)
	gLevel, g0, g1 := k.open(g)
	level := min(fLevel, gLevel)
	if level >= k.end {
		return k.and(f, g)
	}
	q := key{f, g, k.tag}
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
	low := k.product(f0, g0)
	if target := k.target[level]; target != quantified {
		return k.remember(q, k.node(target, low, k.product(f1, g1)))
	}
	if low == one {
		return k.remember(q, one)
	}
	return k.remember(q, k.or(low, k.product(f1, g1)))
}

// project is product with one operand.
func (k *Kernel) project(f ref) ref {
	level, f0, f1 := k.open(f)
	if level >= k.end {
		return f
	}
	q := key{f, zero, k.tag}
	if e := k.entry(q); e.key == q {
		return e.result
	}
	k.step()
	target := k.target[level]
	if target == quantified && f1 == one {
		return one
	}
	low := k.project(f0)
	switch {
	case target != quantified:
		high := k.project(f1)
		if target == level && low == f0 && high == f1 {
			return k.remember(q, f)
		}
		return k.remember(q, k.node(target, low, high))
	case low == one:
		return k.remember(q, one)
	}
	return k.remember(q, k.or(low, k.project(f1)))
}

// preimage is product with the shifted levels of states read one level lower.
func (k *Kernel) preimage(states, relation ref) ref {
	if states == zero || relation == zero {
		return zero
	}
	sLevel, s0, s1 := k.open(states)
	rLevel, r0, r1 := k.open(relation)
	if min(sLevel, rLevel) >= k.end {
		return k.and(states, relation)
	}
	q := key{states, relation, k.tag}
	if e := k.entry(q); e.key == q {
		return e.result
	}
	k.step()
	if sLevel < k.end && k.shifted[sLevel] {
		// States that also mention the lower level see one variable in both places.
		sLevel++
		s0, _ = k.cofactors(s0, sLevel)
		_, s1 = k.cofactors(s1, sLevel)
	}
	if sLevel > rLevel {
		s0, s1 = states, states
	}
	if rLevel > sLevel {
		r0, r1 = relation, relation
	}
	level := min(sLevel, rLevel)
	low := k.preimage(s0, r0)
	if k.target[level] != quantified {
		high := k.preimage(s1, r1)
		if level == sLevel && low == s0 && high == s1 {
			return k.remember(q, states)
		}
		return k.remember(q, k.node(level, low, high))
	}
	if low == one {
		return k.remember(q, one)
	}
	return k.remember(q, k.or(low, k.preimage(s1, r1)))
}

// rename moves the loaded levels to their targets, in any order.
func (k *Kernel) rename(f ref) ref {
	sign := f & 1
	level, f0, f1 := k.open(f ^ sign)
	if level >= k.end {
		return f
	}
	q := key{f ^ sign, one, k.tag}
	if e := k.entry(q); e.key == q {
		return e.result ^ sign
	}
	k.step()
	low, high, target := k.rename(f0), k.rename(f1), k.target[level]
	if target < min(k.level(low), k.level(high)) {
		return k.remember(q, k.node(target, low, high)) ^ sign
	}
	return k.remember(q, k.ite(k.literals[k.order.VarAt[target]], high, low)) ^ sign
}
