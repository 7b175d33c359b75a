package sift

import (
	"cmp"
	"slices"

	"github.com/holdfast-mc/holdfast/bdd/internal/engine"
	"github.com/holdfast-mc/holdfast/internal/tuning"
)

// Pass says what one round of sifting may do.
type Pass struct {
	// Tied[v] holds if v must stay directly below the variable above it.
	Tied []bool
	// Settled[v] holds if the block that begins with v is to be left out. The pass sets it for
	// each block that it sifts, so that the next can go on where this one stopped.
	Settled []bool
	// Affordable is asked before each block, with the steps taken and the present size.
	Affordable func(steps int64, size int) bool
	// MaxNodes bounds the nodes held at any moment.
	MaxNodes int
	// Poll is called often, and may panic to abandon the diagram.
	Poll func()
}

// Sift moves each block, the widest first, to the level at which the diagram is smallest. It
// returns the steps taken, each about one visit of a node, and whether it came to every block.
func (d *Diagram) Sift(pass Pass) (steps int64, complete bool) {
	s := sifter{Diagram: d, Pass: pass}
	s.save()
	marks := make([]uint64, len(d.VarAt))
	for batch := range slices.Chunk(s.blocks(), 64) {
		clear(marks)
		for i, block := range batch {
			for _, v := range block {
				marks[v] = 1 << i
			}
		}
		s.interacting = d.interactions(marks)
		s.steps += int64(d.Size)
		for i, block := range batch {
			if !pass.Affordable(s.steps, d.Size) {
				return s.steps, false
			}
			s.block, s.column = block, 1<<i
			s.place()
			pass.Settled[block[0]] = true
		}
	}
	return s.steps, true
}

type sifter struct {
	*Diagram
	Pass
	swapper
	steps int64

	// block is being sifted and begins at level top. It shares a root with the variables that have
	// the bit column in interacting; it passes the others without touching a node.
	block       []engine.Var
	top         int
	column      uint64
	interacting []uint64

	// checkpoint is an earlier state, to return to by a copy where that is cheaper than by swaps.
	// It is current if it has the order in which the present block set out.
	checkpoint Diagram
	current    bool
	// lastTrip is the number of steps that the search for a block's level last took.
	lastTrip int64
}

// position is a level for the top of the block, with the diagram's size there.
type position struct{ top, size int }

// blocks returns the groups and lone variables that are worth sifting, the widest first.
func (s *sifter) blocks() (blocks [][]engine.Var) {
	order := slices.Clone(s.VarAt)
	for len(order) > 0 {
		n := 1
		for n < len(order) && s.Tied[order[n]] {
			n++
		}
		// A block with one node for each variable occurs in nothing but its literals.
		if block := order[:n]; !s.Settled[block[0]] && s.width(block) > n {
			blocks = append(blocks, block)
		}
		order = order[n:]
	}
	slices.SortStableFunc(blocks, func(a, b []engine.Var) int { return cmp.Compare(s.width(b), s.width(a)) })
	return blocks
}

// place sifts one block.
func (s *sifter) place() {
	if !s.current && s.lastTrip > 2*s.copyCost() {
		s.save()
	}
	s.top = slices.Index(s.VarAt, s.block[0])
	s.steps += int64(len(s.VarAt) / tuning.NodesPerCopyStep)
	start, before := s.top, s.steps
	best := position{start, s.Size}
	for _, direction := range [2]int{+1, -1} {
		departure := s.steps
		fits := s.explore(direction, &best)
		target := start
		if direction < 0 {
			target = best.top
		}
		if !fits || !s.travel(start, target, s.steps-departure) {
			s.restore()
			return
		}
	}
	s.lastTrip = s.steps - before
	s.current = s.current && best.top == start
}

// explore moves the block in one direction for as long as a smaller diagram may lie ahead, and
// reports false if it ran out of room.
func (s *sifter) explore(direction int, best *position) bool {
	ahead := s.VarAt[:s.top]
	if direction > 0 {
		ahead = s.VarAt[s.top+len(s.block):]
	}
	// Only the levels ahead that interact with the block, and its own, can shrink.
	shrinkable := 0
	for _, v := range ahead {
		shrinkable += s.interactingWidth(v)
	}
	s.steps += int64(len(ahead) / tuning.NodesPerCopyStep)
	for range ahead {
		shrinkable -= s.interactingWidth(s.neighbour(direction))
		if !s.cross(direction) {
			return false
		}
		if s.Tied[s.below()] {
			if s.Size > best.size+best.size/tuning.InnerGrowthLimit {
				break
			}
			continue
		}
		if s.Size < best.size {
			*best = position{s.top, s.Size}
		}
		if shrinkable == 0 || s.Size > best.size+best.size/tuning.GrowthLimit || s.lowerBound(shrinkable) >= best.size {
			break
		}
	}
	return true
}

// lowerBound estimates the least size that the block can reach by going on. A level that one
// variable sinks past loses at most half its nodes (Drechsler and Günther); the same is assumed of
// rising, and of each pair of variables in a block.
func (s *sifter) lowerBound(shrinkable int) int {
	return s.Size - s.width(s.block) - shrinkable + shrinkable>>((len(s.block)+1)/2)
}

func (s *sifter) interactingWidth(v engine.Var) int {
	if s.interacting[v]&s.column == 0 {
		return 0
	}
	return len(s.labelled[v])
}

// neighbour returns the variable that the block would cross next.
func (s *sifter) neighbour(direction int) engine.Var {
	if direction > 0 {
		return s.VarAt[s.top+len(s.block)]
	}
	return s.VarAt[s.top-1]
}

// below returns the variable under a block that has just moved, which is tied if and only if the
// block splits a group. At the bottom it returns the block's own first variable, which is not tied.
func (s *sifter) below() engine.Var {
	if end := s.top + len(s.block); end < len(s.VarAt) {
		return s.VarAt[end]
	}
	return s.block[0]
}

// cross moves the block past one variable, and reports false if it ran out of room, which leaves
// the diagram in disorder.
func (s *sifter) cross(direction int) bool {
	other := s.neighbour(direction)
	s.steps++
	if s.interacting[other]&s.column != 0 {
		s.Poll()
		for i := range s.block {
			x, y := other, s.block[i]
			if direction > 0 {
				x, y = s.block[len(s.block)-1-i], other
			}
			if s.Size+2*len(s.labelled[x]) > s.MaxNodes {
				return false
			}
			s.steps += int64(tuning.SwapOverhead + s.swap(s.Diagram, x, y))
		}
	}
	if direction > 0 {
		s.VarAt[s.top] = other
	} else {
		s.VarAt[s.top+len(s.block)-1] = other
	}
	s.top += direction
	copy(s.VarAt[s.top:], s.block)
	return true
}

// travel takes the block to a level, after a trip from start of the given cost, and reports false
// if it ran out of room.
func (s *sifter) travel(start, target int, trip int64) bool {
	distance := func(a, b int) int64 { return int64(max(a-b, b-a)) }
	saved := distance(s.top, target) - distance(start, target)
	if s.current && saved*trip > distance(s.top, start)*s.copyCost() {
		s.restore()
		s.top = start
	}
	for s.top != target {
		if !s.cross(cmp.Compare(target, s.top)) {
			return false
		}
	}
	return true
}

func (s *sifter) copyCost() int64 {
	return int64(len(s.Nodes)/tuning.NodesPerCopyStep + 2*len(s.VarAt))
}

func (s *sifter) save() {
	s.checkpoint.copyFrom(s.Diagram)
	s.current = true
	s.steps += s.copyCost()
}

func (s *sifter) restore() {
	s.copyFrom(&s.checkpoint)
	s.current = true
	s.steps += s.copyCost()
}
