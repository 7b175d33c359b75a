package cplus

import (
	"cmp"
	"iter"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/source"
)

// An object is an integer if it has no symbol.
type object struct {
	symbol string
	number domain.Value
}

var (
	none        = object{symbol: "none"}
	trueObject  = object{symbol: "true"}
	falseObject = object{symbol: "false"}
)

func (o object) isInteger() bool { return o.symbol == "" }

func (o object) String() string {
	if o.isInteger() {
		return strconv.FormatInt(int64(o.number), 10)
	}
	return o.symbol
}

// compare is Prolog's standard order: numbers, then names by the alphabet.
func (o object) compare(other object) int {
	return cmp.Or(strings.Compare(o.symbol, other.symbol), cmp.Compare(o.number, other.number))
}

func spell(objects []object) []string {
	var names []string
	for _, o := range objects {
		names = append(names, o.String())
	}
	return names
}

// applied returns the name of a functor with arguments, spelt as package domain does.
func applied(functor string, args []object) string {
	return domain.Definition{Name: functor, Args: spell(args)}.String()
}

// A set holds objects in the order in which they were added.
type set struct {
	objects []object
	place   map[object]int
}

func setOf(objects ...object) *set {
	s := &set{place: make(map[object]int)}
	s.add(objects...)
	return s
}

func (s *set) add(objects ...object) {
	for _, o := range objects {
		if !s.has(o) {
			s.place[o] = len(s.objects)
			s.objects = append(s.objects, o)
		}
	}
}

func (s *set) has(o object) bool {
	_, ok := s.place[o]
	return ok
}

func (s *set) isBoolean() bool { return len(s.objects) == 2 && s.has(trueObject) && s.has(falseObject) }

// A sort is declared in pieces, anywhere in the description. Its members are
// gathered when they are first asked for.
type sort struct {
	subsorts []string
	items    []*term // the declarations of its own objects
	members  *set
	open     bool // its members are being gathered
}

// declareSorts reads items such as location >> (room; hall), and returns the outermost sorts.
func (g *grounder) declareSorts(items *term) (names []string) {
	for _, item := range items.list(";", ",") {
		switch {
		case item.is(">>"):
			subsorts := g.declareSorts(item.args[1])
			for _, super := range g.declareSorts(item.args[0]) {
				g.sorts[super].subsorts = append(g.sorts[super].subsorts, subsorts...)
				names = append(names, super)
			}
		case item.kind == name && len(item.args) == 0:
			if g.sorts[item.text] == nil {
				g.sorts[item.text] = &sort{}
			}
			names = append(names, item.text)
		default:
			g.errorf(item.at, "expected the name of a sort, or supersort >> subsort")
		}
	}
	return names
}

// declarations yields each name of items such as a, b :: kind; c :: kind, with its kind.
func (g *grounder) declarations(items *term) iter.Seq2[*term, *term] {
	return func(yield func(declared, kind *term) bool) {
		for _, item := range items.list(";") {
			if !item.is("::") {
				g.errorf(item.at, `expected a declaration, as in "a, b :: sort"; several are separated by ";"`)
				continue
			}
			for _, declared := range item.args[0].list(",") {
				if !yield(declared, item.args[1]) {
					return
				}
			}
		}
	}
}

func (g *grounder) declareObjects(items *term) {
	for declared, kind := range g.declarations(items) {
		s := g.sorts[kind.text]
		if kind.kind != name || len(kind.args) > 0 || s == nil || s.members != nil {
			g.errorf(kind.at, "%q is not a declared sort%s", kind.at.Text(), g.suggestSort(kind))
			continue
		}
		s.items = append(s.items, declared)
		if declared.kind == name {
			g.objects[declared.signature()] = kind
		}
	}
}

func (g *grounder) suggestSort(t *term) string {
	return source.Suggest(t.text, slices.Collect(maps.Keys(g.sorts)))
}

// members returns the objects of a sort expression: a name, a range, sort* or sort+object.
func (g *grounder) members(t *term) *set {
	switch {
	case t.is(".."):
		return g.interval(t)
	case t.is(orNone):
		return setOf(append([]object{none}, g.members(t.args[0]).objects...)...)
	case t.is("+"):
		union := setOf(g.members(t.args[0]).objects...)
		switch extra := t.args[1]; {
		case extra.kind == name && g.sorts[extra.text] != nil:
			union.add(g.members(extra).objects...)
		case extra.kind == name && len(extra.args) == 0 && extra.text != "":
			g.objects[extra.signature()] = cmp.Or(g.objects[extra.signature()], t)
			union.add(object{symbol: extra.text})
		default:
			union.add(object{number: g.integer(extra)})
		}
		return union
	case t.kind != name || len(t.args) > 0:
		g.errorf(t.at, "expected a sort, or a range such as 0..3")
	case g.sorts[t.text] != nil:
		return g.gather(t.text, t.at, 0)
	case t.text == "afValue":
		g.errorf(t.at, `the sort afValue needs a bound, as in ":- maxAdditive :: 10."`)
	case constantKinds[t.text] != nil:
		g.errorf(t.at, "%s is a kind of constant; a variable or an argument that ranges over constants is not supported", t.text)
	default:
		g.errorf(t.at, "unknown sort %q%s", t.text, g.suggestSort(t))
	}
	return setOf()
}

func (g *grounder) interval(t *term) *set {
	lo, hi := g.integer(t.args[0]), g.integer(t.args[1])
	s := setOf()
	if hi-lo >= maxObjects {
		g.errorf(t.at, "a range has at most %d members", maxObjects)
		return s
	}
	for n := lo; n <= hi && g.spend(); n++ {
		s.add(object{number: n})
	}
	return s
}

func (g *grounder) gather(sortName string, at source.Span, depth int) *set {
	s := g.sorts[sortName]
	switch {
	case s.open:
		g.errorf(at, "the sort %s is defined in terms of itself", sortName)
		return setOf()
	case depth > limit.Nesting:
		g.errorf(at, "sorts are nested more than %d levels deep", limit.Nesting)
		return setOf()
	case s.members != nil:
		return s.members
	}
	s.open = true
	members := setOf()
	for _, item := range s.items {
		switch {
		case item.is(".."):
			members.add(g.interval(item).objects...)
		case item.kind != name:
			members.add(object{number: g.integer(item)})
		case item.text == "":
			g.errorf(item.at, "an object needs a name")
		default:
			for args := range g.tuples(g.argumentSorts(item)) {
				members.add(object{symbol: applied(item.text, args)})
			}
		}
	}
	for _, subsort := range s.subsorts {
		for _, o := range g.gather(subsort, at, depth+1).objects {
			if g.spend() {
				members.add(o)
			}
		}
	}
	s.open, s.members = false, members
	return members
}

func (g *grounder) argumentSorts(t *term) []*set {
	sorts := make([]*set, len(t.args))
	for i, arg := range t.args {
		sorts[i] = g.members(arg)
	}
	return sorts
}

// tuples yields the product of some sets, with the last varying fastest, in a slice that it reuses.
func (g *grounder) tuples(sets []*set) iter.Seq[[]object] {
	return func(yield func([]object) bool) {
		if slices.ContainsFunc(sets, func(s *set) bool { return len(s.objects) == 0 }) {
			return
		}
		tuple, places := make([]object, len(sets)), make([]int, len(sets))
		for turning := 0; turning >= 0 && g.spend(); {
			for i, s := range sets {
				tuple[i] = s.objects[places[i]]
			}
			if !yield(tuple) {
				return
			}
			for turning = len(sets) - 1; turning >= 0; turning-- {
				places[turning] = (places[turning] + 1) % len(sets[turning].objects)
				if places[turning] != 0 {
					break
				}
			}
		}
	}
}
