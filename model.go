package holdfast

import (
	"errors"
	"fmt"
	"slices"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/lang"
	"github.com/holdfast-mc/holdfast/internal/objective"
	"github.com/holdfast-mc/holdfast/internal/symbolic/encode"
)

// A Model is a problem together with the specifications and queries of its files.
type Model struct {
	read  *lang.Model
	order []string // variables in the order the user asked for, if any

	goals *objective.Goals // nil unless WithGoals compiled some into the problem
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

// HasSpecs reports whether the files of the model state any temporal specification.
func (m *Model) HasSpecs() bool { return len(m.read.Specs) > 0 }

// Warnings returns what was doubtful in the files of the model, one line each.
func (m *Model) Warnings() []string { return slices.Clone(m.read.Warnings) }

// encoding returns how the symbolic backend is to hold the model.
func (m *Model) encoding(o Options) encode.Options {
	options := encode.Options{Order: m.order}
	if o.Engine == Rudd {
		options.Engine = bdd.Rudd
	}
	return options
}

// replay guards against a wrong trace: it must start in an initial state and follow the model.
func (m *Model) replay(t *domain.Trace) error {
	if t == nil {
		return nil
	}
	p := m.Problem()
	if err := p.Replay(t); err != nil {
		return fmt.Errorf("%w: %w", ErrInternal, err)
	}
	if !p.Init.Holds(t.Steps[0].State) {
		return fmt.Errorf("%w: a trace does not start in an initial state", ErrInternal)
	}
	return nil
}
