package mutex

// Every tuning budget of the package.
const (
	// maxAtoms bounds the matrix of pairs, which has a bit for each.
	maxAtoms = 1 << 14

	// maxWork bounds the machine words that the fixpoint of pairs may touch.
	maxWork = 1 << 31

	// maxFringe bounds the atoms that are weighed as the next member of a group.
	maxFringe = 64

	// maxStartWork bounds the subexpressions evaluated to tell which of the atoms
	// that are open in the initial states hold together there.
	maxStartWork = 1 << 22
)
