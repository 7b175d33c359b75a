// Package ctl holds temporal formulas, and the reduction of CTL to three primitives.
//
// A [Formula] is CTL, with the bounded operators of real-time CTL, or LTL with its past.
//
// An [Evaluator] labels states bottom-up, after Clarke, Emerson and Sistla. It brings each
// quantified formula into existential normal form: a fair path that passes through some
// states until it stops in others, or for ever. A [Structure] finds such paths by its EX, EU
// and EG, over whatever it takes for a set of states. The symbolic backend supplies fixpoints
// over BDDs, and the explicit one graph searches, so the two share the reduction and nothing below it.
//
// The same normal form builds counterexamples and witnesses. [Evaluator.Show] follows a
// formula for as long as one path can, and names the innermost subformula that it gets to.
// [Blame] does the same for an LTL formula on a lasso.
package ctl
