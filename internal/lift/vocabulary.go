package lift

import (
	"cmp"
	"slices"
	"strings"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/formula"
	"github.com/holdfast-mc/holdfast/internal/policyfile"
	"github.com/holdfast-mc/holdfast/internal/rules"
)

// A vocabulary is a ground problem seen as a relational structure again.
type vocabulary struct {
	*work
	problem *domain.Problem

	names     []string // of the objects
	objects   map[string]object
	sorts     []*sort
	relations []*relation

	meanings []*domain.Expr // of the atoms
	cost     int            // of evaluating them all, in steps
}

// An object is an index in [vocabulary.names].
type object int32

const unbound object = -1

// A sort is a PDDL type, or a range of indices.
type sort struct {
	name    string // as a rule spells it
	members []object
	has     []bool // by object
	indices *rules.Range
}

func (s *sort) contains(o object) bool { return int(o) < len(s.has) && s.has[o] }

// A relation is a family of atoms. One that is not listed is false.
type relation struct {
	places []*sort
	atoms  []atom
	with   [][][]atom // by place and by the object there
	spell  func(args []string, negated bool) string

	role
	static bool
}

// admits reports whether a variable of a sort can stand at a place. An atom is false outside
// its types, but an array has no element outside its range, and a comparison means more than its atoms.
func (r *relation) admits(s *sort, place int) bool {
	if r.role == element || r.role == comparison {
		return s == r.places[place]
	}
	return slices.ContainsFunc(s.members, r.places[place].contains)
}

// A role says where a relation comes from, and so what it tells a reader about a variable.
type role uint8

const (
	predicate  role = iota // it holds only within its types
	goalAtom               // the same, and the model does not have it
	element                // of an array, which gives a variable its range
	comparison             // which gives a variable no type
)

type atom struct {
	args    []object
	meaning int // an index in [vocabulary.meanings]
}

func newVocabulary(p *domain.Problem, w *work) *vocabulary {
	v := &vocabulary{work: w, problem: p, objects: make(map[string]object)}
	if len(p.Inputs) == 0 {
		v.addPredicates()
	}
	v.addArrays()
	if len(v.sorts) == 0 {
		return v
	}
	v.addScalars()
	slices.SortStableFunc(v.relations, func(a, b *relation) int { return cmp.Compare(a.role, b.role) })
	v.cost = len(v.meanings)/ticksPerStep + 2*rules.Operators(slices.DeleteFunc(slices.Clone(v.meanings), isLeaf)...)
	return v
}

func isLeaf(e *domain.Expr) bool { return len(e.Args()) == 0 }

func (v *vocabulary) object(name string) object {
	o, known := v.objects[name]
	if !known {
		o = object(len(v.names))
		v.names, v.objects[name] = append(v.names, name), o
	}
	return o
}

func (v *vocabulary) objectsNamed(names []string) []object {
	objects := make([]object, len(names))
	for i, name := range names {
		objects[i] = v.object(name)
	}
	return objects
}

func (v *vocabulary) sortNamed(name string) *sort {
	if i := slices.IndexFunc(v.sorts, func(s *sort) bool { return s.name == name }); i >= 0 {
		return v.sorts[i]
	}
	return nil
}

func (v *vocabulary) addSort(name string, members []string) *sort {
	s := &sort{name: name, members: v.objectsNamed(members)}
	s.has = make([]bool, len(v.names))
	for _, o := range s.members {
		s.has[o] = true
	}
	v.sorts = append(v.sorts, s)
	return s
}

// sortsNamed returns the sorts of a schema, or false if one has no objects.
func (v *vocabulary) sortsNamed(names []string) ([]*sort, bool) {
	sorts := make([]*sort, len(names))
	for i, name := range names {
		sorts[i] = v.sortNamed(formula.Quote(name))
	}
	return sorts, !slices.Contains(sorts, nil)
}

func (v *vocabulary) addRelation(role role, places []*sort, spell func([]string, bool) string) *relation {
	r := &relation{places: places, with: make([][][]atom, len(places)), spell: spell, role: role, static: true}
	v.relations = append(v.relations, r)
	return r
}

func (v *vocabulary) addAtom(r *relation, args []object, meaning *domain.Expr) {
	v.spend(1)
	if meaning.IsFalse() || v.stopped() {
		return
	}
	a := atom{args, len(v.meanings)}
	v.meanings, r.atoms = append(v.meanings, meaning), append(r.atoms, a)
	r.static = r.static && meaning.IsTrue()
	for place, o := range args {
		if missing := int(o) + 1 - len(r.with[place]); missing > 0 {
			r.with[place] = append(r.with[place], make([][]atom, missing)...)
		}
		r.with[place][o] = append(r.with[place][o], a)
	}
}

// addPredicates adds the types and predicates of a PDDL problem, with goal_p for each p, and equality.
func (v *vocabulary) addPredicates() {
	p := policyfile.WithGoalAtoms(v.problem)
	for _, s := range p.Sorts {
		if len(s.Objects) > 0 && len(p.Operators) > 0 {
			v.addSort(formula.Quote(s.Name), s.Objects)
		}
	}
	named := make(map[string]*relation)
	for i, schema := range p.Predicates {
		if places, ok := v.sortsNamed(schema.Sorts); ok && len(places) > 0 {
			named[schema.Name] = v.addRelation(predicate, places, spellAtom(schema.Name))
			if i >= len(v.problem.Predicates) {
				named[schema.Name].role = goalAtom
			}
		}
	}
	for _, d := range namedValues(p) {
		if r := named[d.Name]; r != nil && len(d.Args) == len(r.places) && d.Expr.Type().Kind == domain.Bool {
			v.addAtom(r, v.objectsNamed(d.Args), d.Expr)
		}
	}
	v.relations = slices.DeleteFunc(v.relations, func(r *relation) bool { return len(r.atoms) == 0 })
	for _, s := range v.sorts {
		equal := v.addRelation(comparison, []*sort{s, s}, spellComparison("=", "!=", ""))
		for _, o := range s.members {
			v.addAtom(equal, []object{o, o}, domain.True())
		}
	}
}

// namedValues lists the fluents of a problem, and the definitions that speak of the state alone.
func namedValues(p *domain.Problem) []domain.Definition {
	var all []domain.Definition
	for _, f := range p.Fluents {
		all = append(all, domain.Definition{Name: f.Name, Args: f.Args, Expr: f.Expr()})
	}
	for _, d := range p.Definitions {
		if !d.Expr.UsesInput() && !d.Expr.UsesNext() {
			all = append(all, d)
		}
	}
	return all
}

// spellCall spells an atom or an action whose arguments are spelt already.
func spellCall(name string, args []string) string {
	if len(args) == 0 {
		return formula.Quote(name)
	}
	head, _ := strings.CutSuffix(formula.Label(name, []string{"x"}), "(x)")
	return head + "(" + strings.Join(args, ", ") + ")"
}

func spellAtom(name string) func([]string, bool) string {
	return func(args []string, negated bool) string { return either(negated, "!", "") + spellCall(name, args) }
}

func spellComparison(operator, opposite, suffix string) func([]string, bool) string {
	return func(args []string, negated bool) string {
		return args[0] + " " + either(negated, opposite, operator) + " " + args[1] + suffix
	}
}

func either(condition bool, then, otherwise string) string {
	if condition {
		return then
	}
	return otherwise
}

// A truth says which atoms hold, by their meaning.
type truth []bool

func (v *vocabulary) truthIn(s domain.State) truth {
	v.spend(v.cost)
	// Derived atoms share most of their parts, which a rewriter visits once for all.
	value := domain.Rewriter(func(leaf *domain.Expr) *domain.Expr { return domain.Const(leaf.Type(), s[leaf.Var().Index()]) })
	t := make(truth, len(v.meanings))
	for i, e := range v.meanings {
		if !isLeaf(e) {
			e = value(e)
		}
		t[i] = e.Holds(s)
	}
	return t
}
