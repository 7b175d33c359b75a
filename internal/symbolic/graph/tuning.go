package graph

// clusterNodes bounds a conjunction of conjuncts, and mergeNodes a union of
// parts. A rule gets solos if it changes at least soloBits bits, and each solo
// starts with fewer. Tests lower all three.
var (
	clusterNodes = 5000
	mergeNodes   = 700
	soloBits     = 24
)

const (
	// A rule gets no solos if more than one bit in restlessShare may be forced to change.
	restlessShare = 8

	// Once a search has taken scoutAfter steps, its scout gets one for each scoutShare of them.
	scoutAfter = 2_000_000
	scoutShare = 16

	// mutexSteps bounds the search for mutexes.
	mutexSteps = 3_000_000

	// shortestSteps is the work that a shortest path is always worth.
	shortestSteps = 2_000_000
)
