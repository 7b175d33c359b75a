package encode

import (
	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/internal/tuning"
)

// WithinMutexes returns a superset of the reachable states that takes no search: the
// legal ones that meet as many of the inferred mutexes as fit a budget of nodes.
// It need not be closed under moves.
func (s *Encoding) WithinMutexes() bdd.BDD {
	m, c := s.Manager, s.NewCompiler()
	var invariants []bdd.BDD
	for _, v := range s.Problem.Fluents {
		var excluded []bdd.BDD
		for _, other := range s.mutexes.Excluded(v) {
			if other == v || s.FieldOf(other).rank > s.FieldOf(v).rank {
				excluded = append(excluded, c.Compile(other.Expr()))
			}
		}
		if len(excluded) > 0 {
			invariants = append(invariants, c.Compile(v.Expr()).And(m.OrAll(excluded...)).Not())
		}
	}
	for _, g := range s.mutexes.Groups {
		if g.ExactlyOne {
			atoms := make([]bdd.BDD, len(g.Atoms))
			for i, v := range g.Atoms {
				atoms[i] = c.Compile(v.Expr())
			}
			invariants = append(invariants, m.OrAll(atoms...))
		}
	}
	plausible, failures := s.Legal(), 0
	for _, invariant := range invariants {
		if tighter, ok := plausible.AndLimit(invariant, tuning.PlausibleNodes); ok {
			plausible = tighter
		} else {
			failures++
		}
		if failures == tuning.PlausibleFailures {
			break
		}
	}
	return plausible
}
