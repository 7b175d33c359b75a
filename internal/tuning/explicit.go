package tuning

// The work of enumeration, in the steps of package schedule.
const (
	// A state costs as much as its fluents and StateOverhead more, ValuesPerStep to a step.
	StateOverhead, ValuesPerStep = 100, 10
	// StepsPerPoll is the work between two looks at the context.
	StepsPerPoll = 1024
)
