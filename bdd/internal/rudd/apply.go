package rudd

import (
	"slices"
	"sync"

	lib "github.com/dalzilio/rudd"

	"github.com/holdfast-mc/holdfast/bdd/internal/engine"
)

// Apply implements engine.Engine. It never gives up on a budget of nodes.
func (e *Engine) Apply(op engine.Op) (engine.Ref, bool) {
	e.config.Meter.Check()
	result := e.compute(op)
	e.config.Meter.Charge(1 + e.account())
	if e.stats.Nodes >= e.collectAt || e.overLimit() {
		e.move(e.live(op.F, op.G, op.H, result))
		if e.overLimit() {
			panic(engine.Abort{Cause: engine.ErrMemory})
		}
	}
	return result, true
}

func (e *Engine) compute(op engine.Op) engine.Ref {
	f, g, b := e.node(op.F), e.node(op.G), op.Binding
	switch op.Code {
	case engine.Not:
		return e.ref(e.lib.Not(f))
	case engine.And:
		return e.ref(e.lib.Apply(f, g, lib.OPand))
	case engine.Or:
		return e.ref(e.lib.Apply(f, g, lib.OPor))
	case engine.Diff:
		// The library's OPdiff gives wrong results; OPless is the same with the operands exchanged.
		return e.ref(e.lib.Apply(g, f, lib.OPless))
	case engine.Xor:
		return e.ref(e.lib.Apply(f, g, lib.OPxor))
	case engine.Ite:
		return e.ref(e.lib.Ite(f, g, e.node(op.H)))
	case engine.Intersects:
		return constant(e.ref(e.lib.Apply(f, g, lib.OPand)) != engine.False)
	case engine.Subset:
		return constant(e.ref(e.lib.Imp(f, g)) == engine.True)
	case engine.Restrict:
		return e.restrict(op.F, op.G, map[[2]engine.Ref]engine.Ref{})
	case engine.AndExists:
		return e.product(op.F, op.G, b.Quantified)
	case engine.Rename:
		return e.rename(op.F, replacement{b, false})
	case engine.Image:
		return e.rename(e.product(op.F, op.G, slices.Concat(b.Quantified, b.From)), replacement{b, true})
	case engine.Preimage:
		return e.product(e.rename(op.F, replacement{b, false}), op.G, slices.Concat(b.Quantified, b.To))
	case engine.Cube:
		return e.cube(op.Literals)
	}
	panic("rudd: unknown operation")
}

func constant(value bool) engine.Ref {
	if value {
		return engine.True
	}
	return engine.False
}

func (e *Engine) level(v engine.Var) int { return int(e.order.LevelOf[v]) }

func (e *Engine) ite(v engine.Var, high, low engine.Ref) engine.Ref {
	e.config.Meter.Charge(1)
	return e.ref(e.lib.Ite(e.lib.Ithvar(e.level(v)), e.node(high), e.node(low)))
}

func (e *Engine) cube(literals []engine.Literal) engine.Ref {
	slices.SortFunc(literals, func(a, b engine.Literal) int { return e.level(b.Var) - e.level(a.Var) })
	cube := e.lib.True()
	for _, l := range literals {
		cube = e.pin(e.lib.Apply(e.node(e.Literal(l.Var, l.Value)), cube, lib.OPand))
	}
	return e.ref(cube)
}

func (e *Engine) product(f, g engine.Ref, vars []engine.Var) engine.Ref {
	literals := make([]engine.Literal, len(vars))
	for i, v := range vars {
		literals[i] = engine.Literal{Var: v, Value: true}
	}
	return e.ref(e.lib.AndExist(e.node(e.cube(literals)), e.node(f), e.node(g)))
}

// restrict is Coudert and Madre's operator, which the library lacks.
func (e *Engine) restrict(f, care engine.Ref, known map[[2]engine.Ref]engine.Ref) engine.Ref {
	if f <= engine.True || care <= engine.True {
		return f
	}
	result, ok := known[[2]engine.Ref{f, care}]
	if ok {
		return result
	}
	v, f0, f1 := e.Branch(f)
	w, c0, c1 := e.Branch(care)
	if e.level(w) > e.level(v) {
		c0, c1 = care, care
	}
	switch {
	case e.level(w) < e.level(v):
		result = e.restrict(f, e.compute(engine.Op{Code: engine.Or, F: c0, G: c1}), known)
	case c0 == engine.False:
		result = e.restrict(f1, c1, known)
	case c1 == engine.False:
		result = e.restrict(f0, c0, known)
	default:
		result = e.ite(v, e.restrict(f1, c1, known), e.restrict(f0, c0, known))
	}
	known[[2]engine.Ref{f, care}] = result
	return result
}

// replacement is the renaming of a binding, or its inverse.
type replacement struct {
	binding  *engine.Binding
	backward bool
}

func (e *Engine) rename(f engine.Ref, r replacement) engine.Ref {
	from, to := r.binding.From, r.binding.To
	if r.backward {
		from, to = to, from
	}
	// An image has lost the variables that it is renamed to. Any other function may have them.
	if replacer := e.replacer(r, from, to); replacer != nil && (r.backward || !e.mentions(f, to)) {
		return e.ref(e.lib.Replace(e.node(f), replacer))
	}
	renamed := map[engine.Ref]engine.Ref{engine.False: engine.False, engine.True: engine.True}
	e.walk([]engine.Ref{f}, func(g engine.Ref) {
		v, low, high := e.Branch(g)
		if i := slices.Index(from, v); i >= 0 {
			v = to[i]
		}
		renamed[g] = e.ite(v, renamed[high], renamed[low])
	})
	return renamed[f]
}

func (e *Engine) mentions(f engine.Ref, vars []engine.Var) bool {
	support := make([]bool, len(e.literals))
	e.Measure([]engine.Ref{f}, support)
	return slices.ContainsFunc(vars, func(v engine.Var) bool { return support[v] })
}

// replacerNumbers guards the counter, shared by all instances, from which the library numbers replacers.
var replacerNumbers sync.Mutex

// replacer returns the library's form of a renaming, or nil unless each variable moves to a level
// next to its own: the library refuses some others, and takes exponential time on the rest.
func (e *Engine) replacer(r replacement, from, to []engine.Var) lib.Replacer {
	if replacer, known := e.replacers[r]; known {
		return replacer
	}
	var old, fresh []int
	for i := range from {
		a, b := e.level(from[i]), e.level(to[i])
		if max(a-b, b-a) != 1 {
			return nil
		}
		old, fresh = append(old, a), append(fresh, b)
	}
	replacerNumbers.Lock()
	defer replacerNumbers.Unlock()
	if replacer, err := e.lib.NewReplacer(old, fresh); err == nil {
		e.replacers[r] = replacer
	}
	return e.replacers[r]
}
