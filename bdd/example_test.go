package bdd_test

import (
	"context"
	"fmt"

	"github.com/holdfast-mc/holdfast/bdd"
)

// The states that a counter of eight bits reaches from zero in steps of two.
func Example() {
	m := bdd.New(bdd.Options{MaxBytes: 1 << 30})
	err := m.Run(context.Background(), func() error {
		var current, next []bdd.Var
		step, start, carry := m.True(), m.True(), m.False()
		for bit := range 8 {
			x, y := m.NewVar(), m.NewVar()
			m.Group(x, y)
			current, next = append(current, x), append(next, y)
			carry = carry.Or(m.Const(bit == 1))
			step = step.And(m.Var(y).Iff(m.Var(x).Xor(carry)))
			carry = carry.And(m.Var(x))
			start = start.Diff(m.Var(x))
		}
		frame := m.Frame(current, next, bdd.VarSet{})

		reached := start
		for frontier := start; !frontier.IsFalse(); {
			frontier = frontier.Image(step, frame).Diff(reached)
			reached = reached.Or(frontier)
		}
		fmt.Println(reached.Count(m.Set(current...)), "states in", reached.Size(), "node")
		return nil
	})
	fmt.Println(err)
	// Output:
	// 128 states in 1 node
	// <nil>
}

// Two words are equal: a diagram that is huge until sifting interleaves them.
func ExampleManager_Reorder() {
	m := bdd.New(bdd.Options{})
	x, y := m.NewVars(10), m.NewVars(10)
	equal := m.True()
	for i := range x {
		equal = equal.And(m.Var(x[i]).Iff(m.Var(y[i])))
	}
	fmt.Println(equal.Size(), "nodes")
	m.Reorder()
	fmt.Println(equal.Size(), "nodes")
	// Output:
	// 3068 nodes
	// 29 nodes
}

// A limit unwinds the work, and leaves the manager usable.
func ExampleManager_Run() {
	m := bdd.New(bdd.Options{MaxNodes: 1000})
	x, y := m.NewVars(20), m.NewVars(20)
	err := m.Run(context.Background(), func() error {
		equal := m.True()
		for i := range x {
			equal = equal.And(m.Var(x[i]).Iff(m.Var(y[i])))
		}
		return nil
	})
	fmt.Println(err)
	fmt.Println(m.Var(x[0]).Or(m.Var(y[0])).Count(m.Set(x[0], y[0])))
	// Output:
	// BDD memory limit reached
	// 3
}
