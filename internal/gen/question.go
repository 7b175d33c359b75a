package gen

import (
	"pgregory.net/rapid"

	"github.com/holdfast-mc/holdfast/internal/game"
)

// Question draws a question of any kind but Fair.
func Question(t *rapid.T) game.Question {
	return draw(t, "question", func(d dice) game.Question {
		q := game.Question{Kind: pick(d, game.Weak, game.Strong, game.StrongCyclic, game.Maintain, game.Maintain), AllStates: d.oneIn(4)}
		if q.Kind == game.Maintain {
			q.K = pick(d, d.below(5), game.LeastK)
		}
		return q
	})
}
