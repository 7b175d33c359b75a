package main

import (
	"maps"
	"slices"

	"github.com/holdfast-mc/holdfast/bdd/internal/engine"
)

// recorder is an engine that notes what it is asked, in a fixed order of the variables. Until
// finish, each instruction has a register of its own and lists hold the numbers of variables.
type recorder struct {
	engine.Engine
	tape
	meter *engine.Meter
	// full is called once the engine has taken maxSteps.
	maxSteps int64
	full     func()

	registerOf map[engine.Ref]uint32
	listOf     map[*engine.Binding]uint32
	cubes      map[uint32]bool
}

func newRecorder(config engine.Config, open func(engine.Config) engine.Engine, maxSteps int64, full func()) *recorder {
	r := &recorder{
		tape: tape{registers: 2}, meter: config.Meter, maxSteps: maxSteps, full: full,
		registerOf: map[engine.Ref]uint32{}, listOf: map[*engine.Binding]uint32{}, cubes: map[uint32]bool{},
	}
	roots := config.Roots
	// A collection may give any other reference a new meaning.
	config.Roots = func(yield func(engine.Ref) bool) {
		live := map[engine.Ref]bool{}
		held := slices.Collect(roots)
		for _, f := range held {
			live[f|1] = true
		}
		maps.DeleteFunc(r.registerOf, func(f engine.Ref, _ uint32) bool { return !live[f|1] })
		slices.Values(held)(yield)
	}
	r.Engine = open(config)
	return r
}

func (*recorder) SetAutoReorder(bool) {}
func (*recorder) Reorder()            {}

// Apply leaves out an operation that is given up or unwound.
func (r *recorder) Apply(op engine.Op) (engine.Ref, bool) {
	if r.meter.Steps > r.maxSteps {
		r.full()
	}
	in := instruction{code: uint32(op.Code), f: r.register(op.F), g: r.register(op.G), h: r.register(op.H)}
	result, ok := r.Engine.Apply(op)
	if !ok {
		return result, false
	}
	switch {
	case op.Code == engine.Cube:
		in.h = r.cube(op.Literals...)
	case op.Binding != nil:
		in.h = r.binding(op.Binding)
	}
	r.registerOf[result] = r.emit(in)
	return result, true
}

func (r *recorder) emit(in instruction) uint32 {
	in.result = r.registers
	r.registers++
	r.instructions = append(r.instructions, in)
	return in.result
}

// register returns where f is held. A function that no operation made is built from its branches.
func (r *recorder) register(f engine.Ref) uint32 {
	if f <= engine.True {
		return uint32(f)
	}
	register, ok := r.registerOf[f]
	if !ok {
		v, low, high := r.Branch(f)
		if low <= engine.True && high <= engine.True {
			register = r.emit(instruction{code: uint32(engine.Cube), h: r.cube(engine.Literal{Var: v, Value: high == engine.True})})
		} else {
			register = r.emit(instruction{code: uint32(engine.Ite), f: r.register(r.Literal(v, true)), g: r.register(high), h: r.register(low)})
		}
		r.registerOf[f] = register
	}
	return register
}

func (r *recorder) cube(literals ...engine.Literal) uint32 {
	var list []uint32
	for _, l := range literals {
		word := uint32(l.Var) << 1
		if l.Value {
			word++
		}
		list = append(list, word)
	}
	at := uint32(len(r.lists))
	r.lists, r.cubes[at] = append(r.lists, list), true
	return at
}

func (r *recorder) binding(b *engine.Binding) uint32 {
	at, ok := r.listOf[b]
	if !ok {
		at = uint32(len(r.lists))
		r.listOf[b] = at
		for _, vars := range [][]engine.Var{b.Quantified, b.From, b.To} {
			var list []uint32
			for _, v := range vars {
				list = append(list, uint32(v))
			}
			r.lists = append(r.lists, list)
		}
	}
	return at
}

// finish numbers the variables by level, drops each function after its last use, and reuses its register.
func (r *recorder) finish() *tape {
	levelOf := r.Order().LevelOf
	t := &tape{vars: uint32(len(levelOf)), registers: 2, lists: r.lists}
	for at, list := range t.lists {
		for i, word := range list {
			if r.cubes[uint32(at)] {
				list[i] = levelOf[word>>1]<<1 | word&1
			} else {
				list[i] = levelOf[word]
			}
		}
		if r.cubes[uint32(at)] {
			slices.Sort(list)
		}
	}
	lastUse := make([]int, r.registers)
	for i := range r.instructions {
		for _, register := range r.instructions[i].registers() {
			lastUse[*register] = i
		}
	}
	reused, free := make([]uint32, r.registers), []uint32(nil)
	reused[1] = 1
	for i, in := range r.instructions {
		if len(free) == 0 {
			free = append(free, t.registers)
			t.registers++
		}
		reused[in.result], free = free[len(free)-1], free[:len(free)-1]
		var dead []uint32
		for _, register := range in.registers() {
			if *register > 1 && lastUse[*register] == i && !slices.Contains(dead, reused[*register]) {
				dead = append(dead, reused[*register])
			}
			*register = reused[*register]
		}
		t.instructions = append(t.instructions, in)
		for _, register := range dead {
			t.instructions = append(t.instructions, instruction{code: drop, result: register})
		}
		free = append(free, dead...)
	}
	return t
}

func (in *instruction) registers() []*uint32 {
	if engine.Code(in.code) == engine.Ite {
		return []*uint32{&in.result, &in.f, &in.g, &in.h}
	}
	return []*uint32{&in.result, &in.f, &in.g}
}
