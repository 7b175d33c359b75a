// Package tuning holds the constants that trade time against memory, or one kind of work against
// another, inside the methods. None changes a verdict. The budgets that choose between methods
// stand in package portfolio, and the limits on the size of an input beside the code that refuses it.
//
// Work is counted in the steps of package schedule. Where a comment gives a figure, it is CPU
// time on the suites of docs/performance.md with that one heuristic changed or switched off.
package tuning
