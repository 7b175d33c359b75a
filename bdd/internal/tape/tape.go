package main

import (
	"encoding/binary"
	"errors"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/bdd/internal/engine"
)

// A tape is a straight-line program over registers that hold functions. Registers 0 and 1 hold
// false and true, and a variable's number is its level. The file is little-endian 32-bit words:
// the counts of variables, registers and lists, each list with its length first, then the
// instructions. bench/cudd/replay.c reads the same.
type tape struct {
	vars, registers uint32
	lists           [][]uint32
	instructions    []instruction
}

// An instruction has an engine.Code and the register for its result. For Ite, h is a register.
// For an operation with a binding, lists h to h+2 are its quantified, from and to variables. For
// Cube, list h has each variable doubled, plus its value.
type instruction struct{ code, result, f, g, h uint32 }

const (
	// drop is the code that empties the result register.
	drop = 15
	// One result in sampleInterval enters the digest with a model, the others only as constant or not.
	sampleInterval = 16
)

func (t *tape) encode() (data []byte) {
	put := func(words ...uint32) {
		for _, w := range words {
			data = binary.LittleEndian.AppendUint32(data, w)
		}
	}
	put(t.vars, t.registers, uint32(len(t.lists)))
	for _, list := range t.lists {
		put(uint32(len(list)))
		put(list...)
	}
	for _, in := range t.instructions {
		put(in.code, in.result, in.f, in.g, in.h)
	}
	return data
}

func decode(data []byte) (*tape, error) {
	whole := true
	next := func() (w uint32) {
		whole = whole && len(data) >= 4
		if whole {
			w, data = binary.LittleEndian.Uint32(data), data[4:]
		}
		return w
	}
	t := &tape{vars: next(), registers: next()}
	for lists := next(); whole && lists > 0; lists-- {
		var list []uint32
		for length := next(); whole && length > 0; length-- {
			list = append(list, next())
		}
		t.lists = append(t.lists, list)
	}
	t.instructions = make([]instruction, 0, len(data)/20)
	for whole && len(data) > 0 {
		t.instructions = append(t.instructions, instruction{next(), next(), next(), next(), next()})
	}
	if !whole {
		return nil, errors.New("the tape is cut short")
	}
	return t, nil
}

// player holds the registers, and each binding in the form that its operations need.
type player struct {
	*tape
	m         *bdd.Manager
	held      []bdd.BDD
	sets      map[uint32]bdd.VarSet
	renamings map[uint32]bdd.Renaming
	frames    map[uint32]bdd.Frame
}

// play runs the tape on a new manager, and returns a digest of the results that depends only on
// what functions they are.
func (t *tape) play(m *bdd.Manager) (digest uint64) {
	m.NewVars(int(t.vars))
	p := player{t, m, make([]bdd.BDD, t.registers), map[uint32]bdd.VarSet{}, map[uint32]bdd.Renaming{}, map[uint32]bdd.Frame{}}
	p.held[0], p.held[1] = m.False(), m.True()
	mix := func(word int) { digest = (digest ^ uint64(word)) * 0x100000001b3 }
	for i, in := range t.instructions {
		if in.code == drop {
			p.held[in.result] = bdd.BDD{}
			continue
		}
		f := p.compute(in)
		p.held[in.result] = f
		switch {
		case f.IsFalse():
			mix(1)
		case f.IsTrue():
			mix(2)
		case i%sampleInterval == 0:
			values, _ := f.Pick()
			for v, value := range values {
				if value {
					mix(v + 4)
				}
			}
		default:
			mix(3)
		}
	}
	return digest
}

func (p *player) compute(in instruction) bdd.BDD {
	m, f, g := p.m, p.held[in.f], p.held[in.g]
	set := func() bdd.VarSet { return m.Set(p.variables(in.h)...) }
	renaming := func() bdd.Renaming { return m.Renaming(p.variables(in.h+1), p.variables(in.h+2)) }
	frame := func() bdd.Frame { return m.Frame(p.variables(in.h+1), p.variables(in.h+2), set()) }
	switch engine.Code(in.code) {
	case engine.Not:
		return f.Not()
	case engine.And:
		return f.And(g)
	case engine.Or:
		return f.Or(g)
	case engine.Diff:
		return f.Diff(g)
	case engine.Xor:
		return f.Xor(g)
	case engine.Ite:
		return f.Ite(g, p.held[in.h])
	case engine.Intersects:
		return m.Const(f.Intersects(g))
	case engine.Subset:
		return m.Const(f.SubsetOf(g))
	case engine.Restrict:
		return f.Restrict(g)
	case engine.AndExists:
		return f.AndExists(g, once(p.sets, in.h, set))
	case engine.Rename:
		return f.Rename(once(p.renamings, in.h, renaming))
	case engine.Image:
		return f.Image(g, once(p.frames, in.h, frame))
	case engine.Preimage:
		return f.Preimage(g, once(p.frames, in.h, frame))
	case engine.Cube:
		var literals []bdd.Literal
		for _, l := range p.lists[in.h] {
			literals = append(literals, bdd.Literal{Var: bdd.Var(l >> 1), Value: l&1 == 1})
		}
		return m.Cube(literals...)
	}
	panic("replay: unknown instruction")
}

func (t *tape) variables(list uint32) (vars []bdd.Var) {
	for _, v := range t.lists[list] {
		vars = append(vars, bdd.Var(v))
	}
	return vars
}

func once[T bdd.VarSet | bdd.Renaming | bdd.Frame](made map[uint32]T, list uint32, build func() T) T {
	value, ok := made[list]
	if !ok {
		value = build()
		made[list] = value
	}
	return value
}
