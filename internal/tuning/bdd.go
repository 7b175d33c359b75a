package tuning

// The Go collector, which a manager runs to learn its live functions.
const (
	// From LargeHeap bytes that hold pointers, a manager makes a node for every HeapBytesPerNode of
	// them between two runs. That trades memory, and later reordering, for time in the collector.
	LargeHeap        = 128 << 20
	HeapBytesPerNode = 128
)

// The native kernel.
const (
	// InitialCapacity keeps a tiny model within a few pages.
	InitialCapacity = 1 << 12
	// Below QuietCapacity the table grows without collecting, since learning the roots costs a
	// collection of the whole Go heap.
	QuietCapacity = 1 << 19
	// QuietValuedNodes is the same for edge-valued diagrams. Saturation leaves mostly garbage, and is
	// about a fifth quicker in a table that fits the caches of the processor.
	QuietValuedNodes = 7 << 14
	// An event joins a saturation level that is one above it for every SpanPerSlack levels that it spans.
	SpanPerSlack = 4
	// A collection is due when all but 1/CollectSlack of the table is in use.
	CollectSlack = 8
	// The table doubles when more than 1/GrowOccupancy of it survives a collection.
	GrowOccupancy = 3
	// Up to RoomyCapacity it also doubles while it has less than a node for every StepsPerNode steps
	// taken: a long run gains more from the cached results about garbage than the memory costs.
	RoomyCapacity = 1 << 21
	StepsPerNode  = 8

	// The cache has an entry for each node, and above RoomyCapacity one for every NodesPerCacheEntry.
	NodesPerCacheEntry = 2
	// The cache also doubles, up to MaxCache entries, when one operation has overwritten it: its
	// subproblems may far outnumber its nodes.
	MaxCache = 1 << 24
	// Up to RoomyCapacity entries, it doubles when any operations have overwritten it CacheTurnover times.
	CacheTurnover = 4

	// PollInterval is the number of steps between looks at the limits.
	PollInterval = 1 << 12

	// FirstReorder is the number of live nodes that starts the first automatic reordering.
	FirstReorder = 1 << 14
	// Eager reordering begins Eagerness times as early, and earns that many times the credit. That
	// halves the time of hard safety games, and adds a quarter to that of model checking.
	Eagerness = 4
	// MinCheckGap is the least number of new nodes between two counts of the live ones.
	MinCheckGap = 1 << 15
	// The gap is also at least one node for every StepsPerCheckGap steps taken so far.
	StepsPerCheckGap = 32
	// MinBlowUp is the least number of new nodes at which one operation is stopped for sifting.
	MinBlowUp = 1 << 16
	// No pass is overdue on fewer than MinSiftNodes live nodes.
	MinSiftNodes = 1 << 11
	// A pass is overdue when the credit would pay for it OverdueFactor times.
	OverdueFactor = 4
	// SiftHeadroom is how many times the live nodes a pass may hold.
	SiftHeadroom = 4

	// A step of an operation earns between MinSiftRate and MaxSiftRate steps of sifting, which
	// take about a tenth of its time each. A manager starts with InitialCredit.
	MinSiftRate     = 1.0
	InitialSiftRate = 6.0
	MaxSiftRate     = 24.0
	InitialCredit   = 1 << 22
	// MinPassCost is the least credit for each live node with which a pass begins.
	MinPassCost = 64
	// A pass that keeps gaining may spend up to MaxOverdraft times its credit.
	MaxOverdraft = 4
	// An automatic pass must remove LeastGain of the nodes. For less it would mostly spoil a static order
	// for the functions still to come.
	LeastGain = 0.15
	// The rate doubles after a pass that removes GoodGain of the nodes, and halves below PoorGain.
	GoodGain = 0.3
	PoorGain = 0.1
)

// Sifting.
const (
	// A block turns back once the diagram is 1/GrowthLimit larger than the best seen.
	GrowthLimit = 10
	// Between the variables of a group, where no block may stop, the limit is 1/InnerGrowthLimit.
	InnerGrowthLimit = 2
	// NodesPerCopyStep is how many nodes are copied in the time of one step of a swap.
	NodesPerCopyStep = 3
	// SwapOverhead is the fixed cost of a swap, in steps.
	SwapOverhead = 4
	// SmallList is the spare capacity that any list of nodes may keep.
	SmallList = 256
)

// The handles of a manager.
const (
	// MaxYoung bounds the handles that are held strongly.
	MaxYoung = 1 << 16
	// RecentHandles is the size of the table through which equal results share a handle.
	RecentHandles = 1 << 10
)
