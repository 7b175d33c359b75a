package tuning

// A LiftBudget bounds the work on a lifted policy, in the steps of package schedule.
type LiftBudget struct {
	Region    int64 // to find the levels, if the planner answered without them
	Learning  int64
	PerFluent int64 // is added to Learning, for up to LiftCountedFluents
	Total     int64 // of learning and proving; 0 sets no bound
}

var (
	// LiftOnRequest gives up after 10 to 20 seconds of either.
	LiftOnRequest = LiftBudget{Region: 100_000_000, Learning: 500_000_000}
	// LiftAfterRegion is for a policy that is only shown. A search that fails costs 20 ms, and 1 ms more for each fluent, as
	// ground rules cost more too. One that comes as far as a proof mostly succeeds, and then spares their RuleSteps.
	LiftAfterRegion = LiftBudget{Learning: 400_000, PerFluent: 20_000, Total: RuleSteps}
	// LiftAfterPlanner is the same where ground rules are at hand, mostly after 10 ms.
	LiftAfterPlanner = LiftBudget{Region: 50_000, Learning: 150_000, Total: 300_000}
)

const (
	// LiftCountedFluents keeps a search that fails on a large problem from taking all of the Total.
	LiftCountedFluents = 100
	// LiftAfterPlannerActions bounds the problems on which LiftAfterPlanner is spent, since no budget counts their encoding.
	LiftAfterPlannerActions = 300
	// LiftStepsPerInstance is the cost of reading one instance of a conjunct.
	LiftStepsPerInstance = 10
	// LiftStepsPerAction is the cost of encoding one action for a proof.
	LiftStepsPerAction = 50

	// LoosenWork bounds the operators that are visited to find the inputs that make no difference to ground rules.
	LoosenWork = 2_000_000
	// ReportedRuleSteps is the work spent on rules that only accompany a verdict in JSON.
	ReportedRuleSteps = 2_000_000
	// ReportedRegionRuleSteps is the same beside a region. It is far less, and none goes to lifting:
	// such a policy often costs several times the region.
	ReportedRegionRuleSteps = 10_000
)

// The language of lifted rules. Each bound trades what can be said against the time to search it.
const (
	LiftTests          = 4       // in a rule, beside its precondition
	LiftFeatures       = 20_000  // of one schema and one length
	LiftTestedValues   = 16      // of one variable
	LiftOrderedIndices = 256     // the longest range whose members are compared by <
	LiftTransitions    = 1 << 15 // of one action in one state
	LiftInputValues    = 1 << 14
	// The locals of features become variables of the rule while they have at most LiftFreeValues values,
	// and the rule has at most LiftFreeCases cases. Past that they get quantifiers.
	LiftFreeValues = 400
	LiftFreeCases  = 20_000
)

// The search for lifted rules.
const (
	LiftRounds           = 60 // of one attempt
	LiftExamplesPerRound = 24
	LiftBeam             = 6
	// A rule's support is multiplied by LiftDiscount for each unit of its cost, and is
	// weighed against the share LiftPrior of the open examples.
	LiftDiscount = 0.93
	LiftPrior    = 0.125

	// A list is tried out on LiftRuns runs, each of LiftRunLength steps and three more for each level
	// of its start. It starts in one of LiftChoices initial states, and so many actions of the environment are tried in a step.
	LiftRuns      = 4
	LiftRunLength = 24
	LiftChoices   = 16
)
