package tuning

// Writing a policy.
const (
	// MaxRules bounds a list of rules that is not asked for by name. Beyond it a
	// diagram is smaller and as readable.
	MaxRules = 2000
	// MaxRulesOfSeveralMoves is the same for rules that offer several moves, each of
	// which costs work for every action.
	MaxRulesOfSeveralMoves = 100
	// RuleSteps is the work spent on looking for such a list.
	RuleSteps = 5_000_000
	// TestsPerStep is the enumerated states that are tested in the time of one step.
	TestsPerStep = 8
	// FilterNodes bounds the union of the preconditions of some actions, by which
	// all of them are passed over at once.
	FilterNodes = 2000
)

// Explaining a "no". Where a budget runs out the reason says less, and nothing false.
const (
	// StoryRounds bounds the iterations spent on the run that shows a defeat. Among
	// nested counters it can be exponentially long, though the verdict came quickly.
	StoryRounds = 20_000
)
