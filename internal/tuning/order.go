package tuning

// Finding mutexes.
const (
	// MutexAtoms bounds the matrix of pairs, which has a bit for each.
	MutexAtoms = 1 << 14

	// MutexWork bounds the machine words that the fixpoint of pairs may touch.
	MutexWork = 1 << 31

	// MutexFringe bounds the atoms that are weighed as the next member of a group.
	MutexFringe = 64
	// Smaller groups are preferred to the largest only to spare more than CoverMargin bits of memory.
	// For less, a field for each place in place of one for each vehicle is up to ten times as slow.
	CoverMargin = 4

	// MutexStartWork bounds the subexpressions evaluated to tell which of the atoms
	// that are open in the initial states hold together there.
	MutexStartWork = 1 << 22
)

// The static variable order.
const (
	// Variables of fewer than NarrowBits bits are never interleaved. From WideBits
	// on they always are. In between, a set is interleaved if it has at most
	// MembersPerBit variables for each bit: every member may add a carry to
	// remember, which must not cost more than remembering one value would.
	NarrowBits    = 4
	WideBits      = 9
	MembersPerBit = 2

	// MaxSupport is the most blocks that one expression ties together. A wider
	// one says little about the order, and its operands are looked at instead.
	MaxSupport = 96

	// MaxPairs is the most edges that one effect or constraint adds to the graph.
	MaxPairs = 512

	// FullWeight is the weight of an edge between two blocks that depend on nothing else.
	FullWeight = 240

	// Each start of the search gets ForceRounds rounds of FORCE, then SwapsPerBlock
	// tries for each block. There are OrderStarts starts, or fewer if they would
	// visit more than OrderWork edges in all.
	ForceRounds   = 24
	SwapsPerBlock = 120
	OrderStarts   = 8
	OrderWork     = 40_000_000

	// NearSwap is the reach of every other swap; far swaps rarely pay in a large graph.
	NearSwap = 12

	// A hub has more than HubFactor times the median number of neighbours, and at
	// least one in HubShare of all vertices.
	HubFactor = 2
	HubShare  = 3

	// Sifting moves the fluents of one object together if they have at most ObjectBits bits.
	ObjectBits = 8

	// The order keeps to that of declaration unless another is DeclaredBonus percent shorter.
	DeclaredBonus = 10

	// It moves each vertex up to ShortenRounds times, by at most ShortenReach places.
	ShortenRounds = 12
	ShortenReach  = 200
)

// The order for a reactive policy.
const (
	// A variable of at most NarrowValues values keeps its place of declaration.
	NarrowValues = 16

	// LocalLeaves is the most fluents that a feature reads and still lies among.
	LocalLeaves = 3

	// LeastRelationNodes is what one more feature may always add to the relation of states to classes.
	LeastRelationNodes = 20_000
)
