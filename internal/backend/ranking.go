package backend

import (
	"context"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/rules"
)

// A Ranking is a solution that holds its levels as a function of the state, and not as a list.
type Ranking interface {
	// Level is Entry without the moves, which cost far more.
	Level(s domain.State) (level int, wins bool)

	// Stray returns a state of the region in which the policy is consulted and offers something that
	// the maximal policy does not, or nothing though that does. Unless wholeRegion, only the states of its runs count.
	// If there is none it returns nil, and the levels prove that any choice among the policy's moves wins.
	Stray(ctx context.Context, p *rules.Policy, wholeRegion bool) (domain.State, error)
}
