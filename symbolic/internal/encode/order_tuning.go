package encode

const (
	// Variables of fewer than narrowBits bits are never interleaved. From wideBits
	// on they always are. In between, a set is interleaved if it has at most
	// membersPerBit variables for each bit: every member may add a carry to
	// remember, which must not cost more than remembering one value would.
	narrowBits    = 4
	wideBits      = 9
	membersPerBit = 2

	// maxSupport is the most blocks that one expression ties together. A wider
	// one says little about the order, and its operands are looked at instead.
	maxSupport = 96

	// maxPairs is the most edges that one effect or constraint adds to the graph.
	maxPairs = 512

	// fullWeight is the weight of an edge between two blocks that depend on nothing else.
	fullWeight = 240

	// Each start of the search gets forceRounds rounds of FORCE, then swapsPerBlock
	// tries for each block. There are maxStarts starts, or fewer if they would
	// visit more than searchWork edges in all.
	forceRounds   = 24
	swapsPerBlock = 120
	maxStarts     = 8
	searchWork    = 40_000_000

	// nearSwap is the reach of every other swap; far swaps rarely pay in a large graph.
	nearSwap = 12

	// A hub has more than hubFactor times the median number of neighbours, and at
	// least one in hubShare of all vertices.
	hubFactor = 2
	hubShare  = 3

	// Narrow keeps to the order of declaration unless another is declaredBonus percent shorter.
	declaredBonus = 10

	// Narrow moves each vertex up to shortenRounds times, by at most shortenReach places.
	shortenRounds = 12
	shortenReach  = 200
)
