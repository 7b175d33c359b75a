package search

const (
	// maxOutcomes bounds the outcomes of one action, whose choices multiply.
	maxOutcomes = 1 << 14

	// flattenDepth is how deep a nest of conjunctions is read as one. Deeper ones
	// become gates, so that a shared expression is compiled once.
	flattenDepth = 3

	// detourBudget is the evaluations allowed for getting back to where a plan
	// meant to be, before the search aims at the goal instead.
	detourBudget = 40

	// preferenceBoost is the turns that preferred moves get at each progress.
	preferenceBoost = 100

	// chanceCost is the cost of an action with several outcomes, against 1 for a sure one.
	chanceCost = 2

	// undoPenalty is the estimate for a goal that will have to be reached again.
	undoPenalty = 3

	// patience is the branches that a search reaches before it starts to leap.
	// Leaps save estimates, but make for longer plans and so for more rules.
	patience = 300_000

	// A leaf of the cube index is split if it has more than leafCubes entries, and
	// a query would then be spared more than one in splitShare of them.
	leafCubes  = 32
	splitShare = 10

	// An estimate looks at nearEffort branches a fact before it keeps to the core.
	// A graph has a core only if it has coreGain times as many.
	nearEffort = 4
	coreGain   = 4

	// maxGuards bounds the guards of one action that the heuristic heeds.
	maxGuards = 32

	// The first pause comes after firstPause effort, and actionEffort more for each
	// action, which stands for what another solver spends on taking the problem in.
	firstPause   = 1 << 20
	actionEffort = 200

	// estimateEffort is the effort of an estimate beside the branches that it reaches,
	// and scansPerEffort is the entries of a cube index that count as one unit.
	estimateEffort = 100
	scansPerEffort = 8

	// The attempt at an acyclic controller may take acyclicFactor times the effort
	// that the cyclic one took, and acyclicEffort more.
	acyclicFactor = 2
	acyclicEffort = 1 << 20

	// maxTrapCubes is the size up to which every state of a failed search is
	// generalised. Of a larger one only the first states are.
	maxTrapCubes = 2000

	// The bounds on the plans, and on the evaluations for each, that explain a "no".
	defeatRounds = 20
	defeatBudget = 200
)
