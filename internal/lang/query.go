package lang

import "github.com/holdfast-mc/holdfast/internal/backend"

// A Query is a question about the trajectories of a model that its own file asks.
type Query struct {
	Label string
	backend.Query
}
