package fond

// budgets say when the methods for large problems set in. They never change a
// verdict, and tests lower them so that small problems meet those methods too.
type budgets struct {
	// patience is the branches that a search reaches before it starts to look ahead.
	// Lookaheads save estimates, but make for longer plans and so for more rules.
	patience int

	// detour is the estimates allowed for getting back to where a plan meant to
	// be, before the search aims at the goal instead.
	detour int

	// An estimate looks at nearEffort branches a fact before it keeps to the core.
	// A graph has a core only if it has coreGain times as many.
	nearEffort, coreGain int

	// leafCubes is the entries above which a leaf of a cube index may be split.
	leafCubes int

	// maxForbidden bounds the forbidden pairs of one action that the heuristic heeds.
	maxForbidden int

	// maxTrapCubes is how many states of a failed search are generalised.
	maxTrapCubes int
}

var tuned = budgets{patience: 300_000, detour: 40, nearEffort: 4, coreGain: 4, leafCubes: 32, maxForbidden: 32, maxTrapCubes: 2000}

const (
	// maxOutcomes bounds the outcomes of one action, whose choices multiply.
	maxOutcomes = 1 << 14

	// flattenDepth is how deep a nest of conjunctions is read as one. Deeper ones
	// become gates, so that a shared expression is compiled once.
	flattenDepth = 3

	// preferenceBoost is the turns that preferred steps get at each progress.
	preferenceBoost = 100

	// chanceCost is the cost of an action with several outcomes, against 1 for a sure one.
	chanceCost = 2

	// undoPenalty is the estimate for a goal that will have to be reached again.
	undoPenalty = 3

	// A split of the cube index must spare a query more than one in splitShare entries.
	splitShare = 10

	// estimateEffort is the effort of an estimate beside the branches that it reaches,
	// and scansPerEffort is the entries of a cube index that count as one unit.
	estimateEffort = 100
	scansPerEffort = 8

	// effortPerStep is the effort that takes about as long as one step of the schedule,
	// which hears of stepsPerReport at a time.
	effortPerStep, stepsPerReport = 24, 1 << 12

	// The attempt at an acyclic controller may take acyclicFactor times the effort
	// that the cyclic one took, and acyclicEffort more.
	acyclicFactor = 2
	acyclicEffort = 1 << 20

	// The bounds on the plans, and on the estimates for each, that explain a "no".
	defeatRounds = 20
	defeatBudget = 200
)
