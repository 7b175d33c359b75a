package space

import (
	"cmp"
	"context"
	"errors"
	"math/big"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/progress"
	"github.com/holdfast-mc/holdfast/internal/tuning"
)

// A Scope says where a search starts and which moves it follows.
type Scope struct {
	// The roots are the given states, in order, and then the legal states that
	// satisfy From, unless it is nil.
	Roots []domain.State
	From  *domain.Expr

	// Actions, if set, lists the actions to try in a state, which is a leaf if there
	// are none. It is called once for each state, in order of their IDs.
	Actions func(domain.State) []int

	// Keep, if set, returns the test that the moves of a state must pass. One move
	// stands for its whole label, so the system must observe what the test reads.
	Keep func(domain.State) func(domain.Move) bool
}

// Explore builds the graph of the states that are reachable within a scope.
func Explore(ctx context.Context, system *System, scope Scope) (*Graph, error) {
	e := explorer{Scope: scope, Graph: &Graph{
		System: system, States: NewTable(system.width), layers: []int{0}, firstMove: []MoveID{0}, firstEdge: []uint32{0},
	}}
	if err := e.addRoots(ctx); err != nil {
		return nil, err
	}
	for s, reported := 0, -tuning.ReportEvery; s < e.Len(); {
		end := e.Len()
		e.layers = append(e.layers, end)
		for s < end {
			if s-reported >= tuning.ReportEvery {
				reported = s
				progress.Report(ctx, progress.Event{Phase: "reachability", Iteration: e.Diameter(), States: big.NewInt(int64(e.Len()))})
			}
			expanded, err := e.expandBatch(ctx, s, min(end, s+tuning.BatchStates))
			if err != nil {
				return nil, err
			}
			s += expanded
		}
	}
	return e.Graph, nil
}

type explorer struct {
	Scope
	*Graph
	batch steps
}

func (e *explorer) addRoots(ctx context.Context) (err error) {
	for _, root := range e.Scope.Roots {
		packed := e.System.Pack(root)
		if packed == nil || !e.System.isLegal(packed) {
			return errors.New("a search cannot start in a state that is not legal")
		}
		if _, _, err := e.States.Add(ctx, packed); err != nil {
			return err
		}
	}
	if e.From == nil {
		return nil
	}
	stopped := e.System.EachState(ctx, e.From, func(s Packed) bool {
		_, _, err = e.States.Add(ctx, s)
		return err == nil
	})
	return cmp.Or(stopped, err)
}

// expandBatch expands some of the states from first up to end, and returns how many.
func (e *explorer) expandBatch(ctx context.Context, first, end int) (int, error) {
	b, width := &e.batch, e.System.width
	b.labels, b.ends, b.words = b.labels[:0], b.ends[:0], b.words[:0]
	if err := cmp.Or(limit.Check(ctx), Grow(ctx, &e.firstMove, end-first)); err != nil {
		return 0, err
	}
	s := first
	for ; s < end && len(b.words) < tuning.BatchStates*width; s++ {
		if err := e.expand(ctx, ID(s)); err != nil {
			return 0, err
		}
		e.firstMove = append(e.firstMove, MoveID(len(e.labels)+len(b.labels)))
	}
	edges := len(b.words) / width
	if len(e.successors)+edges > MaxCount {
		return 0, limit.Exceeded("transitions", MaxCount)
	}
	err := cmp.Or(Grow(ctx, &e.labels, len(b.labels)), Grow(ctx, &e.firstEdge, len(b.labels)), Grow(ctx, &e.successors, edges))
	if err != nil {
		return 0, err
	}
	e.labels = append(e.labels, b.labels...)
	for _, words := range b.ends {
		e.firstEdge = append(e.firstEdge, uint32(len(e.successors)+words/width))
	}
	e.successors, err = e.States.addAll(ctx, b.words, e.successors)
	return s - first, err
}

func (e *explorer) expand(ctx context.Context, s ID) error {
	var state domain.State
	if e.Actions != nil || e.Keep != nil {
		state = e.State(s)
	}
	actions, first := []int{AnyAction}, len(e.batch.labels)
	if e.Actions != nil {
		actions = e.Actions(state)
	}
	if err := e.System.expand(ctx, e.States.At(s), actions, &e.batch); err != nil {
		return err
	}
	if e.Keep != nil {
		keep := e.Keep(state)
		e.batch.retain(first, func(label Label) bool { return keep(e.System.Move(label)) })
	}
	return nil
}
