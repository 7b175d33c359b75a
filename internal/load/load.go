// Package load turns files and the texts of options into a model and the questions about it.
// It picks the reader, applies what the caller or a comment in the file changes, and finds
// the errors that take a solver to see. It uses no backend.
package load

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/lang"
	"github.com/holdfast-mc/holdfast/internal/lang/aiger"
	"github.com/holdfast-mc/holdfast/internal/lang/smv"
	"github.com/holdfast-mc/holdfast/internal/progress"
	"github.com/holdfast-mc/holdfast/internal/source"
)

// Options are the public LoadOptions, which describe them.
type Options struct {
	Format     string
	Init, Goal string
	Env        []string
	EnvWhen    string
	AllStates  bool
	OrderFile  string
	EnvInputs  []string
	Game       bool
}

// A Model is what some files say.
type Model struct {
	*lang.Model
	Order []string // variables in the order the user asked for, if any

	// unpruned reads the files again, if the reader left out what their initial states cannot reach.
	unpruned func(context.Context) (*lang.Model, error)
	// The size of the problem as it was read.
	fluents, actions int
	// original is the problem that With replaced, if it did.
	original *domain.Problem
}

// Read reads a model.
func Read(ctx context.Context, files []*source.File, opts Options) (*Model, error) {
	if len(files) == 0 {
		return nil, errors.New("no model file was given")
	}
	progress.Report(ctx, progress.Event{Phase: "reading"})
	f, err := formatOf(files, opts.Format)
	if err != nil {
		return nil, err
	}
	changes, err := modellingOf(files, opts)
	if err != nil {
		return nil, err
	}
	m, read := &Model{}, f.read
	switch {
	case f.readForAnyInit == nil:
	case opts.AllStates || changes.init.text != "":
		read = f.readForAnyInit
	default:
		m.unpruned = func(ctx context.Context) (*lang.Model, error) { return f.readForAnyInit(ctx, files) }
	}
	if m.Model, err = read(ctx, files); err != nil {
		return nil, err
	}
	m.fluents, m.actions = len(m.Problem.Fluents), len(m.Problem.Actions)
	if err := changes.apply(m.Model); err != nil {
		return nil, err
	}
	m.Constraints.Apply(m.Problem)
	if err := m.Problem.Validate(); err != nil {
		return nil, fmt.Errorf("%s: %w", files[0].Name, err)
	}
	if err := m.readOrder(opts.OrderFile); err != nil {
		return nil, err
	}
	if err := discharge(ctx, &m.Problem.Domain, m.Obligations); err != nil {
		return nil, err
	}
	return m, m.makeGame(ctx, changes.envInputs, opts.Game)
}

// makeGame gives the environment its inputs, and a circuit its condition to avoid.
func (m *Model) makeGame(ctx context.Context, envInputs []setting, asGame bool) error {
	isControllable := func(v *domain.Var) bool { return strings.HasPrefix(v.Name, aiger.Controllable) }
	circuit := asGame && m.Circuit != nil && (len(envInputs) > 0 || slices.ContainsFunc(m.Problem.Inputs, isControllable))
	if len(envInputs) == 0 && !circuit {
		return nil
	}
	names, err := environmentInputs(m.Model, envInputs, circuit)
	if err != nil {
		return err
	}
	if circuit {
		aiger.LatchBad(m.Model)
	}
	return observe(ctx, m.Model, names)
}

func (m *Model) readOrder(path string) error {
	if path == "" {
		return nil
	}
	file, err := source.Open(path)
	if err != nil {
		return err
	}
	var warnings []string
	m.Order, warnings, err = smv.ReadOrder(file, &m.Problem.Domain)
	m.Warnings = append(m.Warnings, warnings...)
	return err
}

// HasAllStates reports whether the problem has every atom and action of its files, and not
// only those that its initial states can reach.
func (m *Model) HasAllStates(ctx context.Context) (bool, error) {
	if m.unpruned == nil {
		return true, nil
	}
	whole, err := m.unpruned(ctx)
	if err != nil {
		return false, err
	}
	return len(whole.Problem.Fluents) == m.fluents && len(whole.Problem.Actions) == m.actions, nil
}

// With returns m with another problem in place of its own.
func (m Model) With(p *domain.Problem) *Model {
	m.Model, m.original = new(*m.Model), m.Original()
	m.Problem = p
	return &m
}

// Original returns the problem as it was before [Model.With].
func (m Model) Original() *domain.Problem { return cmp.Or(m.original, m.Problem) }
