package temporal

import "github.com/holdfast-mc/holdfast/internal/symbolic/relation"

// strategies lists the runners of a race, in the order of their first turns.
var strategies = []strategy{{direction: relation.Forward}, {direction: relation.Backward}}

// Tests lower these.
var (
	// turnSteps is the work of one turn in a race.
	turnSteps int64 = 500_000

	// totalitySteps is the work allowed for finding the dead ends among all legal states.
	totalitySteps int64 = 250_000
)

const (
	// The winner of the last question gets favouriteTurns turns for each one of the others.
	favouriteTurns = 2

	// siftStepsPerStep is how many nodes sifting visits in the time of one step.
	siftStepsPerStep = 5

	// findingsSteps is the work that warnings are always worth.
	findingsSteps = 100_000_000
)
