package explain

// Every budget of the package. Where one runs out a reason says less, and nothing false.
const (
	// maxSteps bounds the steps that are looked at from one state.
	maxSteps = 1 << 10

	// maxShortest bounds the states that a search meets while it insists on a
	// shortest run, and maxVisited those that it meets at all.
	maxShortest = 1 << 11
	maxVisited  = 1 << 15

	// maxShown bounds the steps that are put into words.
	maxShown = 16
)
