package space

import (
	"cmp"
	"context"
	"encoding/binary"
	"math/big"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/limit"
)

// A Label stands for the moves of one action whose inputs lie in a box. Where a
// system gives a label, all its moves have the same successors, so an input that
// makes no difference is not enumerated. Without inputs a label is one move, and
// equals the index of its action.
type Label uint32

type class struct {
	action int
	inputs []interval
}

// labels numbers the classes of moves. The first labels are the whole actions.
type labels struct {
	actions int
	inputs  []*domain.Var
	listed  [][]domain.Value
	whole   []interval
	classes []class
	byKey   map[string]Label
	key     []byte
}

func (l *labels) label(action int, inputs []interval) Label {
	if slices.Equal(inputs, l.whole) {
		return Label(action)
	}
	l.key = binary.AppendVarint(l.key[:0], int64(action))
	for _, a := range inputs {
		l.key = binary.AppendVarint(binary.AppendVarint(l.key, int64(a.lo)), int64(a.hi))
	}
	label, ok := l.byKey[string(l.key)]
	if !ok {
		label = Label(l.actions + len(l.classes))
		l.byKey[string(l.key)] = label
		l.classes = append(l.classes, class{action, slices.Clone(inputs)})
	}
	return label
}

func (l *labels) class(label Label) class {
	if int(label) < l.actions {
		return class{int(label), l.whole}
	}
	return l.classes[int(label)-l.actions]
}

// Action returns the index of the action of a label.
func (l *labels) Action(label Label) int { return l.class(label).action }

// Move returns one of the moves of a label.
func (l *labels) Move(label Label) domain.Move {
	c := l.class(label)
	m := domain.Move{Action: c.action}
	for i, a := range c.inputs {
		// The first value is the plainest: an act that is not done, a word that is 0.
		first := l.inputs[i].Decode(0)
		if a.meet(point(first)).isEmpty() {
			first = a.lo
		}
		m.Inputs = append(m.Inputs, first)
	}
	return m
}

// Moves returns all the moves of some labels, by action and then by the codes of the inputs.
func (l *labels) Moves(ctx context.Context, of ...Label) ([]domain.Move, error) {
	var moves []domain.Move
	ticker := limit.NewTicker(ctx)
	for _, label := range of {
		c := l.class(label)
		var inputs []domain.Value
		for _, a := range c.inputs {
			inputs = append(inputs, a.lo)
		}
		for more := true; more; more = l.advance(inputs, c.inputs) {
			if err := ticker.Tick(); err != nil {
				return nil, err
			}
			moves = append(moves, domain.Move{Action: c.action, Inputs: slices.Clone(inputs)})
		}
	}
	slices.SortFunc(moves, l.compare)
	return moves, nil
}

// advance steps to the next values in a box, like an odometer, until it wraps round.
func (l *labels) advance(inputs []domain.Value, box []interval) bool {
	for i, a := range box {
		if inputs[i] == a.hi {
			inputs[i] = a.lo
			continue
		}
		inputs[i]++
		if l.listed[i] != nil {
			inputs[i] = valuesWithin(l.listed[i], interval{inputs[i], a.hi})[0]
		}
		return true
	}
	return false
}

func (l *labels) compare(a, b domain.Move) int {
	order := cmp.Compare(a.Action, b.Action)
	for i, v := range l.inputs {
		x, _ := v.Code(a.Inputs[i])
		y, _ := v.Code(b.Inputs[i])
		order = cmp.Or(order, cmp.Compare(x, y))
	}
	return order
}

// Size returns the number of moves of a label.
func (l *labels) Size(label Label) *big.Int {
	size := big.NewInt(1)
	for i, a := range l.class(label).inputs {
		last := uint64(a.hi - a.lo)
		if l.listed[i] != nil {
			last = uint64(len(valuesWithin(l.listed[i], a)) - 1)
		}
		size.Add(size, new(big.Int).Mul(size, new(big.Int).SetUint64(last)))
	}
	return size
}
