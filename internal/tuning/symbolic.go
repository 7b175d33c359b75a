package tuning

// Fair games.
const (
	// RoundsPerAction bounds the rounds of a search that only saves work. Nested counters
	// make distances exponential, and the fixpoint itself does not walk them.
	RoundsPerAction = 4
)
