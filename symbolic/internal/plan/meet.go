package plan

import (
	"slices"

	"github.com/holdfast-mc/holdfast/bdd"
)

// A front is one direction of a search from both ends.
type front struct {
	layers  []bdd.BDD
	reached bdd.BDD
	expand  func(bdd.BDD) bdd.BDD
	effort  int64 // the steps that its last layer took
}

func (f *front) tip() bdd.BDD { return f.layers[len(f.layers)-1] }

// meet returns the layers of a shortest way between two sets of legal states. Either direction
// may be far the cheaper, so the one whose last layer took less work goes next.
// No shorter way exists while the tips have not met, so only they need comparing.
func (s *search) meet(from, to bdd.BDD) []bdd.BDD {
	forward := &front{layers: []bdd.BDD{from}, reached: from, expand: s.moves.Image}
	backward := &front{layers: []bdd.BDD{to}, reached: to, expand: s.moves.Preimage}
	for length := 0; !forward.tip().Intersects(backward.tip()); length++ {
		if length == s.query.MaxSteps || forward.tip().IsFalse() || backward.tip().IsFalse() {
			return nil
		}
		s.Report("planning", length+1)
		f, before := forward, s.Manager.Stats().Steps
		if backward.effort < forward.effort {
			f = backward
		}
		f.layers = append(f.layers, f.expand(f.tip()).Diff(f.reached))
		f.reached = f.reached.Or(f.tip())
		if len(f.layers) > 2 { // the first layer also pays for building the relation
			f.effort = s.Manager.Stats().Steps - before
		}
	}
	layers := forward.layers
	layers[len(layers)-1] = s.Point(forward.tip().And(backward.tip()))
	for _, closer := range slices.Backward(backward.layers[:len(backward.layers)-1]) {
		layers = append(layers, s.Point(s.moves.Image(layers[len(layers)-1]).And(closer)))
	}
	return layers
}
