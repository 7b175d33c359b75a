package space

import (
	"context"
	"math/bits"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/limit"
)

// An index finds the actions whose preconditions may hold in a state. Each
// action is filed under one literal that it requires, if it requires any.
type index struct {
	unfiled []int

	// Atoms are found by scanning the bits that are set, so false ones cost nothing.
	atoms  Packed
	byAtom [][]int // by the position of the bit

	others []valueIndex
}

type valueIndex struct {
	*field
	byCode map[uint64][]int
}

type key struct {
	*field
	code uint64
}

// keys returns the literals of a precondition but the negated atoms, which most states satisfy.
func (l *layout) keys(a *domain.Action) []key {
	var keys []key
	for _, e := range a.Condition().Conjuncts() {
		if f, code, ok := l.literal(e); ok && (f.Type.Kind != domain.Bool || code == 1) {
			keys = append(keys, key{f, code})
		}
	}
	return keys
}

func newIndex(ctx context.Context, l *layout, actions []domain.Action) (*index, error) {
	keys, demand, ticker := make([][]key, len(actions)), make(map[key]int), limit.NewTicker(ctx)
	for i := range actions {
		if err := ticker.Tick(); err != nil {
			return nil, err
		}
		keys[i] = l.keys(&actions[i])
		for _, k := range keys[i] {
			demand[k]++
		}
	}
	x := &index{atoms: make(Packed, l.width), byAtom: make([][]int, 64*l.width)}
	byField := make(map[*field]map[uint64][]int)
	for i := range actions {
		if len(keys[i]) == 0 {
			x.unfiled = append(x.unfiled, i)
			continue
		}
		k := slices.MinFunc(keys[i], func(a, b key) int { return demand[a] - demand[b] })
		if k.Type.Kind == domain.Bool {
			bit := 64*k.word + int(k.shift)
			x.atoms[k.word] |= k.mask
			x.byAtom[bit] = append(x.byAtom[bit], i)
			continue
		}
		if byField[k.field] == nil {
			byField[k.field] = make(map[uint64][]int)
			x.others = append(x.others, valueIndex{k.field, byField[k.field]})
		}
		byField[k.field][k.code] = append(byField[k.field][k.code], i)
	}
	return x, nil
}

// candidates appends to found, in no order, the actions that are not ruled out in s.
func (x *index) candidates(s Packed, found []int) []int {
	found = append(found, x.unfiled...)
	for i, word := range s {
		for word &= x.atoms[i]; word != 0; word &= word - 1 {
			found = append(found, x.byAtom[64*i+bits.TrailingZeros64(word)]...)
		}
	}
	for _, other := range x.others {
		found = append(found, other.byCode[other.code(s)]...)
	}
	return found
}
