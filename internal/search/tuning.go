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

	// preferenceBoost is the turns that preferred moves gain at each progress.
	preferenceBoost = 1000

	// maxGuards bounds the guards of one action that the heuristic heeds.
	maxGuards = 32

	// The bounds on the fluents, and on the words of work, up to which pairs of
	// fluents that exclude each other are sought.
	maxPairFluents = 1 << 15
	pairBudget     = 1 << 31

	// maxTrapCubes is the size up to which every state of a failed search is
	// generalised. Of a larger one only the first states are.
	maxTrapCubes = 2000

	// The bounds on the plans, and on the evaluations for each, that explain a "no".
	defeatRounds = 20
	defeatBudget = 2000
)
