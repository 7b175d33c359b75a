package equalize

// Every tuning budget of the package.
const (
	// localLeaves is the most fluents that a feature reads and still lies among.
	localLeaves = 3

	// leastRelationNodes is what one more feature may always add to the relation of states to classes.
	leastRelationNodes = 20_000
)
