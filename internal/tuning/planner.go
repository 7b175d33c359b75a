package tuning

// PlannerBudgets say when the methods for large problems set in. They never change a
// verdict, and tests lower them so that small problems meet those methods too.
type PlannerBudgets struct {
	// Patience is the branches that a search reaches before it starts to look ahead.
	// Lookaheads save estimates, but make for longer plans and so for more rules.
	Patience int

	// Detour is the estimates allowed for getting back to where a plan meant to
	// be, before the search aims at the goal instead.
	Detour int

	// An estimate looks at NearEffort branches a fact before it keeps to the core.
	// A graph has a core only if it has CoreGain times as many.
	NearEffort, CoreGain int

	// LeafCubes is the entries above which a leaf of a cube index may be split.
	LeafCubes int

	// MaxForbidden bounds the forbidden pairs of one action that the heuristic heeds.
	MaxForbidden int
}

// Planner holds the usual ones.
var Planner = PlannerBudgets{Patience: 300_000, Detour: 40, NearEffort: 4, CoreGain: 4, LeafCubes: 32, MaxForbidden: 32}

// The heuristic planner.
const (
	// PlannerOutcomes bounds the outcomes of one action, whose choices multiply.
	PlannerOutcomes = 1 << 14

	// FlattenDepth is how deep a nest of conjunctions is read as one. Deeper ones
	// become gates, so that a shared expression is compiled once.
	FlattenDepth = 3

	// PreferenceBoost is the turns that preferred steps get at each progress.
	PreferenceBoost = 100

	// ChanceCost is the cost of an action with several outcomes, against 1 for a sure one.
	ChanceCost = 2

	// UndoPenalty is the estimate for a goal that will have to be reached again.
	UndoPenalty = 3

	// A split of the cube index must spare a query more than one in SplitShare entries.
	SplitShare = 10

	// EstimateEffort is the effort of an estimate beside the branches that it reaches,
	// and ScansPerEffort is the entries of a cube index that count as one unit.
	EstimateEffort = 100
	ScansPerEffort = 8

	// EffortPerStep is the effort that takes about as long as one step of the schedule,
	// which hears of StepsPerReport at a time.
	EffortPerStep  = 24
	StepsPerReport = 1 << 12

	// The bounds on the plans, and on the estimates for each, that explain a "no".
	DefeatRounds = 20
	DefeatBudget = 200
)
