package safety

import (
	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/internal/tuning"
)

// widen tries to finish a long fixpoint by widening (Cousot and Cousot, 1977), and reports whether the agent then wins.
//
// A timer of n bits takes 2ⁿ rounds, in which its low bits flip again and again in the states that are added.
// Such bits are forgotten, so the stride doubles every few rounds. That may give up states that win. If the result is
// a fixpoint and spares the initial states, the agent wins by staying outside it. If not, nothing is known, and nothing changes.
func (s *solver) widen() bool {
	trial := *s
	var forgotten bdd.VarSet
	last, flips := make(map[bdd.Var]bool), make(map[bdd.Var]int)
	for range tuning.WideningRounds {
		added := trial.lost.Diff(trial.heeded)
		for _, bit := range added.Support().Diff(forgotten).Vars() {
			maySet, mayClear := added.Intersects(s.Manager.Var(bit)), added.Intersects(s.Manager.Var(bit).Not())
			if maySet == mayClear || maySet == last[bit] {
				continue
			}
			last[bit] = maySet
			flips[bit]++
			if flips[bit] == tuning.WideningFlips {
				forgotten = forgotten.Union(s.Manager.Set(bit))
			}
		}
		trial.lost = trial.lost.Or(added.Exists(forgotten))
		if !trial.round().IsFalse() {
			return false
		}
		if trial.lost.Equal(trial.heeded) {
			*s = trial
			return true
		}
	}
	return false
}
