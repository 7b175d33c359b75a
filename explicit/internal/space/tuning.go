package space

import "math"

const (
	// batchStates is the number of successors that are looked up together, so that
	// their cache misses overlap.
	batchStates = 256

	// fewOutcomes is the most outcomes among which duplicates are found by
	// comparing all pairs, or are tolerated while an effect is being applied.
	fewOutcomes = 32

	// fewCases is the most tests of one fluent that are tried in turn and not looked up.
	fewCases = 8

	// reportEvery is the number of expanded states between two progress reports.
	reportEvery = 1 << 16

	// largeArray is the size in bytes above which an array asks for room and for huge pages.
	largeArray = 2 << 20
)

// MaxCount bounds the states, the moves and the transitions of a graph, which
// are numbered in 32 bits.
const MaxCount = math.MaxInt32
