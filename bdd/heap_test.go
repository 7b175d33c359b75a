package bdd_test

import (
	"fmt"
	"runtime"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/holdfast-mc/holdfast/bdd"
)

// hostHeap returns so many megabytes of linked data.
func hostHeap(megabytes int) [][]*[8]*int {
	heap := make([][]*[8]*int, megabytes)
	for i := range heap {
		for range 1 << 14 {
			heap[i] = append(heap[i], new([8]*int))
		}
	}
	return heap
}

// forcedCollections solves the queens problem, and returns how often that ran the Go collector.
func forcedCollections(tb testing.TB, n int, solutions int64) uint32 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	m := bdd.New(bdd.Options{AutoReorder: true})
	squares, board := m.NewVars(n*n), m.True()
	for row := range n {
		some := m.False()
		for i := row * n; i < (row+1)*n; i++ {
			alone := m.Var(squares[i])
			for j := range (row + 1) * n {
				if dx, dy := i%n-j%n, row-j/n; j != i && (dx == 0 || dy == 0 || dx == dy || dx == -dy) {
					alone = alone.Diff(m.Var(squares[j]))
				}
			}
			some = some.Or(board.And(alone))
		}
		board = some
	}
	require.Equal(tb, solutions, board.Count(m.Set(squares...)).Int64())
	runtime.ReadMemStats(&after)
	return after.NumForcedGC - before.NumForcedGC
}

func TestALargeHostHeapIsCollectedLessOften(t *testing.T) {
	runtime.GC()
	alone := forcedCollections(t, 9, 352)
	heap := hostHeap(200)
	require.Less(t, 2*forcedCollections(t, 9, 352), alone)
	runtime.KeepAlive(heap)
}

func BenchmarkBesideAHostHeap(b *testing.B) {
	for _, megabytes := range []int{0, 2000} {
		b.Run(fmt.Sprint(megabytes, "MB"), func(b *testing.B) {
			heap := hostHeap(megabytes)
			runtime.GC()
			for b.Loop() {
				b.ReportMetric(float64(forcedCollections(b, 10, 724)), "collections")
			}
			runtime.KeepAlive(heap)
		})
	}
}

func TestPausingTheReorderingRunsNoCollector(t *testing.T) {
	m := bdd.New(bdd.Options{AutoReorder: true})
	x := m.NewVars(20)
	for code := range 20_000 { // leaves garbage enough for a count of the live nodes
		literals := make([]bdd.Literal, len(x))
		for i := range x {
			literals[i] = bdd.Literal{Var: x[i], Value: code>>(19-i)&1 == 1}
		}
		m.Cube(literals...)
	}
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	for range 200 {
		m.SetAutoReorder(m.SetAutoReorder(false))
		m.Var(x[0]).And(m.Var(x[1]))
	}
	runtime.ReadMemStats(&after)
	assert.Less(t, after.NumForcedGC-before.NumForcedGC, uint32(3))
}
