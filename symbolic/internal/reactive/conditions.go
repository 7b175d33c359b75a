package reactive

import (
	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/internal/reactive"
)

// breach seeks a breach among the edges that leave some classes. It tries one
// class before all, since a profile that has a breach tends to have many.
func (sys *system) breach(find func(action int, classes bdd.BDD) *reactive.Breach) *reactive.Breach {
	for _, classes := range []bdd.BDD{sys.abstract.pick(sys.abstract.initial), sys.abstract.all} {
		for action := range sys.actions {
			if b := find(action, classes); b != nil {
				return b
			}
		}
	}
	return nil
}

// improper seeks an edge with a member of its second class that no member of its first leads to.
func (sys *system) improper(action int, classes bdd.BDD) *reactive.Breach {
	// Both relate a class to states.
	entered := sys.concrete.steps[action].image(sys.members.And(classes))
	claimed := sys.edges[action].And(classes).AndExists(sys.members.Rename(sys.prime), sys.primedBits)
	missed := claimed.Diff(entered)
	if missed.IsFalse() {
		return nil
	}
	from := sys.abstract.pick(missed)
	return &reactive.Breach{Action: action, From: sys.state(sys.membersOf(from)), To: sys.state(missed.And(from))}
}

// unfaithful seeks an edge with a member of its first class that leads to no member of its second.
func (sys *system) unfaithful(action int, classes bdd.BDD) *reactive.Breach {
	// Both relate states to a primed class.
	edges := sys.edges[action].And(classes)
	claimed := sys.members.AndExists(edges, sys.abstract.bits)
	entering := sys.concrete.steps[action].preimage(sys.classify.Rename(sys.prime).And(edges.Exists(sys.abstract.bits)))
	missed := claimed.Diff(entering)
	if missed.IsFalse() {
		return nil
	}
	to := missed.PickCube(sys.primedBits)
	return &reactive.Breach{Action: action, From: sys.state(missed.And(to)), To: sys.state(sys.membersOf(to.Rename(sys.unprime)))}
}

// stray seeks a state that is not initial in an initial class.
func (sys *system) stray() *reactive.Stray {
	strays := sys.members.And(sys.abstract.initial).Diff(sys.concrete.initial)
	if strays.IsFalse() {
		return nil
	}
	class := sys.abstract.pick(strays)
	return &reactive.Stray{State: sys.state(strays.And(class)), Initial: sys.state(sys.membersOf(class).And(sys.concrete.initial))}
}
