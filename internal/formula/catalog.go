package formula

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/formula/term"
	"github.com/holdfast-mc/holdfast/internal/formula/word"
	"github.com/holdfast-mc/holdfast/internal/source"
)

// key spells an atom in the one way by which it is looked up.
func key(name string, args []string) string {
	if len(args) > 0 {
		name += "(" + strings.Join(args, ",") + ")"
	}
	return strings.ReplaceAll(name, ", ", ",")
}

// A family is the atoms, or the actions, of one name and number of arguments.
type family struct {
	name  string
	arity int
}

// A table holds named values, and the arrays and instances that their names imply.
type table struct {
	values   map[string]*domain.Expr
	paths    map[string]*extent
	limbs    map[string]map[int]*domain.Expr // of the words that have several
	families map[family]bool
	outer    *table
}

// An extent is the indices of an array, and is empty for an instance.
type extent struct{ first, last domain.Value }

func newTable(outer *table) *table {
	return &table{
		values: map[string]*domain.Expr{}, paths: map[string]*extent{}, limbs: map[string]map[int]*domain.Expr{},
		families: map[family]bool{}, outer: outer,
	}
}

func (t *table) add(name string, args []string, value *domain.Expr) {
	t.values[key(name, args)] = value
	t.families[family{name, len(args)}] = true
	if whole, i, ok := word.ParseLimbName(name); ok && value.Type().Kind == domain.Word {
		if t.limbs[whole] == nil {
			t.limbs[whole] = map[int]*domain.Expr{}
		}
		t.limbs[whole][i] = value
	}
	for i, r := range name {
		if r != '.' && r != '[' || i == 0 {
			continue
		}
		e := t.paths[name[:i]]
		if e == nil {
			e = &extent{domain.MaxInteger, -domain.MaxInteger}
			t.paths[name[:i]] = e
		}
		digits, _, _ := strings.Cut(name[i+1:], "]")
		if index, err := strconv.ParseInt(digits, 10, 62); r == '[' && err == nil {
			e.first, e.last = min(e.first, domain.Value(index)), max(e.last, domain.Value(index))
		}
	}
}

// value returns the limbs of what a name stands for, or nil.
func (t *table) value(name string) word.Word {
	if e := t.values[name]; e != nil {
		return word.Word{e}
	}
	limbs := t.limbs[name]
	if len(limbs) < 2 {
		return nil
	}
	w := make(word.Word, len(limbs))
	for i := range w {
		w[i] = limbs[i]
		if w[i] == nil || i+1 < len(w) && w[i].Type() != domain.WordType(word.LimbBits, false) {
			return nil
		}
	}
	return w
}

// A catalog indexes the names of a problem.
type catalog struct {
	problem  *domain.Problem
	compiler *term.Compiler

	model, symbols        *table
	predicates, operators map[family][]string // the sorts of the arguments
	sorts                 map[string][]string
	membership            map[[2]string]bool // of a sort and an object
	objects               map[string]*domain.Expr
	actionIndex           map[string][]int // built on first use

	// words holds the names and the arguments of the model by their lower case, if
	// it declares predicates, as PDDL does. It is empty for two that differ in case alone.
	words map[string]string

	instances int // of quantifiers, in the formula being read
}

func newCatalog(p *domain.Problem) *catalog {
	c := &catalog{
		problem: p, compiler: &term.Compiler{Domain: &p.Domain}, model: newTable(nil), symbols: newTable(nil),
		sorts: map[string][]string{}, membership: map[[2]string]bool{}, objects: map[string]*domain.Expr{},
		words: map[string]string{},
	}
	for _, d := range p.Definitions {
		c.model.add(d.Name, d.Args, d.Expr)
	}
	for _, v := range slices.Concat(p.Fluents, p.Inputs) {
		c.model.add(v.Name, v.Args, v.Expr())
		for _, value := range v.Values {
			if value.IsSymbol() {
				c.symbols.add(p.FormatValue(v.Type, value), nil, domain.Const(v.Type, value))
			}
		}
	}
	c.predicates, c.operators = c.indexSchemas(p.Predicates), c.indexSchemas(p.Operators)
	for _, sort := range p.Sorts {
		c.sorts[sort.Name] = sort.Objects
		c.addWord(sort.Name)
		for _, object := range sort.Objects {
			c.addObject(sort.Name, key(object, nil))
		}
	}
	for f := range c.model.families {
		c.addWord(f.name)
	}
	return c
}

func (c *catalog) indexSchemas(schemas []domain.Schema) map[family][]string {
	index := map[family][]string{}
	for _, s := range schemas {
		index[family{s.Name, len(s.Sorts)}] = s.Sorts
		c.addWord(s.Name)
	}
	return index
}

func (c *catalog) addObject(sort, object string) {
	c.membership[[2]string{sort, object}] = true
	c.addWord(object)
	if c.objects[object] == nil {
		// An object that no variable can hold still equals itself, so it gets a
		// symbol from the end that the domain does not count from.
		c.objects[object] = domain.Const(domain.Type{Kind: domain.Enum}, -domain.MaxInteger-1-domain.Value(len(c.objects)))
	}
}

func (c *catalog) addWord(word string) {
	if len(c.problem.Predicates) == 0 {
		return
	}
	lower := strings.ToLower(word)
	if other, ok := c.words[lower]; ok && other != word {
		word = ""
	}
	c.words[lower] = word
}

// spelling returns a word in the letter case that the model gives it.
func (c *catalog) spelling(word string) string {
	if known := c.words[strings.ToLower(word)]; known != "" {
		return known
	}
	return word
}

// constant returns the value of a symbol or an object, or nil.
func (c *catalog) constant(name string) *domain.Expr {
	if e := c.symbols.values[name]; e != nil {
		return e
	}
	if value, ok := c.problem.LookupSymbol(name); ok {
		return domain.Const(domain.Type{Kind: domain.Enum}, value)
	}
	if n, err := strconv.ParseInt(name, 10, 62); err == nil {
		return domain.Integer(domain.Value(n))
	}
	return c.objects[name]
}

func (c *catalog) actionsNamed() map[string][]int {
	if c.actionIndex == nil {
		c.actionIndex = make(map[string][]int, len(c.problem.Actions))
		for i := range c.problem.Actions {
			k := key(c.problem.Actions[i].Name, c.problem.Actions[i].Args)
			c.actionIndex[k] = append(c.actionIndex[k], i)
		}
	}
	return c.actionIndex
}

func suggestKey[V any](name string, known map[string]V) string {
	return source.Suggest(name, slices.Collect(maps.Keys(known)))
}
