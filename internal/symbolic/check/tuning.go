package check

import "github.com/holdfast-mc/holdfast/internal/symbolic/graph"

// strategies lists the runners of a race, in the order of their first turns.
var strategies = []strategy{{direction: graph.Forward}, {direction: graph.Backward}}

const (
	// turnSteps is the work of one turn in a race.
	turnSteps = 500_000

	// siftStepsPerStep is how many nodes sifting visits in the time of one step.
	siftStepsPerStep = 5

	// totalitySteps is the work allowed for finding the dead ends among all legal states.
	totalitySteps = 1_000_000
)
