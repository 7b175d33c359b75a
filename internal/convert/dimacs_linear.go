package convert

import (
	"context"
	"fmt"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/limit"
)

// linearDIMACS returns a theory that is unsatisfiable exactly if some policy wins:
// Weak+ or Strong+ of the planning paper, which are no larger than the system.
func linearDIMACS(ctx context.Context, p *domain.Problem, kind backend.Kind) (string, error) {
	if kind != backend.Weak && kind != backend.Strong {
		return "", fmt.Errorf("only the kinds weak and strong have a linear encoding, and %s has none", kind)
	}
	sys, err := list(ctx, p)
	if err != nil {
		return "", err
	}
	var t theory
	t.commentf("unsatisfiable exactly if a policy of the kind %s exists", kind)
	t.commentf("wins(S): the goal is reached from S; wins(S,A): also if A is done first")
	t.describeStates(sys)
	var wins []atom
	for _, s := range sys.States {
		wins = append(wins, t.declare("wins("+s.Name+")"))
	}
	t.rule(falsum, wins[:sys.Initial]...)
	err = limit.Each(ctx, len(wins), func(i int) {
		s := &sys.States[i]
		if s.Goal {
			t.rule(wins[i])
			return
		}
		for _, m := range s.MovesOf(domain.Agent) {
			move, needed := t.declare("wins("+s.Name+","+m.Name+")"), len(m.Successors)
			if kind == backend.Weak {
				needed = 1
			}
			for body := range slices.Chunk(pick(wins, m.Successors), needed) {
				t.rule(wins[i], body...)
				t.rule(move, body...)
			}
		}
	})
	return t.text(), err
}
