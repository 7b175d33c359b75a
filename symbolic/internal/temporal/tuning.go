package temporal

// totalitySteps is the work allowed for finding the dead ends among all legal states.
var totalitySteps int64 = 250_000
