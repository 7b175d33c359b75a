// Package portfolio says which methods work on a question, and for how long.
//
// No method suits every model. A closure of 2^100 states may be a small BDD, and one of 500
// states may lie in a space that fits in none. So where there are several, package schedule
// gives them turns, and the first answer is used. Each is sound alone, and a limit in one
// drops only that one. The lengths of the turns stand in budgets.go.
//
//	question   methods
//	solve      the planners of packages fond and qnp; the whole region; the backend's shortcuts
//	safety     substitution, from two orders; the fixpoint over the reachable states
//	verify     induction on the rules; fixpoints; enumeration
//	check      forward from the initial states; backward from the formula; bounded search and induction
//	plan       layers of BDDs; the SAT solver of package satplan
//
// It also guards the answers: it replays every trace, and proves every policy of the planner.
package portfolio

import (
	"runtime"

	_ "github.com/holdfast-mc/holdfast/explicit" // registers itself
	"github.com/holdfast-mc/holdfast/internal/backend"
	_ "github.com/holdfast-mc/holdfast/symbolic" // registers itself
)

// A Portfolio is a backend with the methods that may help it. For a question with only
// one method, it is that backend.
type Portfolio struct {
	backend.Backend

	planner, sat, induction, cones bool
	enumeration                    backend.Backend // to verify with, beside the backend; or nil
	parallel                       bool
}

// Alone returns the portfolio of a backend's own methods. Jobs bounds the cores in use, and 0 leaves that open.
func Alone(name backend.Name, options backend.Options, jobs int) *Portfolio {
	return &Portfolio{Backend: backend.Open(name, options), parallel: jobs != 1 && runtime.GOMAXPROCS(0) > 1}
}

// New returns the portfolio of all that goes with a backend.
func New(name backend.Name, options backend.Options, jobs int) *Portfolio {
	p := Alone(name, options, jobs)
	p.induction, p.cones = true, true
	if name == backend.Symbolic {
		// Whoever asks for rudd wants to see it work.
		p.planner, p.sat, p.enumeration = !options.Rudd, true, backend.Open(backend.Explicit, options)
	}
	return p
}
