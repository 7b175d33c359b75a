// Package domain is the intermediate form that every reader produces and every
// backend consumes: fluents, expressions, actions, problems and traces. It
// knows no file format and no BDD.
//
// A state gives a value to every fluent. A move is an action together with a
// value for every input. A move is possible in a state when it has at least one
// successor there. [Domain.Allows] is the definition of a transition; the
// backends compute the same relation by their own means.
//
// Expressions are immutable and may be shared freely, so they form a graph and
// not a tree. A finished Problem is only read, and is safe for concurrent use.
package domain
