package symbolic

// Every tuning budget of the package, in steps of the BDD engine.
const (
	// headStart is spent on the whole region, which explains a defeat best, before any shortcut is tried.
	headStart = 1 << 20

	// firstTurn is what each way to a verdict gets at first. It grows by half with every round.
	firstTurn = 1 << 18

	// trapTurns first turns go to looking for a conjunct of the goal that nothing leads into.
	trapTurns = 16
)
