package policyfile

import (
	"slices"
	"strings"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/formula"
	"github.com/holdfast-mc/holdfast/internal/formula/syntax"
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/rules"
	"github.com/holdfast-mc/holdfast/internal/source"
)

// A variable of a rule ranges over objects.
type variable struct {
	name    string
	objects []string
}

// A binding gives objects to the first variables of a rule.
type binding struct {
	scope     *formula.Scope
	variables []variable
	objects   []string
}

func (b binding) with(object string) binding {
	b.scope = b.scope.Bind(b.variables[len(b.objects)].name, object)
	b.objects = append(b.objects, object)
	return b
}

// name spells an action with the objects in place of the variables.
func (b binding) name(n *syntax.Node) rules.Name {
	name := rules.Name{Head: n.Text}
	for _, arg := range n.Args {
		text := arg.At.Text()
		if i := indexOf(b.variables, text); i >= 0 {
			text = b.objects[i]
		}
		name.Args = append(name.Args, text)
	}
	return name
}

func indexOf(variables []variable, name string) int {
	return slices.IndexFunc(variables, func(v variable) bool { return v.name == name })
}

// A grounding makes the cases of one rule. It tests each conjunct as soon as its
// variables are bound, so that a static fact cuts the search short.
type grounding struct {
	*ruleReader
	written *writtenRule
	due     [][]*syntax.Node // the conjuncts, by how many variables they need
	joins   []join
	rule    rules.Rule
}

func (r *ruleReader) ground(written *writtenRule) (rules.Rule, error) {
	variables, err := r.variables(written)
	if err != nil {
		return rules.Rule{}, err
	}
	g := grounding{ruleReader: r, written: written, due: make([][]*syntax.Node, len(variables)+1), rule: rules.Rule{At: written.at, HasVariables: len(variables) > 0}}
	for _, n := range conjuncts(written.condition) {
		needs := lastUsed(n, variables) + 1
		g.due[needs] = append(g.due[needs], n)
		if j, ok := r.joinFor(n, variables); ok {
			g.joins = append(g.joins, j)
		}
	}
	start := binding{scope: r.scope, variables: variables}
	if err = g.extend(start, nil); err == nil && len(g.rule.Cases) == 0 {
		err = g.proofread(start)
	}
	return g.rule, err
}

// lastUsed returns the greatest index of a variable whose name occurs in n, or -1.
func lastUsed(n *syntax.Node, variables []variable) int {
	last := -1
	if n.Kind == syntax.Name {
		last = indexOf(variables, n.Text)
	}
	for _, arg := range n.Args {
		last = max(last, lastUsed(arg, variables))
	}
	return last
}

func (g *grounding) extend(b binding, conditions []*domain.Expr) error {
	if err := g.ticker.Tick(); err != nil {
		return err
	}
	for _, n := range g.due[len(b.objects)] {
		e, err := g.conjunct(n, b)
		if err != nil || e.IsFalse() {
			return err
		}
		conditions = append(conditions, e)
	}
	if len(b.objects) == len(b.variables) {
		return g.addCase(b, domain.And(conditions...))
	}
	for _, object := range b.variables[len(b.objects)].objects {
		if slices.ContainsFunc(g.joins, func(j join) bool { return !j.admits(b.objects, object) }) {
			continue
		}
		if err := g.extend(b.with(object), conditions); err != nil {
			return err
		}
	}
	return nil
}

func (g *grounding) conjunct(n *syntax.Node, b binding) (e *domain.Expr, err error) {
	if len(b.objects) > 0 {
		return b.scope.ConditionOf(n, formula.States)
	}
	e = g.known[n.At.Text()]
	if e == nil {
		e, err = b.scope.ConditionOf(n, formula.States)
		g.known[n.At.Text()] = e
	}
	return e, err
}

func (g *grounding) addCase(b binding, when *domain.Expr) error {
	g.cases++
	if g.cases > limit.GroundActions {
		return limit.Exceeded("instances of rules", limit.GroundActions)
	}
	c := rules.Case{When: when}
	for _, move := range g.written.moves {
		choice, err := g.choice(move, b)
		if err != nil {
			return err
		}
		c.Do = append(c.Do, choice)
	}
	g.rule.Cases = append(g.rule.Cases, c)
	return nil
}

// proofread finds the misspelt names in a rule that the search gave up on early.
func (g *grounding) proofread(b binding) error {
	for _, v := range b.variables {
		if len(v.objects) == 0 {
			return nil
		}
		b = b.with(v.objects[0])
	}
	_, err := b.scope.ConditionOf(g.written.condition, formula.States)
	for _, move := range g.written.moves {
		if err == nil {
			_, err = g.choice(move, b)
		}
	}
	return err
}

// maxRuleVariables bounds the depth of a grounding, and its quadratic parts.
const maxRuleVariables = 64

// variables lists the declared variables, and then the others as they occur.
func (r *ruleReader) variables(written *writtenRule) ([]variable, error) {
	var variables []variable
	add := func(name string, at source.Span, objects []string) error {
		variables = append(variables, variable{name, objects})
		if len(variables) > maxRuleVariables {
			return source.Errorf(at, "a rule can have at most %d variables", maxRuleVariables)
		}
		return nil
	}
	for _, d := range written.declared {
		objects, err := r.objectsOf(d.sort)
		switch {
		case err != nil:
			return nil, err
		case indexOf(variables, d.variable.Text) >= 0:
			return nil, source.Errorf(d.variable.At, "%s is declared twice", d.variable.Text)
		}
		if err := add(d.variable.Text, d.variable.At, objects); err != nil {
			return nil, err
		}
	}
	if !strings.Contains(written.at.Text(), "?") {
		return variables, nil
	}
	inCondition := r.scope.FreeVariables(written.condition)
	var inMoves []formula.Use
	for _, move := range written.moves {
		inMoves = append(inMoves, r.scope.FreeVariables(move)...)
	}
	for _, use := range slices.Concat(inCondition, inMoves) {
		if indexOf(variables, use.Variable) >= 0 {
			continue
		}
		objects, err := r.inferred(written, use, inMoves, inCondition)
		if err != nil {
			return nil, err
		}
		if err := add(use.Variable, use.At, objects); err != nil {
			return nil, err
		}
	}
	return variables, nil
}

// inferred returns the objects of a variable that is not declared.
func (r *ruleReader) inferred(written *writtenRule, use formula.Use, inMoves, inCondition []formula.Use) ([]string, error) {
	for _, uses := range [][]formula.Use{inMoves, inCondition} {
		if objects, typed := r.objectsFor(use.Variable, uses); typed {
			return objects, nil
		}
	}
	if indices, found := r.rangeOf(use.Variable, written); found {
		return spellRange(indices, use.At)
	}
	return nil, r.untyped(written, use)
}

// objectsFor returns the objects that fit some use of a variable, and whether any use has a type.
func (r *ruleReader) objectsFor(name string, uses []formula.Use) (objects []string, typed bool) {
	seen := make(map[string]bool)
	for _, use := range uses {
		if use.Variable != name || use.Sort == "" {
			continue
		}
		members, err := r.scope.Objects(use.Sort)
		typed = typed || err == nil
		for _, object := range members {
			if !seen[object] {
				seen[object], objects = true, append(objects, object)
			}
		}
	}
	return objects, typed
}

// untyped explains a variable without a type, which may stand in an atom that is misspelt.
func (r *ruleReader) untyped(written *writtenRule, use formula.Use) error {
	hint := ""
	var visit func(n *syntax.Node)
	visit = func(n *syntax.Node) {
		for _, arg := range n.Args {
			visit(arg)
			if n.Kind == syntax.Call && arg.At == use.At {
				hint = source.Suggest(n.Text, r.schemaNames())
			}
		}
	}
	visit(written.condition)
	for _, move := range written.moves {
		visit(move)
	}
	if hint == "" {
		hint = "; start the rule with \"for " + use.Variable + ": TYPE\""
	}
	return source.Errorf(use.At, "%s is no argument of a predicate or an action of the model, so it has no type%s", use.Variable, hint)
}

func (r *ruleReader) schemaNames() []string {
	var names []string
	for _, schema := range slices.Concat(r.problem.Predicates, r.problem.Operators) {
		names = append(names, schema.Name)
	}
	return names
}
