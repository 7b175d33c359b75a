package testkit

import (
	"pgregory.net/rapid"

	"github.com/holdfast-mc/holdfast/internal/backend"
)

// RandomQuestion draws a question of any kind but Fair.
func RandomQuestion(t *rapid.T) backend.Question {
	return draw(t, "question", func(d dice) backend.Question {
		q := backend.Question{Kind: pick(d, backend.Weak, backend.Strong, backend.StrongCyclic, backend.Maintain, backend.Maintain), AllStates: d.oneIn(4)}
		if q.Kind == backend.Maintain {
			q.K = pick(d, d.below(5), backend.LeastK)
		}
		return q
	})
}
