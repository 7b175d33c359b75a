package convert

import (
	"fmt"
	"slices"

	"github.com/holdfast-mc/holdfast/internal/limit"
)

// A stack is the memory that makes every strong-cyclic policy terminate. An action
// that decrements needs one of its numbers on the stack, where none can be
// incremented. Each push uses up a counter, which only a decrement further down resets.
type stack struct {
	*task
	in       map[feature]feature
	index    map[feature][]feature // by number, and by how many lie below it
	depth    []feature
	counters [][]feature // of the pushes at each depth, least bit first
}

// reduce returns the paper's T(Q). Its top counter is left out, since nothing reads it.
func reduce(q *task, opts PDDLOptions, ticker *limit.Ticker) (fond *task, warnings []string, err error) {
	bounded, numbers := classify(q, !opts.Plain)
	if len(numbers) == 0 {
		return q, nil, nil
	}
	setting := func(what string, given, complete int) int {
		if given == 0 || given >= complete {
			return complete
		}
		warnings = append(warnings, fmt.Sprintf("the %s is %d, below the %d that is complete: a policy for the result solves the QNP, but there may be none though the QNP is solvable", what, given, complete))
		return given
	}
	depth := setting("stack depth", opts.Depth, len(numbers))
	bits := setting("number of counter bits", opts.Bits, len(q.Features)+1)
	decrements := 0
	for _, a := range q.Actions {
		decrements += len(a.Decrements)
	}
	// A push clears one counter, and a decrement up to all.
	if depth*bits*(len(numbers)*bits+decrements*depth) > maxLiterals {
		return nil, nil, limit.Exceeded("effects on the stack's counters; lower the stack depth or the counter bits", maxLiterals)
	}
	s := newStack(q, numbers, depth, bits)
	for _, a := range q.Actions {
		if err := ticker.Tick(); err != nil {
			return nil, nil, err
		}
		if bounded.limits(a) {
			s.Add(a.With(nil, s.reset(0)...))
		} else {
			s.addGuarded(a)
		}
	}
	for _, x := range numbers {
		for d := range depth {
			s.addPushAndPop(x, d)
		}
	}
	return s.task, warnings, nil
}

// A numberSet holds numbers that no run decrements forever.
type numberSet map[feature]bool

// limits reports whether a decrements one of the numbers, so that it too occurs finitely often.
func (set numberSet) limits(a action) bool {
	return slices.ContainsFunc(a.Decrements, func(x feature) bool { return set[x] })
}

// classify returns the largest well-ordered set of numbers, in which each is
// incremented only along with a decrement of an earlier one, and the numbers that
// still need the stack. Without simplification these are all.
func classify(q *task, simplify bool) (bounded numberSet, stacked []feature) {
	bounded = numberSet{}
	for {
		raised, lowered := map[feature]bool{}, map[feature]bool{}
		for _, a := range q.Actions {
			if bounded.limits(a) {
				continue
			}
			for _, x := range a.Increments {
				raised[x] = true
			}
			for _, x := range a.Decrements {
				lowered[x] = true
			}
		}
		before := len(bounded)
		stacked = nil
		for i, d := range q.Features {
			switch x := feature(i); {
			case !d.Numeric:
			case !simplify, lowered[x] && raised[x]:
				stacked = append(stacked, x)
			case lowered[x]:
				bounded[x] = true
			}
		}
		if len(bounded) == before {
			return bounded, stacked
		}
	}
}

func newStack(q *task, numbers []feature, depth, bits int) *stack {
	s := &stack{
		task: q.WithoutActions(), counters: make([][]feature, depth),
		in: map[feature]feature{}, index: map[feature][]feature{},
	}
	for d := range depth + 1 {
		s.depth = append(s.depth, s.Declare(declaration{Name: fmt.Sprint("depth_", d), Initially: d == 0}))
	}
	for _, x := range numbers {
		s.in[x] = s.Atom("in_" + s.Features[x].Name)
		for d := range depth {
			s.index[x] = append(s.index[x], s.Atom(fmt.Sprintf("index_%s_%d", s.Features[x].Name, d+1)))
		}
	}
	for d := range depth {
		for bit := range bits {
			s.counters[d] = append(s.counters[d], s.Atom(fmt.Sprintf("counter_%d_bit_%d", d, bit)))
		}
	}
	return s
}

// reset returns the effects that zero the counters from a depth up.
func (s *stack) reset(from int) []literal {
	return cleared(slices.Concat(s.counters[from:]...)...)
}

func (s *stack) addGuarded(a action) {
	for _, y := range a.Increments {
		if in, stacked := s.in[y]; stacked {
			a = a.With(cleared(in))
		}
	}
	if len(a.Decrements) == 0 {
		s.Add(a)
	}
	for _, x := range a.Decrements {
		for below, index := range s.index[x] {
			variant := a.With([]literal{index.Yes()}, s.reset(below+1)...)
			variant.Name = fmt.Sprintf("%s_%s_%d", a.Name, s.Features[x].Name, below+1)
			s.Add(variant)
		}
	}
}

// addPushAndPop adds the actions that put x on a stack of depth d and take it off
// again. There is a push for each length of the carry, to spare conditional effects.
func (s *stack) addPushAndPop(x feature, d int) {
	name, in, index := s.Features[x].Name, s.in[x], s.index[x][d]
	push := step("", []literal{in.No(), s.depth[d].Yes()}, in.Yes(), index.Yes(), s.depth[d].No(), s.depth[d+1].Yes())
	if d+1 < len(s.counters) {
		push = push.With(nil, cleared(s.counters[d+1]...)...)
	}
	for i, bit := range s.counters[d] {
		push.Name = fmt.Sprintf("push_%s_%d_bit_%d", name, d, i)
		s.Add(push.With(cleared(bit), bit.Yes()))
		push = push.With([]literal{bit.Yes()}, bit.No())
	}
	s.Add(step(fmt.Sprintf("pop_%s_%d", name, d+1), []literal{index.Yes(), s.depth[d+1].Yes()},
		in.No(), index.No(), s.depth[d+1].No(), s.depth[d].Yes()))
}
