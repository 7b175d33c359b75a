package holdfast

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/lang"
	"github.com/holdfast-mc/holdfast/internal/load"
	"github.com/holdfast-mc/holdfast/internal/portfolio"
	"github.com/holdfast-mc/holdfast/internal/source"
)

// A Model is a problem together with the specifications and queries of its files.
type Model struct {
	read  *load.Model
	goals backend.Goals // those that WithGoals compiled into the problem
}

// LoadOptions say how to read a model, and what to change in it. Those that are
// left empty are taken from a comment "holdfast: --goal …" in the model, if it has one.
type LoadOptions struct {
	// Format is pddl, smv, cplus, qnp, facts or aiger. By default the content and the
	// extension decide.
	Format string

	// Init and Goal are formulas that replace the model's own.
	Init, Goal string

	// Env holds globs over the names of the actions, without their arguments,
	// that are the environment's.
	Env []string

	// EnvWhen is a formula over fluents and inputs. A move that satisfies it is the environment's.
	EnvWhen string

	// AllStates keeps the atoms and actions of a PDDL problem that its initial states
	// cannot reach. Set it to ask questions about all states.
	AllStates bool

	// OrderFile is the path of a NuSMV .ord file, which fixes the initial BDD order.
	OrderFile string

	// EnvInputs gives the environment the inputs whose names match these globs. It sets them before
	// each move, and the agent sees them: they become fluents that every move leaves free.
	EnvInputs []string

	// Game reads a circuit in AIGER as a safety game, in which the agent keeps its bad states away. That needs
	// EnvInputs, or inputs whose names start with "controllable_": the environment then has the others.
	Game bool
}

// Load reads the model in the files at the given paths; "-" is standard input.
func Load(ctx context.Context, paths []string, opts LoadOptions) (*Model, error) {
	files := make([]*source.File, len(paths))
	errs := make([]error, len(paths))
	for i, path := range paths {
		files[i], errs[i] = source.Open(path)
	}
	if err := errors.Join(errs...); err != nil {
		return nil, err
	}
	return read(ctx, files, opts)
}

// Parse reads a model from memory. The name stands for the file in messages.
func Parse(ctx context.Context, name string, content []byte, opts LoadOptions) (*Model, error) {
	file, err := source.Decode(name, content)
	if err != nil {
		return nil, err
	}
	return read(ctx, []*source.File{file}, opts)
}

func read(ctx context.Context, files []*source.File, opts LoadOptions) (*Model, error) {
	m, err := load.Read(ctx, files, load.Options(opts))
	if err != nil {
		return nil, err
	}
	return &Model{read: m}, nil
}

// NewModel checks a problem that was built in code. The caller must not change it afterwards.
func NewModel(p *domain.Problem) (*Model, error) {
	if p == nil {
		return nil, errors.New("invalid problem: it is nil")
	}
	if err := p.Validate(); err != nil {
		return nil, fmt.Errorf("invalid problem: %w", err)
	}
	return &Model{read: &load.Model{Model: &lang.Model{Problem: p}}}, nil
}

// Problem returns the model in the intermediate form. The caller must not change it.
func (m *Model) Problem() *domain.Problem { return m.read.Problem }

// HasSpecs reports whether the files of the model state any temporal specification.
func (m *Model) HasSpecs() bool { return len(m.read.Specs) > 0 }

// Warnings returns what was doubtful in the files of the model, one line each.
func (m *Model) Warnings() []string { return slices.Clone(m.read.Warnings) }

// portfolio returns the methods that the options allow. This is where the backend is chosen.
func (m *Model) portfolio(o Options) (*portfolio.Portfolio, error) {
	if err := o.validate(); err != nil {
		return nil, err
	}
	return portfolio.New(backend.Name(cmp.Or(o.Backend, Symbolic)), m.encoding(o), o.Jobs), nil
}

func (m *Model) encoding(o Options) backend.Options {
	return backend.Options{Rudd: o.Engine == Rudd, Order: m.read.Order}
}

// needAllStates refuses an option that asks about states which the reader has left out.
func (m *Model) needAllStates(ctx context.Context, option string) error {
	if has, err := m.read.HasAllStates(ctx); has || err != nil {
		return err
	}
	return fmt.Errorf("%s needs a model that was loaded with LoadOptions.AllStates; this one lacks what its initial states cannot reach", option)
}

// warnOfNoStart returns a warning, which names the consequence, if the model has no initial state.
func (m *Model) warnOfNoStart(ctx context.Context, consequence string) []string {
	if !portfolio.LacksInitialState(ctx, m.Problem()) {
		return nil
	}
	return []string{"there are no initial states, so " + consequence}
}
