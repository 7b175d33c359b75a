package encode

// Every tuning budget of the package.
const (
	// siftStepsPerStep is how many nodes sifting visits in the time of one step.
	siftStepsPerStep = 5

	// clusterNodes bounds a product of conjuncts of one action.
	clusterNodes = 2500

	// mergeNodes bounds a union of actions.
	mergeNodes = 3000

	// plausibleNodes bounds the conjunction of mutexes, which ends once
	// plausibleFailures of them have not fitted.
	plausibleNodes    = 5000
	plausibleFailures = 16

	// saturatedNodes bounds the nodes that a saturation remembers.
	saturatedNodes = 1 << 20

	// saturationPasses bounds the times that a reordering may restart a saturation.
	saturationPasses = 16

	// reportEvery is the number of steps of a saturation between reports of progress.
	reportEvery = 256

	// mergeCandidates bounds the parts that one part is tried against in a merge.
	mergeCandidates = 64
)
