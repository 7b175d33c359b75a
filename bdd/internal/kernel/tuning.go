package kernel

// Every tuning budget of the kernel.
const (
	// initialCapacity keeps a tiny model within a few pages.
	initialCapacity = 1 << 12
	// maxCapacity leaves the top bit of a reference free for cache tags.
	maxCapacity = 1 << 30
	// Below quietCapacity the table grows without collecting, since learning the roots costs a
	// collection of the whole Go heap.
	quietCapacity = 1 << 19
	// A collection is due when all but 1/collectSlack of the table is in use.
	collectSlack = 8
	// The table doubles when more than 1/growOccupancy of it survives a collection.
	growOccupancy = 3
	// Up to roomyCapacity it also doubles while it has less than a node for every stepsPerNode steps
	// taken: a long run gains more from the cached results about garbage than the memory costs.
	roomyCapacity, stepsPerNode = 1 << 21, 8

	// The cache has an entry for each node, and above roomyCapacity one for every nodesPerCacheEntry.
	nodesPerCacheEntry = 2
	// The cache also doubles, up to maxCache entries, when one operation has overwritten it: its
	// subproblems may far outnumber its nodes.
	maxCache = 1 << 24
	// Up to roomyCapacity entries, it doubles when any operations have overwritten it cacheTurnover times.
	cacheTurnover = 4

	// pollInterval is the number of steps between looks at the limits.
	pollInterval = 1 << 12

	// firstReorder is the number of live nodes that starts the first automatic reordering.
	firstReorder = 1 << 14
	// minCheckGap is the least number of new nodes between two counts of the live ones.
	minCheckGap = 1 << 15
	// The gap is also at least one node for every stepsPerCheckGap steps taken so far.
	stepsPerCheckGap = 32
	// minBlowUp is the least number of new nodes at which one operation is stopped for sifting.
	minBlowUp = 1 << 16
	// No pass is overdue on fewer than minSiftNodes live nodes.
	minSiftNodes = 1 << 11
	// A pass is overdue when the credit would pay for it overdueFactor times.
	overdueFactor = 4
	// siftHeadroom is how many times the live nodes a pass may hold.
	siftHeadroom = 4

	// A step of an operation earns between minSiftRate and maxSiftRate steps of sifting, which
	// take about a tenth of its time each. A manager starts with initialCredit.
	minSiftRate, initialSiftRate, maxSiftRate = 1.0, 6.0, 24.0
	initialCredit                             = 1 << 22
	// minPassCost is the least credit for each live node with which a pass begins.
	minPassCost = 64
	// A pass that keeps gaining may spend up to maxOverdraft times its credit.
	maxOverdraft = 4
	// The rate doubles after a pass that removes goodGain of the nodes, and halves below poorGain.
	goodGain, poorGain = 0.3, 0.1
)
