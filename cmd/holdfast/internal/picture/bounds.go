package picture

import "time"

// MaxNodes is the most states that a graph shows.
const MaxNodes = 60

// What a page shows at most.
const (
	maxArcs     = 150 // of a graph; stepping still offers the rest
	maxOutcomes = 40  // of a state
	maxFacts    = 200 // of a state
	maxColumns  = 120 // steps of a run
	maxRows     = 100 // changing fluents of a run
	maxBars     = 100
	fewFluents  = 12 // so many have a row each, whether they change or not

	maxRules      = 200
	maxRuleLength = 1000 // in characters

	maxClearArcs = 80   // a policy with more, or with more than MaxNodes states, gets an overview
	maxLevelRows = 50   // of an overview
	maxConducts  = 12   // its columns
	maxSteppable = 1000 // its states

	maxWidth   = 1400 // of a drawing in pixels, unless it cannot be helped
	maxHeight  = 2400 // of a drawing whose ranks run across
	labelLines = 5
	labelWidth = 30 // in characters
)

// The effort spent on the runs of a policy.
const (
	exploredStates      = 50_000
	exploredValues      = 1 << 24 // states times fluents
	exploredTransitions = 500_000
	patience            = 5 * time.Second
)
