package reactive

// Every tuning budget of the package.
const (
	// A variable of at most narrowValues values keeps its place of declaration.
	narrowValues = 16

	// localLeaves is the most fluents that a feature reads and still lies among.
	localLeaves = 3

	// leastRelationNodes is what one more feature may always add to the relation of states to classes.
	leastRelationNodes = 20_000
)
