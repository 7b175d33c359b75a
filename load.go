package holdfast

import (
	"context"
	"errors"
	"fmt"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/formula"
	"github.com/holdfast-mc/holdfast/internal/lang"
	"github.com/holdfast-mc/holdfast/internal/lang/smv"
	"github.com/holdfast-mc/holdfast/internal/progress"
	"github.com/holdfast-mc/holdfast/internal/source"
)

// LoadOptions say how to read a model, and what to change in it. Those that are
// left empty are taken from a comment "holdfast: --goal …" in the model, if it has one.
type LoadOptions struct {
	// Format is pddl, smv, cplus, qnp or facts. By default the content and the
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
	return load(ctx, files, opts)
}

// Parse reads a model from memory. The name stands for the file in messages.
func Parse(ctx context.Context, name string, content []byte, opts LoadOptions) (*Model, error) {
	file, err := source.Decode(name, content)
	if err != nil {
		return nil, err
	}
	return load(ctx, []*source.File{file}, opts)
}

func load(ctx context.Context, files []*source.File, opts LoadOptions) (*Model, error) {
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
	reader := f.read
	if f.readForAnyInit != nil && (opts.AllStates || changes.init.text != "") {
		reader = f.readForAnyInit
	}
	read, err := reader(ctx, files)
	if err != nil {
		return nil, err
	}
	if err := changes.apply(read); err != nil {
		return nil, err
	}
	if err := read.Problem.Validate(); err != nil {
		return nil, fmt.Errorf("%s: %w", files[0].Name, err)
	}
	m := &Model{read: read}
	if err := m.readOrder(opts.OrderFile); err != nil {
		return nil, err
	}
	if err := m.discharge(ctx, read.Obligations); err != nil {
		return nil, err
	}
	return m, nil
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
	m.order, warnings, err = smv.ReadOrder(file, &m.Problem().Domain)
	m.read.Warnings = append(m.read.Warnings, warnings...)
	return err
}

// apply makes the changes in a model that was just read.
func (m modelling) apply(read *lang.Model) error {
	p := read.Problem
	var errs []error
	var scope *formula.Scope
	condition := func(s setting, reach formula.Reach, otherwise *domain.Expr) *domain.Expr {
		if s.text == "" {
			return otherwise
		}
		if scope == nil {
			scope = formula.NewScope(p)
		}
		e, err := scope.Condition(s.file().Whole(), reach)
		errs = append(errs, err)
		return e
	}
	p.Init = condition(m.init, formula.States, p.Init)
	p.Goal = condition(m.goal, formula.States, p.Goal)
	when := condition(m.envWhen, formula.Moves, domain.False())
	if scope != nil {
		read.Obligations = append(read.Obligations, scope.Obligations()...)
	}
	if len(m.env) == 0 && m.envWhen.text == "" {
		return errors.Join(errs...)
	}
	names, err := environmentNames(&p.Domain, m.env)
	if err := errors.Join(append(errs, err)...); err != nil {
		return err
	}
	giveToEnvironment(&p.Domain, names, when)
	return nil
}
