package portfolio

// Every budget that chooses between methods, in the steps of package schedule. A million
// take about a tenth of a second. None changes a verdict.

// Solving.
const (
	solveTurn = 1 << 16
	// The region waits for the planner's first plannerStart steps, and plannerStartPerAction more
	// for each action, which stands for the cost of encoding it. Most planning problems end sooner.
	plannerStart, plannerStartPerAction = 1 << 15, 8
	// The shortcuts wait for the region's first regionStart steps, since a whole region explains a defeat best.
	// Each has to encode the problem again, so they wait regionStartPerValue more for each value that a fluent lists.
	regionStart, regionStartPerValue = 1 << 20, 256
	// The methods for large QNPs wait for stagesStart steps, and then get stagesShare times a turn.
	stagesStart, stagesShare = 1 << 18, 4
	// obstacleShare is the part of a turn that goes to the conjuncts of the goal.
	obstacleShare = 0.25
	// Maintenance cannot stop early, so without the reachable states it mostly repeats the work of the region.
	maintainBackwardShare = 0.25
)

// Safety games.
const (
	// Of the orders that race through one fixpoint, those that are rounds behind get laggingShare of a turn.
	laggingShare = 0.1
	// Splitting a game mostly wins at once or not at all.
	partsStart, partsShare = 1 << 18, 0.1
	// The reachable states of a circuit are seldom in reach, so their method is only a last resort.
	safetyRegionStart, safetyRegionShare = 1 << 23, 1.0 / 32
)

// Verifying.
const (
	verifyTurn = 1 << 21
	// Past so many actions or rules, encoding a problem costs more than enumerating most closures.
	largeForBDDs = 2000
	// Beside the fixpoints, enumeration stops after so many steps, which bounds its memory.
	enumerationSteps = 20_000_000
	// Where it wins, it mostly does so in its first turns.
	enumerationShare = 0.125
	// After a proof, the figures that it does not give are worth only so much.
	figureSteps = 1_000_000
)

// Checking.
const (
	// Most specifications end within the first turn, before a second core is used.
	checkTurn = 500_000
	// The method that answered the last specification has whole turns. Another waits for secondStart
	// steps, which spares most models a second manager, and then gets secondShare of one.
	secondStart, secondShare = 2_000_000, 0.5
	// The SAT solver waits for satStart steps. It mostly wins at once or not at all, so its turns fade to satShare.
	satStart, satShare = 1_000_000, 1.0 / 16
	// Warnings are worth as much work as the verdicts took, and warningSteps more. Once
	// those are spent, each may still take leastWarningSteps.
	warningSteps, leastWarningSteps = 500_000, 20_000
)

// Planning.
const planTurn = 2_000_000

// The search for an initial state only decides on a warning, so it is given up early.
const initialStateSteps = 1_000_000
