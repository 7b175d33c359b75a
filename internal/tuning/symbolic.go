package tuning

// Fair games.
const (
	// RoundsPerAction bounds the rounds of a search that only saves work. Nested counters
	// make distances exponential, and the fixpoint itself does not walk them.
	RoundsPerAction = 4
)

// The encoding.
const (
	// TableRows is the number of effects on one field from which they are tried as a table.
	TableRows = 4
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

// Methods that take turns on one manager. Each round is twice as long as the last.
const (
	// Among fewer than 2^SmallBits states, saturation costs more than it gains: on planning problems, twice the time.
	// Chaining then runs alone within a manager's first HeadStart steps, and for strong-cyclic the rings are
	// the favourite. Rings that are the favourite run alone for their first HeadStart steps.
	SmallBits = 40
	HeadStart = 1 << 20
	// ClosureTurn is the first of saturation. Chaining gets one step in ChainingShare
	// of that, and breadth-first search one in LayersShare.
	ClosureTurn   = 1 << 19
	ChainingShare = 4
	LayersShare   = 10
	// LevelsTurn is the first of the rings and of the level diagram. One that is not the favourite gets
	// one step in UnderdogShare while the other is untried too, and else one in LoserShare.
	LevelsTurn    = 1 << 18
	UnderdogShare = 4
	LoserShare    = 8
	// Up to turns of UnsiftedTurn the diagram is the favourite, and the static order stands. That
	// is what lift 50 takes; sifting for the rings from the start makes it three times as slow.
	UnsiftedTurn = 1 << 22
	// CostTurn is each turn of the two ways to the least cost, which have a manager each.
	CostTurn = 1 << 20
)
