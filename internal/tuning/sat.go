package tuning

// The SAT solver.
const (
	WatchesPerStep = 16 // that take about as long as one step of the schedule
	// Reading a clause costs as much as WatchesPerClause watches, and one more for each literal.
	WatchesPerClause = 4
	RestartUnit      = 128  // conflicts, times the Luby sequence
	ActivityDecay    = 0.92 // of variables, at each conflict
	FirstReduction   = 2000 // conflicts before learnt clauses are first thinned out
	ReductionDelay   = 300  // further conflicts that each reduction waits beyond the one before
	KeptGlue         = 2    // a learnt clause over so few decision levels stays for good
)

// Bounded search and induction.
const (
	// BoundedVariables bounds the variables of their solvers, each of which takes about 400 bytes.
	BoundedVariables = 2_000_000
	// StepsPerVariable is what the schedule is charged for making one.
	StepsPerVariable = 20
)

// Unrolling.
const (
	// Horizon is the longest trajectory tried. Beyond it, BDDs are the better bet.
	Horizon = 32
	// MaxOptions bounds the values of a variable or an expression, each of which takes a literal.
	MaxOptions = 256
	// InlinedLevels is how deep a disjunction is spread into its clause and not made a gate.
	InlinedLevels = 3
	// CountingSteps is the solver's budget for counting, beyond which the count is a lower bound.
	CountingSteps = 400_000_000
)
