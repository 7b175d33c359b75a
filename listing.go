package holdfast

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"math"
	"math/bits"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/limit"
)

// A Winner is a state of the region.
type Winner struct {
	State domain.State
	Level int // 0 for the kind Fair

	// Moves is empty in the goal. Elsewhere it holds every move that attains the
	// level, or for the kind Fair the moves of one policy, or those that
	// the shape and the preferences keep.
	Moves []domain.Move
}

// EachWinner visits the states of the region, which must have been asked for,
// until visit returns false. The shapes Deterministic and Lean keep only their own states.
func (s *Solution) EachWinner(ctx context.Context, visit func(Winner) bool) error {
	if s.Region == nil {
		return errors.New("the region was not asked for")
	}
	var failed error
	stopped := s.inner.Listing().EachWinner(ctx, func(state domain.State) bool {
		var w Winner
		w, failed = s.winner(ctx, append(domain.State{}, state...))
		return failed == nil && visit(w)
	})
	return errors.Join(stopped, failed)
}

// EachWinnerInOrder is [Solution.EachWinner] in the order of the states' values, which is the same
// on both backends. It first holds all the states, in a few bits for each fluent.
func (s *Solution) EachWinnerInOrder(ctx context.Context, visit func(Winner) bool) error {
	if s.Region == nil {
		return errors.New("the region was not asked for")
	}
	states := newPackedStates(s.inner.Problem.Fluents)
	err := s.inner.Listing().EachWinner(ctx, func(state domain.State) bool {
		states.add(state)
		return states.count <= limit.ListedStates
	})
	if err != nil {
		return err
	}
	if states.count > limit.ListedStates {
		return limit.Exceeded("states to list", limit.ListedStates)
	}
	for _, i := range states.sorted() {
		w, err := s.winner(ctx, states.at(i))
		if err := cmp.Or(err, limit.Check(ctx)); err != nil || !visit(w) {
			return err
		}
	}
	return nil
}

func (s *Solution) winner(ctx context.Context, state domain.State) (Winner, error) {
	entry, err := s.inner.Listing().Entry(ctx, state)
	if s.Kind == Fair {
		entry.Level = 0
	}
	return Winner{State: state, Level: entry.Level, Moves: entry.Moves}, err
}

// packedStates are records of bytes that compare as their states do.
type packedStates struct {
	least  []domain.Value // of each fluent
	widths []int          // in bits
	size   int            // of a record
	count  int
	data   []byte
}

func newPackedStates(fluents []*domain.Var) *packedStates {
	p, total := &packedStates{}, 0
	for _, v := range fluents {
		least, greatest := v.Type.Lo, v.Type.Hi
		switch {
		case v.Values != nil:
			least, greatest = slices.Min(v.Values), slices.Max(v.Values)
		case v.Type.Kind == domain.Word && (v.Type.Signed || v.Type.Width == 64):
			least, greatest = math.MinInt64>>(64-v.Type.Width), math.MaxInt64>>(64-v.Type.Width)
		case v.Type.Kind == domain.Word:
			least, greatest = 0, domain.Value(v.LastCode())
		}
		width := bits.Len64(uint64(greatest - least))
		p.least, p.widths, total = append(p.least, least), append(p.widths, width), total+width
	}
	p.size = (total + 7) / 8
	return p
}

func (p *packedStates) record(i int32) []byte { return p.data[int(i)*p.size:][:p.size] }

func (p *packedStates) add(s domain.State) {
	p.data = append(p.data, make([]byte, p.size)...)
	record, at := p.record(int32(p.count)), 0
	for i, width := range p.widths {
		for bit := width - 1; bit >= 0; bit-- {
			record[at/8] |= byte(uint64(s[i]-p.least[i])>>bit&1) << (7 - at%8)
			at++
		}
	}
	p.count++
}

func (p *packedStates) at(index int32) domain.State {
	s, record, at := make(domain.State, len(p.widths)), p.record(index), 0
	for i, width := range p.widths {
		for range width {
			s[i] = s[i]<<1 | domain.Value(record[at/8]>>(7-at%8)&1)
			at++
		}
		s[i] += p.least[i]
	}
	return s
}

// sorted returns the indices of the states in ascending order of their values.
func (p *packedStates) sorted() []int32 {
	order := make([]int32, p.count)
	for i := range order {
		order[i] = int32(i)
	}
	slices.SortFunc(order, func(a, b int32) int { return bytes.Compare(p.record(a), p.record(b)) })
	return order
}
