package report

import "github.com/holdfast-mc/holdfast/domain"

// Contrast spells the first few fluents of a state that have other values in a second state.
func Contrast(d *domain.Domain, state, other domain.State) string {
	return literals(d, Differing(d, state, other), state)
}
