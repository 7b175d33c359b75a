package lang

import "github.com/holdfast-mc/holdfast/internal/planning"

// A Query is a question about the trajectories of a model that its own file asks.
type Query struct {
	Label string
	planning.Query
}
