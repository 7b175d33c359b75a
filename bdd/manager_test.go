package bdd_test

import (
	"context"
	"errors"
	"runtime"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/holdfast-mc/holdfast/bdd"
)

var engines = []bdd.Engine{bdd.Native, bdd.Rudd}

// halves returns two small functions whose conjunction has more than 2^(2n) nodes.
func halves(m *bdd.Manager, n int) (f, g bdd.BDD) {
	x, y := m.NewVars(2*n), m.NewVars(2*n)
	return equality(m, x[:n], y[:n]), equality(m, x[n:], y[n:])
}

func assertUsable(t *testing.T, f bdd.BDD, n uint) {
	t.Helper()
	assert.Equal(t, powerOfTwo(n), f.Count(f.Support()))
	top, _, _ := f.Branch()
	assert.Equal(t, powerOfTwo(n-1), f.And(f.Manager().Var(top)).Count(f.Support()))
}

func TestMemoryLimitHoldsInsideAnOperation(t *testing.T) {
	const limit = 12 << 20
	m := bdd.New(bdd.Options{MaxBytes: limit})
	f, g := halves(m, 14)
	require.ErrorIs(t, m.Run(t.Context(), func() error { f.And(g); return nil }), bdd.ErrMemory)
	assert.LessOrEqual(t, m.Stats().PeakBytes, int64(limit))
	assert.Greater(t, m.Stats().PeakBytes, int64(limit/2), "the memory that is allowed is used")
	assertUsable(t, f, 14)
}

func TestNodeLimit(t *testing.T) {
	for _, engine := range engines {
		m := bdd.New(bdd.Options{Engine: engine, MaxNodes: 3000})
		f, g := halves(m, 6)
		require.ErrorIs(t, m.Run(t.Context(), func() error { f.And(g); return nil }), bdd.ErrMemory, engine)
		assertUsable(t, f, 6)
	}
}

// fuse is a context that ends once it has been asked a number of times.
type fuse struct {
	context.Context
	left int
}

func (f *fuse) Err() error {
	f.left--
	if f.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestCancellationHoldsInsideAnOperationAndInsideSifting(t *testing.T) {
	m := bdd.New(bdd.Options{})
	f, g := halves(m, 13)
	order := m.Order()
	for _, work := range []func(){func() { f.And(g) }, m.Reorder} {
		err := m.Run(&fuse{context.Background(), 10}, func() error { work(); return nil })
		require.ErrorIs(t, err, context.Canceled)
		assert.Equal(t, order, m.Order())
		assertUsable(t, f, 13)
	}
}

func TestRunReturnsTheCause(t *testing.T) {
	cause := errors.New("enough")
	for _, engine := range engines {
		m := bdd.New(bdd.Options{Engine: engine})
		f, g := halves(m, 7)
		ctx, cancel := context.WithCancelCause(t.Context())
		assert.Equal(t, cause, m.Run(ctx, func() error { cancel(cause); f.And(g); return nil }), engine)
	}
}

func TestWithinStopsAtItsBudget(t *testing.T) {
	for _, engine := range engines {
		m := bdd.New(bdd.Options{Engine: engine})
		f, g := halves(m, 6)
		assert.False(t, m.Within(100, func() { f.And(g) }), engine)
		assert.False(t, m.Within(100, func() { m.Within(1<<40, func() { f.Xor(g) }) }), engine)
		assert.True(t, m.Within(1<<20, func() { f.And(g) }), engine)
	}
}

func TestUnreachableFunctionsAreCollected(t *testing.T) {
	for _, engine := range engines {
		m := bdd.New(bdd.Options{Engine: engine})
		f, g := halves(m, 6)
		require.Greater(t, f.And(g).Size(), 1<<12)
		m.Collect()
		assert.Less(t, m.Stats().LiveNodes, 1<<9, engine)
		assertUsable(t, f, 6)
	}
}

func TestManagersStartSmall(t *testing.T) {
	for _, engine := range engines {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		bdd.New(bdd.Options{Engine: engine}).NewVars(16)
		runtime.ReadMemStats(&after)
		assert.Less(t, after.TotalAlloc-before.TotalAlloc, uint64(256<<10), engine)
	}
}

func TestManagersWorkSideBySide(t *testing.T) {
	var group sync.WaitGroup
	for i := range 4 {
		group.Go(func() {
			m := bdd.New(bdd.Options{Engine: engines[i%2], AutoReorder: true})
			f, g := halves(m, 5)
			v, w := m.NewVar(), m.NewVar()
			both := f.And(g).And(m.Var(v)).Rename(m.Renaming([]bdd.Var{v}, []bdd.Var{w})).Cofactor(m.Var(w))
			m.Collect()
			m.Reorder()
			assertUsable(t, both, 10)
		})
	}
	group.Wait()
}

func TestMisusePanics(t *testing.T) {
	m, other := bdd.New(bdd.Options{}), bdd.New(bdd.Options{})
	x := m.NewVars(3)
	f := m.Var(x[0]).Or(m.Var(x[1]))
	for name, misuse := range map[string]func(){
		"two managers":      func() { f.And(other.True()) },
		"zero value":        func() { f.And(bdd.BDD{}) },
		"unknown variable":  func() { m.Set(3) },
		"scattered group":   func() { m.Group(x[0], x[2]) },
		"repeated target":   func() { m.Renaming(x[:2], []bdd.Var{x[2], x[2]}) },
		"not a cube":        func() { f.Cofactor(f) },
		"count without all": func() { f.Count(m.Set(x[0])) },
	} {
		assert.Panics(t, misuse, name)
	}
}
