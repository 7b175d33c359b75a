package codegen

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/holdfast-mc/holdfast/domain"
)

// A layout gives types and identifiers to the states and the moves of a problem.
type layout struct {
	Problem *domain.Problem

	Actions []action // the agent's, without their arguments
	Objects []constant
	Symbols []constant
	Fields  []field
	Inputs  []input

	Arity int // the most arguments of an action

	// NamesAction says whether the name of a move starts with its action; see [domain.Domain.FormatMove].
	NamesAction bool

	constants *namer
	actions   map[signature]int
	objects   map[string]int
	symbols   map[domain.Value]int
	fluents   []*term // how each is read
}

// A constant is an identifier for a name of the model.
type constant struct{ Ident, Text string }

type signature struct {
	name  string
	arity int
}

type action struct {
	constant
	Arity int
}

// A field of the state holds one fluent, or an array of those that differ only in their indices.
type field struct {
	Ident  string
	Sort   sort
	Sizes  []int64 // of the dimensions
	Values string  // the type, as the model has it

	word   bool
	pieces []string // of the name of a fluent, around its indices
}

// Text returns the name of the fluents in f, with a blank for each index.
func (f field) Text() string { return strings.Join(f.pieces, "_") }

// An input is a field of a move.
type input struct {
	constant
	Var    *domain.Var
	Sort   sort
	Values string
	Idle   *term   // the value of an act that is not done, or nil
	Table  []*term // the values by their codes, if they are listed and some term looks them up
}

// WordPrefix returns what stands before the digits of a word, as in 0ud8_5. It is empty for other inputs.
func (in input) WordPrefix() string {
	switch t := in.Var.Type; {
	case t.Kind != domain.Word:
		return ""
	case t.Signed:
		return fmt.Sprintf("0sd%d_", t.Width)
	default:
		return fmt.Sprintf("0ud%d_", t.Width)
	}
}

func newLayout(p *domain.Problem, style style) *layout {
	l := &layout{
		Problem: p, constants: newNamer(style.constant, style.reserved),
		actions: map[signature]int{}, objects: map[string]int{}, symbols: map[domain.Value]int{},
	}
	l.addActions()
	l.addObjects()
	for _, v := range slices.Concat(p.Fluents, p.Inputs) {
		for _, value := range v.Values {
			l.constant(v.Type, value)
		}
	}
	l.addFields(newNamer(style.field, style.reserved))
	l.addInputs(newNamer(style.field, style.reserved+" action args Action Args String"))
	return l
}

func (l *layout) addActions() {
	l.NamesAction = len(l.Problem.Inputs) == 0
	for i := range l.Problem.Actions {
		a := &l.Problem.Actions[i]
		l.NamesAction = l.NamesAction || a.String() != l.Problem.Actions[0].String()
		key := signature{a.Name, len(a.Args)}
		if _, known := l.actions[key]; !known && a.Owner == domain.Agent {
			l.actions[key] = len(l.Actions)
			l.Actions = append(l.Actions, action{constant{l.constants.fresh(a.Name), a.Name}, key.arity})
			l.Arity = max(l.Arity, key.arity)
		}
	}
}

// addObjects numbers the objects. The small sorts come first, so that each of them is a range that a loop can count through.
func (l *layout) addObjects() {
	add := func(names []string) {
		for _, name := range names {
			if _, known := l.objects[name]; !known {
				l.objects[name] = len(l.Objects)
				l.Objects = append(l.Objects, constant{l.constants.fresh(name), name})
			}
		}
	}
	bySize := func(a, b domain.Sort) int { return cmp.Compare(len(a.Objects), len(b.Objects)) }
	for _, s := range slices.SortedStableFunc(slices.Values(l.Problem.Sorts), bySize) {
		add(s.Objects)
	}
	for _, v := range l.Problem.Fluents {
		add(v.Args)
	}
	for i := range l.Problem.Actions {
		add(l.Problem.Actions[i].Args)
	}
}

func (l *layout) objectTerms(names []string) []*term {
	terms := make([]*term, len(names))
	for i, name := range names {
		terms[i] = index(objectSort, int64(l.objects[name]))
	}
	return terms
}

// piecesAround returns the text around the arguments of an atom or an action.
func piecesAround(name string, arity int) []string {
	if arity == 0 {
		return []string{name}
	}
	return slices.Concat([]string{name + "("}, slices.Repeat([]string{", "}, arity-1), []string{")"})
}

var subscript = regexp.MustCompile(`\[(?:0|[1-9][0-9]{0,8})\]`)

// indices splits the name of a fluent into its arguments or subscripts, and the pieces around them.
func (l *layout) indices(v *domain.Var) (pieces []string, indices []*term) {
	if len(v.Args) > 0 {
		return piecesAround(v.Name, len(v.Args)), l.objectTerms(v.Args)
	}
	start := 0
	for _, at := range subscript.FindAllStringIndex(v.Name, -1) {
		n, _ := strconv.ParseInt(v.Name[at[0]+1:at[1]-1], 10, 64) // at most nine digits
		pieces = append(pieces, v.Name[start:at[0]+1])
		indices = append(indices, index(subscriptSort, n))
		start = at[1] - 1
	}
	return append(pieces, v.Name[start:]), indices
}

// cellsPerFluent is how sparse an array may be. Beyond it, each fluent is a field of its own, which no loop can index.
const cellsPerFluent = 64

func (l *layout) addFields(names *namer) {
	l.fluents = make([]*term, len(l.Problem.Fluents))
	add := func(f field, members ...*domain.Var) {
		f.Ident = names.fresh(strings.Join(f.pieces, " "))
		for _, v := range members {
			_, indices := l.indices(v)
			l.fluents[v.Index()] = &term{op: opFluent, Sort: f.Sort, value: int64(len(l.Fields)), args: indices[:len(f.Sizes)]}
		}
		l.Fields = append(l.Fields, f)
	}
	for _, members := range l.families() {
		f := field{Sort: sortOf(members[0].Type), Values: l.describe(members[0]), word: members[0].Type.Kind == domain.Word}
		if sizes, dense := l.sizes(members); dense {
			f.Sizes = sizes
			f.pieces, _ = l.indices(members[0])
			add(f, members...)
			continue
		}
		for _, v := range members {
			f.pieces = []string{v.String()}
			add(f, v)
		}
	}
}

// families groups the fluents that have one type, and one name but for its indices.
func (l *layout) families() (families [][]*domain.Var) {
	numbers := map[string]int{}
	for _, v := range l.Problem.Fluents {
		pieces, _ := l.indices(v)
		key := fmt.Sprintf("%q %d %v %v", pieces, len(v.Args), v.Type, v.Values)
		if _, known := numbers[key]; !known {
			numbers[key] = len(families)
			families = append(families, nil)
		}
		families[numbers[key]] = append(families[numbers[key]], v)
	}
	return families
}

// sizes returns the dimensions of the array that holds a family, and whether the family fills enough of it.
func (l *layout) sizes(members []*domain.Var) (sizes []int64, dense bool) {
	for _, v := range members {
		_, indices := l.indices(v)
		if sizes == nil {
			sizes = make([]int64, len(indices))
		}
		for i, at := range indices {
			sizes[i] = max(sizes[i], at.value+1)
		}
	}
	cells := 1.0
	for _, size := range sizes {
		cells *= float64(size)
	}
	return sizes, cells <= float64(cellsPerFluent*len(members))
}

func (l *layout) addInputs(names *namer) {
	for _, v := range l.Problem.Inputs {
		in := input{constant: constant{names.fresh(v.String()), v.String()}, Var: v, Sort: sortOf(v.Type), Values: l.describe(v)}
		if v.Act {
			in.Idle = l.constant(v.Type, v.Decode(0))
		}
		l.Inputs = append(l.Inputs, in)
	}
}

// describe spells the values of a variable, unless they are the truth values.
func (l *layout) describe(v *domain.Var) string {
	switch t := v.Type; {
	case t.Kind == domain.Bool:
		return ""
	case l.Problem.IsCounter(v):
		return "0, or 1 for any amount above"
	case v.Values != nil:
		names := make([]string, len(v.Values))
		for i, value := range v.Values {
			names[i] = l.Problem.FormatValue(t, value)
		}
		return "{" + strings.Join(names, ", ") + "}"
	case t.Kind == domain.Word:
		return fmt.Sprintf("a word of %d bits", t.Width)
	default:
		return fmt.Sprintf("%d..%d", t.Lo, t.Hi)
	}
}

// constant returns a value of a type, and declares it if it is a new symbol.
func (l *layout) constant(t domain.Type, v domain.Value) *term {
	switch {
	case t.Kind == domain.Enum && v.IsSymbol():
		if _, known := l.symbols[v]; !known {
			text := l.Problem.FormatValue(t, v)
			l.symbols[v] = len(l.Symbols)
			l.Symbols = append(l.Symbols, constant{l.constants.fresh(text), text})
		}
		return &term{op: opSymbol, Sort: symbolSort, value: int64(l.symbols[v])}
	case t.Kind == domain.Int && max(v, -v) < maxIndex:
		return index(integerSort, int64(v))
	}
	return number(sortOf(t), int64(v))
}

// move returns an action of the problem with the values of the inputs.
func (l *layout) move(number int, inputs []*term) *term {
	a := &l.Problem.Actions[number]
	return &term{op: opMove, value: int64(l.actions[signature{a.Name, len(a.Args)}]), args: append(l.objectTerms(a.Args), inputs...)}
}

// partsOf takes a term of opMove apart.
func (l *layout) partsOf(move *term) (a action, objects, inputs []*term) {
	a = l.Actions[move.value]
	return a, move.args[:a.Arity], move.args[a.Arity:]
}
