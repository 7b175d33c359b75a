package sift

const (
	// A block turns back once the diagram is 1/growthLimit larger than the best seen.
	growthLimit = 10
	// Between the variables of a group, where no block may stop, the limit is 1/innerGrowthLimit.
	innerGrowthLimit = 2
	// nodesPerCopyStep is how many nodes are copied in the time of one step of a swap.
	nodesPerCopyStep = 3
	// swapOverhead is the fixed cost of a swap, in steps.
	swapOverhead = 4
	// smallList is the spare capacity that any list of nodes may keep.
	smallList = 256
)
