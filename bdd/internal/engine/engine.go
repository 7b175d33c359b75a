// Package engine is the contract between package bdd and the libraries that hold its nodes.
// It knows operations on references, and nothing of handles or of how nodes are stored.
package engine

import "iter"

// Ref names a Boolean function inside one engine. Equal functions have equal references, and
// references that differ only in the lowest bit live and die together. A reference survives
// reordering, and survives a collection if the engine's Roots yield it.
type Ref uint32

// The constant functions, in every engine.
const (
	False Ref = 0
	True  Ref = 1
)

// Var numbers the variables from 0 in the order of their creation.
type Var int32

// Code selects an operation.
type Code uint8

// The operations, with the fields of Op that each reads.
const (
	Not        Code = iota // F
	And                    // F, G
	Or                     // F, G
	Diff                   // F and not G
	Xor                    // F, G
	Ite                    // F, G, H
	Intersects             // True if F and G is satisfiable
	Subset                 // True if F implies G
	Restrict               // F simplified within the care set G
	AndExists              // F, G, Binding.Quantified
	Rename                 // F with Binding.From replaced by Binding.To
	Image                  // F and G, From and Quantified quantified, then To renamed to From
	Preimage               // F with From renamed to To, and G, To and Quantified quantified
	Cube                   // Literals
)

// Binding lists the variables that an operation quantifies or renames. Bindings with equal IDs
// are equal, so an ID can stand in a cache key. It is never changed once made.
type Binding struct {
	ID         uint32
	Quantified []Var
	From, To   []Var
}

// Literal is a variable with a value.
type Literal struct {
	Var   Var
	Value bool
}

// Op is one request to an engine.
type Op struct {
	Code     Code
	F, G, H  Ref
	Binding  *Binding
	Literals []Literal
	// Budget, if positive, lets the engine give up once it has made that many nodes.
	Budget int
}

// Config is what an engine is made with. Zero limits mean none.
type Config struct {
	MaxBytes int64
	MaxNodes int
	// Stress asks for a collection, and a reordering if those are on, at every chance.
	Stress bool
	// Eager asks for automatic reordering that begins sooner and spends more.
	Eager bool
	// Roots yields every reference that the caller still holds. It is costly.
	Roots iter.Seq[Ref]
	// RootsCost, if set, returns the number of nodes that an engine should make between two
	// calls of Roots, where its limits allow.
	RootsCost func() int
	Meter     *Meter
}

// Stats is an engine's account of its memory.
type Stats struct {
	Nodes, LiveNodes, PeakNodes int
	Bytes, PeakBytes            int64
	Collections, Reorderings    int
	SiftSteps                   int64
}

// Engine holds nodes and computes with them. Methods that make nodes may panic with an Abort,
// which leaves the engine consistent.
type Engine interface {
	// Apply computes op, and reports false if op.Budget ran out. It may collect and reorder;
	// the operands survive that.
	Apply(op Op) (Ref, bool)
	// Literal returns a reference that is never collected.
	Literal(v Var, value bool) Ref
	// Branch returns the top variable of a non-constant f and the two cofactors by it.
	Branch(f Ref) (v Var, low, high Ref)
	// Measure counts the nodes of fs, and sets support[v] for their variables unless it is nil.
	Measure(fs []Ref, support []bool) int

	// Order returns the variable order. The caller must not change it.
	Order() *Order
	// AddVars makes one variable for each of the ascending levels, just above the variable now there.
	AddVars(levels []int)
	// Group keeps the variables of n levels from the given one together.
	Group(level, n int)
	// SetAutoReorder says whether Apply may reorder.
	SetAutoReorder(on bool)
	Reorder()
	Collect()
	Stats() Stats
}

// Tap opens the engine of every new manager. A program that records operations replaces it, before
// any manager exists, by one that wraps the engine.
var Tap = func(config Config, open func(Config) Engine) Engine { return open(config) }
