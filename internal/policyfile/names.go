package policyfile

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/report"
	"github.com/holdfast-mc/holdfast/internal/rules"
	"github.com/holdfast-mc/holdfast/internal/source"
)

// A vocabulary finds the atoms and the actions of a problem by name. Letter case
// matters only between names that differ in nothing else.
type vocabulary struct {
	problem *domain.Problem
	atoms   family[*domain.Expr] // fluents, inputs and definitions
	actions family[int]
}

// A family holds the ground instances of some schemas.
type family[T any] struct {
	noun      string
	instances map[string]map[string]T // by head, then by the joined arguments
	schemas   []domain.Schema
	sorts     map[string]map[string]bool
}

const (
	separator          = "\x00"
	environmentsAction = "%s is an action of the environment, which a policy cannot choose"
)

func newVocabulary(p *domain.Problem) *vocabulary {
	sorts := make(map[string]map[string]bool)
	for _, s := range p.Sorts {
		sorts[s.Name] = make(map[string]bool, len(s.Objects))
		for _, object := range s.Objects {
			sorts[s.Name][object] = true
		}
	}
	v := &vocabulary{
		problem: p,
		atoms:   family[*domain.Expr]{"atom", map[string]map[string]*domain.Expr{}, p.Predicates, sorts},
		actions: family[int]{"action", map[string]map[string]int{}, p.Operators, sorts},
	}
	for _, d := range p.Definitions {
		v.atoms.add(d.Name, d.Args, d.Expr)
	}
	for _, x := range slices.Concat(p.Inputs, p.Fluents) {
		v.atoms.add(x.Name, x.Args, x.Expr())
	}
	// Where both owners have an action of one name, a policy means the agent's.
	for _, owner := range []domain.Owner{domain.Environment, domain.Agent} {
		for i := range p.Actions {
			if a := &p.Actions[i]; a.Owner == owner {
				v.actions.add(a.Name, a.Args, i)
			}
		}
	}
	return v
}

// atom returns what a name stands for, which is false if the reader found it unreachable.
func (v *vocabulary) atom(name rules.Name) (*domain.Expr, error) {
	e, grounded, err := v.atoms.find(name)
	if !grounded {
		return domain.False(), err
	}
	return e, nil
}

// choice returns the choice of the agent's action that has the name.
func (v *vocabulary) choice(name rules.Name) (rules.Choice, error) {
	switch i, grounded, err := v.actions.find(name); {
	case !grounded:
		return rules.Choice{Action: rules.Missing, Name: name}, err
	case v.problem.Actions[i].Owner != domain.Agent:
		return rules.Choice{}, fmt.Errorf(environmentsAction, name)
	default:
		return rules.Choice{Action: i}, nil
	}
}

func (f *family[T]) add(head string, args []string, instance T) {
	if f.instances[head] == nil {
		f.instances[head] = make(map[string]T)
	}
	f.instances[head][strings.Join(args, separator)] = instance
}

// find looks up a name. It is no error if a schema covers the name and the problem has no such instance.
func (f *family[T]) find(name rules.Name) (instance T, grounded bool, err error) {
	instance, grounded = f.instances[name.Head][strings.Join(name.Args, separator)]
	if grounded {
		return instance, true, nil
	}
	if err = f.covers(name); err == nil {
		return instance, false, nil
	}
	lower := rules.Name{Head: strings.ToLower(name.Head)}
	for _, arg := range name.Args {
		lower.Args = append(lower.Args, strings.ToLower(arg))
	}
	if lower.String() != name.String() {
		if instance, grounded, again := f.find(lower); again == nil {
			return instance, grounded, nil
		}
	}
	return instance, false, err
}

// covers says why a name is an instance of no schema.
func (f *family[T]) covers(name rules.Name) error {
	var why error
	for _, schema := range f.schemas {
		if schema.Name != name.Head {
			continue
		}
		if len(schema.Sorts) == len(name.Args) {
			why = f.fits(schema, name)
			if why == nil {
				return nil
			}
		} else if why == nil {
			why = fmt.Errorf("%s takes %s, not %d", name.Head, report.Plural(len(schema.Sorts), "argument"), len(name.Args))
		}
	}
	switch {
	case why != nil:
		return why
	case f.instances[name.Head] != nil:
		return fmt.Errorf("the model has no %s %s", f.noun, name)
	}
	heads := slices.Collect(maps.Keys(f.instances))
	for _, schema := range f.schemas {
		heads = append(heads, schema.Name)
	}
	return fmt.Errorf("the model has no %s %q%s", f.noun, name.Head, source.Suggest(name.Head, heads))
}

func (f *family[T]) fits(schema domain.Schema, name rules.Name) error {
	for i, sort := range schema.Sorts {
		if objects := f.sorts[sort]; !objects[name.Args[i]] {
			return fmt.Errorf("the model has no %s %q%s", sort, name.Args[i], source.Suggest(name.Args[i], slices.Collect(maps.Keys(objects))))
		}
	}
	return nil
}

// knows reports whether some instance or schema has the head.
func (f *family[T]) knows(head string) bool {
	return f.instances[head] != nil || slices.ContainsFunc(f.schemas, func(s domain.Schema) bool { return s.Name == head })
}
