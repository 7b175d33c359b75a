package codegen

import (
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/rules"
)

// A literal is a test with an answer.
type literal struct {
	test  int
	holds bool
}

// A literalList shares its tail with others; nil is empty.
type literalList struct {
	literal
	rest *literalList
}

func (l *literalList) slice() (literals []literal) {
	for ; l != nil; l = l.rest {
		literals = append(literals, l.literal)
	}
	return literals
}

// meet returns the literals that are in both lists.
func meet(a, b *literalList) *literalList {
	if a == b {
		return a
	}
	if a == nil || b == nil {
		return nil
	}
	var both *literalList
	common, _ := partition(a.slice(), b.slice())
	for _, l := range common {
		both = &literalList{l, both}
	}
	return both
}

// essential returns, for each node, the literals of the state that lie on all its paths to Yes.
func (d *diagram) essential(ticker *limit.Ticker) ([]*literalList, error) {
	lists := make([]*literalList, len(d.Nodes))
	for i := int(rules.Yes) + 1; i < len(d.Nodes); i++ {
		if err := ticker.Tick(); err != nil {
			return nil, err
		}
		n := d.Nodes[i]
		switch {
		case n.Low == rules.No:
			lists[i] = lists[n.High]
		case n.High == rules.No:
			lists[i] = lists[n.Low]
		default:
			lists[i] = meet(lists[n.Low], lists[n.High])
			continue
		}
		if test := int(n.Test); test >= d.Bits {
			lists[i] = &literalList{literal{test, n.Low == rules.No}, lists[i]}
		}
	}
	return lists, nil
}

// addGuards puts guards before the rows that have essential literals in common. A diagram has
// a root for each ground action, and without guards every decision would walk them all.
func (d *diagram) addGuards(ticker *limit.Ticker) error {
	essential, err := d.essential(ticker)
	if err != nil {
		return err
	}
	var leaves []branch[literal, row]
	for _, r := range d.Rows {
		leaves = append(leaves, branch[literal, row]{conditions: essential[r.Node].slice(), leaf: r})
	}
	d.Rows = nil
	d.addRows(factor(leaves, 0))
	return nil
}

// addRows lists branches as rows. A leaf needs no guard, since its own node tests all that a guard would.
func (d *diagram) addRows(branches []branch[literal, row]) {
	for _, b := range branches {
		at := len(d.Rows)
		if b.branches == nil {
			d.Rows = append(d.Rows, b.leaf)
		} else {
			d.Rows = append(d.Rows, row{Node: d.cube(b.conditions)})
			d.addRows(b.branches)
		}
		d.Rows[at].Else = len(d.Rows)
	}
}

// cube returns a node that leads to Yes if all the literals hold.
func (d *diagram) cube(literals []literal) rules.Ref {
	at := rules.Yes
	for _, l := range literals {
		if l.holds {
			at = d.node(l.test, rules.No, at)
		} else {
			at = d.node(l.test, at, rules.No)
		}
	}
	return at
}
