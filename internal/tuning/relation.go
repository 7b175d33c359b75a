package tuning

// Splitting constraints.
const (
	// MaxCopies bounds the constraints that are made of those of one action.
	MaxCopies = 1 << 16

	// A constraint on at most NarrowFluents next values is left whole.
	NarrowFluents = 4
)

// Merging and saturation.
const (
	// MergeCandidates bounds the parts that one part is tried against in a merge.
	MergeCandidates = 64
	// An event of a saturation may have the nodes of ClustersPerEvent clusters.
	ClustersPerEvent = 8
)

// RelationBudgets choose how a relation is cut up and searched. They change no result but the choice of a path.
type RelationBudgets struct {
	// ClusterNodes bounds a conjunction of conjuncts. Larger clusters mean fewer and dearer
	// products: twice as many nodes cost the hard SMV models a tenth more time.
	ClusterNodes int
	// MergeNodes bounds a union of parts, and ComponentNodes one of the components of an
	// asynchronous design, which chaining wants apart: with one bound for both, key10.smv takes twice as long.
	MergeNodes, ComponentNodes int

	// A rule gets solos if it changes at least SoloBits bits, and at most one in
	// RestlessShare may be forced to change. Each solo changes fewer than SoloBits.
	SoloBits, RestlessShare int

	// Once a search has taken ScoutAfter steps, its scout gets one for each ScoutShare of them.
	// Without scouts, two SMV models are no longer answered in 10 s.
	ScoutAfter, ScoutShare int64

	// MutexSteps bounds the search for mutexes among bits.
	MutexSteps int64
	// ShortestSteps is the work that a shortest path is always worth.
	ShortestSteps int64
	// ClosureSteps is the work on the closure of a policy after which a proof without it is tried.
	ClosureSteps int64
	// NarrowSteps is the first turn for choosing one move in each state of a policy.
	NarrowSteps int64
	// PathTurn is the first turn of the two ways to a shortest path.
	PathTurn int64
	// TotalitySteps is the work allowed for finding the dead ends among all legal states.
	TotalitySteps int64
}

// Relation holds the usual ones. Only tests change it.
var Relation = RelationBudgets{
	ClusterNodes: 2500, MergeNodes: 3000, ComponentNodes: 700,
	SoloBits: 24, RestlessShare: 8,
	ScoutAfter: 2_000_000, ScoutShare: 16,
	MutexSteps: 3_000_000, ShortestSteps: 2_000_000, ClosureSteps: 4_000_000, NarrowSteps: 2_000_000, PathTurn: 1 << 18, TotalitySteps: 250_000,
}

// Splitting by the inputs that select what moves.
const (
	// An input is a selector only if it has at most SelectorValues.
	SelectorValues = 4096
	// SelectionProbes is the settings of the selectors that are tried before all are.
	SelectionProbes = 5
	// SelectionWork bounds the constraints that are rewritten for one action.
	SelectionWork = 2_000_000
)
