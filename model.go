package holdfast

import (
	"errors"
	"fmt"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/lang"
)

// A Model is a problem together with the specifications and queries of its files.
type Model struct {
	read  *lang.Model
	order []string // variables in the order the user asked for, if any
}

// NewModel checks a problem that was built in code. The caller must not change it afterwards.
func NewModel(p *domain.Problem) (*Model, error) {
	if p == nil {
		return nil, errors.New("invalid problem: it is nil")
	}
	if err := p.Validate(); err != nil {
		return nil, fmt.Errorf("invalid problem: %w", err)
	}
	return &Model{read: &lang.Model{Problem: p}}, nil
}

// Problem returns the model in the intermediate form. The caller must not change it.
func (m *Model) Problem() *domain.Problem { return m.read.Problem }

// Warnings returns what was doubtful in the files of the model, one line each.
func (m *Model) Warnings() []string { return slices.Clone(m.read.Warnings) }
