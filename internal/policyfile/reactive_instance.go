package policyfile

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/formula"
	"github.com/holdfast-mc/holdfast/internal/formula/syntax"
	"github.com/holdfast-mc/holdfast/internal/source"
)

// maxInstances bounds the instances of all statements of a file together.
const maxInstances = 1_000_000

// An instance gives values to the variables of a statement.
type instance struct {
	scope   *formula.Scope
	objects map[string]string
}

func (in instance) bind(variable, object string) instance {
	objects := map[string]string{}
	maps.Copy(objects, in.objects)
	objects[variable] = object
	return instance{in.scope.Bind(variable, object), objects}
}

// count charges one instance to the limit, and heeds cancellation.
func (r *resolver) count(at source.Span) error {
	r.instances++
	if r.instances > maxInstances {
		return source.Errorf(at, "the statements have more instances than the limit of %d", maxInstances)
	}
	return r.ticker.Tick()
}

// eachInstance visits the instances of a statement, the last variable varying
// fastest. What was defined under one value of the first is known under the next.
func (r *resolver) eachInstance(s *statement, visit func(instance) error) error {
	var extend func(in instance, depth int) error
	extend = func(in instance, depth int) error {
		if err := r.count(s.keyword.At); err != nil {
			return err
		}
		if depth == len(s.binders) {
			return visit(in)
		}
		return in.eachObject(s.binders[depth].sort, func(object string) error {
			if depth == 0 {
				in.scope = r.publish()
			}
			return extend(in.bind(s.binders[depth].variable.Text, object), depth+1)
		})
	}
	return extend(instance{scope: r.publish()}, 0)
}

func (in instance) eachObject(sort *syntax.Node, visit func(string) error) error {
	if sort.Kind == syntax.Name {
		objects, err := in.scope.Objects(sort.Text)
		if err != nil {
			return source.Errorf(sort.At, "%v", err)
		}
		for i := 0; err == nil && i < len(objects); i++ {
			err = visit(objects[i])
		}
		return err
	}
	first, err := in.integer(sort.Args[0])
	if err != nil {
		return err
	}
	last, err := in.integer(sort.Args[1])
	for n := first; err == nil && n <= last; n++ {
		err = visit(strconv.FormatInt(n, 10))
	}
	return err
}

func (in instance) integer(n *syntax.Node) (int64, error) {
	e, err := in.scope.ValueOf(n, formula.States)
	if err != nil {
		return 0, err
	}
	if e.Op() != domain.OpConst || e.Type().Kind != domain.Int {
		return 0, source.Errorf(n.At, "expected an integer that does not depend on the state")
	}
	return int64(e.Value()), nil
}

// condition reads a condition on states, or returns the given one if none was written.
func (in instance) condition(n *syntax.Node, otherwise *domain.Expr) (*domain.Expr, error) {
	if n == nil {
		return otherwise, nil
	}
	return in.scope.ConditionOf(n, formula.States)
}

// head returns the name that a statement introduces.
func (in instance) head(n *syntax.Node) (domain.Definition, error) {
	d := domain.Definition{Name: n.Text}
	for _, arg := range n.Args {
		object, bound := in.objects[arg.Text]
		switch {
		case arg.Kind == syntax.Name && !bound:
			if e, err := in.scope.ValueOf(arg, formula.States); err != nil || e.Op() != domain.OpConst {
				return d, source.Errorf(arg.At, `%s is neither an object nor a variable; declare it with "for %[1]s: SORT"`, arg.Text)
			}
			object = arg.Text
		case arg.Kind != syntax.Name:
			value, err := in.integer(arg)
			if err != nil {
				return d, err
			}
			object = strconv.FormatInt(value, 10)
		}
		d.Args = append(d.Args, object)
	}
	return d, nil
}

// spell returns the text of a node with each variable, and each node that is given, replaced by its value.
func (in instance) spell(n *syntax.Node, given map[*syntax.Node]string) string {
	var text strings.Builder
	done := n.At.Start
	var walk func(*syntax.Node)
	walk = func(n *syntax.Node) {
		value, ok := given[n]
		if !ok {
			value, ok = in.constant(n)
		}
		switch {
		case ok && n.At.Start >= done:
			before := n.At.File.Text[done:n.At.Start]
			if strings.HasSuffix(before, "-") && strings.HasPrefix(value, "-") {
				value = "(" + value + ")" // two minus signs would open a comment
			}
			text.WriteString(before + value)
			done = n.At.End
		case n.Kind == syntax.Quantifier:
			walk(n.Args[1]) // the variable is bound in the body alone
			outer := in
			in.objects = maps.Clone(in.objects)
			delete(in.objects, n.Args[0].Text)
			walk(n.Args[2])
			in = outer
		default:
			for _, arg := range n.Args {
				walk(arg)
			}
		}
	}
	walk(n)
	text.WriteString(n.At.File.Text[done:n.At.End])
	return syntax.OneLine((&source.File{Text: text.String()}).Whole())
}

// constant spells a variable, or a sum or a difference of variables and numerals.
func (in instance) constant(n *syntax.Node) (string, bool) {
	switch {
	case n.Kind == syntax.Name && !n.Quoted:
		object, ok := in.objects[n.Text]
		return object, ok
	case n.Kind == syntax.Literal:
		return n.Text, true
	case n.Kind != syntax.Infix || syntax.LevelOf(n.Text) != syntax.LevelAdd:
		return "", false
	}
	for _, arg := range slices.Backward(n.Args) {
		if _, ok := in.constant(arg); !ok {
			return "", false
		}
	}
	value, err := in.integer(n)
	return strconv.FormatInt(value, 10), err == nil
}
