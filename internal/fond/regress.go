package fond

// A regressor finds the fluents whose values in a state account for something.
type regressor struct {
	*task
	explained []int // by gate: the last call of explain that went through it
	calls     int
	before    bitset
}

func newRegressor(t *task) *regressor {
	return &regressor{task: t, explained: make([]int, len(t.gates)), before: t.newMask()}
}

// explain adds to mask fluents that fix the truth value which a conjunction has in s.
func (r *regressor) explain(mask, s bitset, facts ...fact) {
	r.calls++
	r.explainGate(mask, s, gate{inputs: facts})
}

func (r *regressor) explainGate(mask, s bitset, g gate) {
	decisive := none
	for i, f := range g.inputs {
		if s.holds(f) != g.or {
			continue
		}
		if r.gateOf(f) == nil && mask.has(f.atom()) {
			return
		}
		if decisive == none {
			decisive = i
		}
	}
	if decisive != none {
		g.inputs = g.inputs[decisive : decisive+1]
	}
	for _, f := range g.inputs {
		if i := f.atom() - r.firstGate(); i < 0 {
			mask.add(f.atom())
		} else if r.explained[i] != r.calls {
			r.explained[i] = r.calls
			r.explainGate(mask, s, r.gates[i])
		}
	}
}

// regress returns, until the next call, fluents whose values in s fix those
// that the fluents of after have once the outcome has occurred.
func (r *regressor) regress(after, s bitset, o *outcome) bitset {
	before := r.before
	copy(before, after)
	for _, f := range o.facts {
		before.remove(f.atom())
	}
	for _, c := range o.conditional {
		if s.holdsAll(c.when) {
			before.remove(c.fact.atom())
		}
	}
	for _, c := range o.conditional {
		if after.has(c.fact.atom()) {
			r.explain(before, s, c.when...)
		}
	}
	return before
}
