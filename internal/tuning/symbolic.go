package tuning

// Fair games.
const (
	// RoundsPerAction bounds the rounds of a search that only saves work. Nested counters
	// make distances exponential, and the fixpoint itself does not walk them.
	RoundsPerAction = 4
)

// The encoding.
const (
	// SiftStepsPerStep is how many nodes sifting visits in the time of one step.
	SiftStepsPerStep = 5
	// PlausibleNodes bounds the conjunction of mutexes, which ends once
	// PlausibleFailures of them have not fitted.
	PlausibleNodes    = 5000
	PlausibleFailures = 16
)

// Diagnosis.
const (
	PromptSteps   = 1_000_000  // for an answer in the order at hand
	RecoverySteps = 20_000_000 // for a bounded search for a recovery
)
