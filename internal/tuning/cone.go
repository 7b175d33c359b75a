package tuning

// Cones of influence.
const (
	// Specifications share a cone that has up to ConeSlack times the bits of their own. Sharing saves
	// finding the reachable states again, and costs the bits that some do not need.
	ConeSlack = 1.5
	// ConesCompared bounds the cones that one is held against, so that thousands take linear time.
	ConesCompared = 16

	// A constraint stays in every cone unless it is proved to define a variable. The proof takes at most
	// DefinitionConjuncts at once and DefinitionSteps of the SAT solver, and tries each value of a variable
	// only if it has at most DefinitionValues.
	DefinitionConjuncts = 64
	DefinitionSteps     = 200_000
	DefinitionValues    = 16
	// A constraint is tried for no more variables once its failed proofs add up to DefinitionWaste operators.
	// A whole relation in one constraint would otherwise be encoded once for each variable.
	DefinitionWaste = 500

	// UnrolledSteps bounds the steps that are added to a lasso so that the fluents outside its cone repeat.
	UnrolledSteps = 1 << 10
)
