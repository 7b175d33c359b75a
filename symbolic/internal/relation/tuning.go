package relation

import "math"

// A tuning holds budgets. They choose between methods, and change no result but the choice of a path.
type tuning struct {
	// clusterNodes bounds a conjunction of conjuncts, and mergeNodes a union of parts.
	clusterNodes, mergeNodes int

	// A rule gets solos if it changes at least soloBits bits, and at most one in
	// restlessShare may be forced to change. Each solo changes fewer than soloBits.
	soloBits, restlessShare int

	// Once a search has taken scoutAfter steps, its scout gets one for each scoutShare of them.
	scoutAfter, scoutShare int64

	// mutexSteps bounds the search for mutexes.
	mutexSteps int64

	// shortestSteps is the work that a shortest path is always worth.
	shortestSteps int64
}

var tuned = tuning{
	clusterNodes: 5000, mergeNodes: 700,
	soloBits: 24, restlessShare: 8,
	scoutAfter: 2_000_000, scoutShare: 16,
	mutexSteps:    3_000_000,
	shortestSteps: 2_000_000,
}

// Strain makes tiny graphs take the ways of huge ones, until the returned
// function is called. It is for tests, and affects every graph.
func Strain() (relax func()) {
	usual := tuned
	tuned = tuning{
		clusterNodes: 1, mergeNodes: 1,
		soloBits: 3, restlessShare: 1,
		scoutAfter: 1, scoutShare: 1,
		mutexSteps:    500,
		shortestSteps: math.MinInt32,
	}
	return func() { tuned = usual }
}
