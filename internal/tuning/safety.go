package tuning

// Safety games by substitution.
const (
	// A fault that reads at most FlagFluents fluents is replaced by the moves that cause it, up to FlagDepth
	// steps back. That finds the real faults behind an error latch; more would only copy logic.
	FlagFluents = 2
	FlagDepth   = 4
	// An input may be forced by the faults that have it under at most ForcedDepth operators. Each proof
	// has ForcedSteps of the SAT solver, since those that succeed follow from the structure.
	ForcedDepth = 3
	ForcedSteps = 10_000
	// The functions of a substitution are simplified anew once SubstitutionSteps have passed.
	SubstitutionSteps = 20_000
	// After WideningRounds rounds, as many are spent on widening. It forgets a bit that has flipped
	// WideningFlips times: fewer would overshoot by more, and more would take longer.
	WideningRounds = 512
	WideningFlips  = 4
)
