package graph

// clusterNodes bounds a conjunction of conjuncts, and mergeNodes a union of
// parts. Tests lower them.
var (
	clusterNodes = 2500
	mergeNodes   = 2500
)

// shortestSteps is the work that a shortest path is always worth.
const shortestSteps = 2_000_000
