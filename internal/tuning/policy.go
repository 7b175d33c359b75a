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
	// A policy with several moves in a state gets BroadShare times the turns of one with a
	// single move, and is also tried in place of a diagram of LargeDiagram nodes.
	BroadShare   = 32
	LargeDiagram = 10_000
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

// The runs that a reason shows.
const (
	// StoryMoves bounds the steps that are looked at from one state.
	StoryMoves = 1 << 10

	// StoryShortest bounds the states that a search meets while it insists on a
	// shortest run, and StoryVisited those that it meets at all.
	StoryShortest = 1 << 11
	StoryVisited  = 1 << 15

	// StoryShown bounds the steps that are put into words.
	StoryShown = 16
)

// Proving a policy by induction. Past a budget the proof fails, and another method verifies.
const (
	InductionOutcomes    = 1 << 16 // of one action
	InductionStartSplits = 1 << 16
	// It evaluates at most InductionWork operators, and InductionWorkPerCase more for each case proved.
	InductionWork        = 1_000_000
	InductionWorkPerCase = 10_000
)

// SharedGuardCases bounds the cases of a rule whose moves each get a condition of their own in
// verification, to be merged across rules. A larger rule gets one: that no earlier rule matches.
const SharedGuardCases = 16
