package tuning

// The work of enumeration, in the steps of package schedule.
const (
	// A state costs as much as its fluents and StateOverhead more, ValuesPerStep to a step.
	StateOverhead = 100
	ValuesPerStep = 10
	// StepsPerPoll is the work between two looks at the context.
	StepsPerPoll = 1024
)

// Exploring a graph.
const (
	// BatchStates is the number of successors that are looked up together, so that
	// their cache misses overlap.
	BatchStates = 256

	// FewOutcomes is the most outcomes among which duplicates are found by
	// comparing all pairs, or are tolerated while an effect is being applied.
	FewOutcomes = 32

	// FewCases is the most tests of one fluent that are tried in turn and not looked up.
	FewCases = 8

	// ReportEvery is the number of expanded states between two progress reports.
	ReportEvery = 1 << 16

	// LargeArray is the size in bytes above which an array asks for room and for huge pages.
	LargeArray = 2 << 20
)

// StatesPastFault is how far a search goes on once the verdict is known, for the
// sake of saying which rules never fire.
const StatesPastFault = 1 << 16

// RecoveryTransitions is what a bounded search for a recovery may visit.
const RecoveryTransitions = 2_000_000
