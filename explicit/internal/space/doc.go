// Package space enumerates the states and transitions of a domain. A [System]
// computes successors on demand, and [Explore] stores what is reachable as a
// [Graph].
//
// It knows no file format, and must share nothing that computes with the
// symbolic backend: their agreement is evidence only while they are independent.
package space
