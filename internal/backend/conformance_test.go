package backend_test

import (
	"testing"

	"pgregory.net/rapid"

	_ "github.com/holdfast-mc/holdfast/explicit"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/testkit"
	_ "github.com/holdfast-mc/holdfast/symbolic"
)

// The tests of this package are the conformance suite. Each puts random questions to every
// implementation, and judges the answers by a brute force of the definitions.

// An implementation gets a share of the runs, since rudd is slow to start.
type implementation struct {
	name string
	backend.Backend
	share float64
}

func implementations() []implementation {
	return []implementation{
		{"explicit", backend.Open(backend.Explicit, backend.Options{}), 1},
		{"symbolic", backend.Open(backend.Symbolic, backend.Options{}), 1},
		{"diagram", backend.Open(backend.Symbolic, backend.Options{Levels: backend.AsDiagram}), 0.5},
		{"rudd", backend.Open(backend.Symbolic, backend.Options{Rudd: true}), 0.15},
	}
}

// both returns the two backends.
func both() []implementation { return implementations()[:2] }

// conform checks a property of each implementation.
func conform(t *testing.T, runs int, property func(*rapid.T, backend.Backend)) {
	t.Helper()
	for _, b := range implementations() {
		t.Run(b.name, func(t *testing.T) {
			testkit.Check(t, int(float64(runs)*b.share), func(t *rapid.T) { property(t, b.Backend) })
		})
	}
}
