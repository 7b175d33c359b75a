package policyfile

import (
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/formula"
	"github.com/holdfast-mc/holdfast/internal/formula/syntax"
	"github.com/holdfast-mc/holdfast/internal/reactive"
	"github.com/holdfast-mc/holdfast/internal/source"
)

// A candidate is the cases of one instance of a rule, with the score to make greatest.
type candidate struct {
	cases []reactive.Case
	score *domain.Expr
}

// rule adds a rule for each score, the best first, whose cases ask for at least
// that score. So the instances that apply are those with the best sure score.
func (r *resolver) rule(s *statement) error {
	var candidates []candidate
	var scores []domain.Value
	err := r.eachInstance(s, func(in instance) error {
		when, err := in.condition(s.condition, nil)
		if err != nil {
			return err
		}
		score, values, err := in.score(s)
		if err != nil {
			return err
		}
		cases, err := r.cases(s.body, in, when)
		candidates, scores = append(candidates, candidate{cases, score}), append(scores, values...)
		return err
	})
	if err != nil {
		return err
	}
	first := len(r.policy.Rules)
	slices.Sort(scores)
	for _, least := range slices.Backward(slices.Compact(scores)) {
		var rule reactive.Rule
		for _, c := range candidates {
			if c.score.Type().Hi < least || c.score.Type().Lo > least {
				continue
			}
			enough := domain.Not(domain.Binary(domain.OpLess, c.score, domain.Integer(least)))
			for _, offer := range c.cases {
				if err := r.count(s.keyword.At); err != nil {
					return err
				}
				rule = append(rule, reactive.Case{When: domain.And(offer.When, enough), Target: offer.Target})
			}
		}
		r.policy.Rules = append(r.policy.Rules, rule)
	}
	r.policy.Statements = append(r.policy.Statements, reactive.Statement{At: s.keyword.At.To(s.body.Outer), First: first, End: len(r.policy.Rules)})
	return nil
}

func (in instance) score(s *statement) (*domain.Expr, []domain.Value, error) {
	if s.score == nil {
		return domain.Integer(0), []domain.Value{0}, nil
	}
	score, err := in.scope.ValueOf(s.score, formula.States)
	switch {
	case err != nil:
		return nil, nil, err
	case score.Type().Kind != domain.Int:
		return nil, nil, source.Errorf(s.score.At, "only an integer can be maximized or minimized")
	case s.minimize:
		score = domain.Binary(domain.OpSub, domain.Integer(0), score)
	}
	values, err := valuesOf(score, s.score.At)
	return score, values, err
}

func valuesOf(e *domain.Expr, at source.Span) ([]domain.Value, error) {
	values, ok := reactive.Values(e)
	if !ok {
		return nil, source.Errorf(at, "this has more values than the limit of %d", reactive.MaxValues)
	}
	return values, nil
}

// A recall is an occurrence of old(e) in a target: what e is when the target is chosen.
type recall struct {
	node, standIn *syntax.Node
	quantified    []string // the variables of the target's quantifiers around it
	expr          *domain.Expr
	values        []domain.Value
	has           []*domain.Expr // the condition that expr has each value
}

// cases returns a case for each combination of values of the recalls in a target.
func (r *resolver) cases(written *syntax.Node, in instance, when *domain.Expr) ([]reactive.Case, error) {
	var recalls []*recall
	target := withStandIns(written, nil, &recalls)
	for _, old := range recalls {
		if err := old.resolve(in); err != nil {
			return nil, err
		}
	}
	var cases []reactive.Case
	given := map[*syntax.Node]string{}
	var choose func(scope *formula.Scope, when *domain.Expr, rest []*recall) error
	choose = func(scope *formula.Scope, when *domain.Expr, rest []*recall) error {
		if len(rest) == 0 {
			condition, err := scope.ConditionOf(target, formula.States)
			if err == nil && !when.IsFalse() {
				cases = append(cases, reactive.Case{When: when, Target: r.target(in.spell(written, given), condition)})
			}
			return err
		}
		old, t := rest[0], rest[0].expr.Type()
		for i, value := range old.values {
			if err := r.count(old.node.At); err != nil {
				return err
			}
			given[old.node] = r.policy.Problem.FormatValue(t, value)
			fixed := scope.Define(domain.Definition{Name: old.standIn.Text, Expr: domain.Const(t, value)})
			if err := choose(fixed, domain.And(when, old.has[i]), rest[1:]); err != nil {
				return err
			}
		}
		return nil
	}
	err := choose(in.scope, when, recalls)
	return cases, err
}

func (old *recall) resolve(in instance) (err error) {
	for _, variable := range old.quantified {
		if isFreeIn(variable, old.node) {
			return source.Errorf(old.node.At, "old cannot use %s, which a quantifier of the target binds; write out its instances", variable)
		}
	}
	if old.expr, err = in.scope.ValueOf(old.node.Args[0], formula.States); err != nil {
		return err
	}
	old.values, err = valuesOf(old.expr, old.node.At)
	for _, value := range old.values {
		old.has = append(old.has, domain.Eq(old.expr, domain.Const(old.expr.Type(), value)))
	}
	return err
}

func isFreeIn(variable string, n *syntax.Node) bool {
	switch {
	case n.Kind == syntax.Name:
		return n.Text == variable && !n.Quoted
	case n.Kind == syntax.Quantifier && n.Args[0].Text == variable:
		return isFreeIn(variable, n.Args[1])
	}
	return slices.ContainsFunc(n.Args, func(arg *syntax.Node) bool { return isFreeIn(variable, arg) })
}

// withStandIns copies a target with a name that no model can have in place of each old(e).
func withStandIns(n *syntax.Node, quantified []string, recalls *[]*recall) *syntax.Node {
	if n.Kind == syntax.Call && n.Text == "old" && !n.Quoted && len(n.Args) == 1 {
		standIn := &syntax.Node{Kind: syntax.Name, Text: "old " + string(rune('a'+len(*recalls))), Quoted: true, At: n.At, Outer: n.Outer}
		*recalls = append(*recalls, &recall{node: n, standIn: standIn, quantified: quantified})
		return standIn
	}
	copied := *n
	copied.Args = make([]*syntax.Node, len(n.Args))
	for i, arg := range n.Args {
		if n.Kind == syntax.Quantifier && i == len(n.Args)-1 {
			quantified = append(slices.Clip(quantified), n.Args[0].Text)
		}
		copied.Args[i] = withStandIns(arg, quantified, recalls)
	}
	return &copied
}

// target returns the index of a target. Its text alone does not identify it, since a
// definition may hide a symbol from the statements below.
func (r *resolver) target(name string, condition *domain.Expr) int {
	for _, index := range r.targets[name] {
		if identical(r.policy.Targets[index].Condition, condition, map[[2]*domain.Expr]bool{}) {
			return index
		}
	}
	index := len(r.policy.Targets)
	r.targets[name] = append(r.targets[name], index)
	r.policy.Targets = append(r.policy.Targets, reactive.Target{Name: name, Condition: condition})
	return index
}

// identical compares expressions by structure, and each pair of shared parts once.
func identical(a, b *domain.Expr, met map[[2]*domain.Expr]bool) bool {
	if a == b || met[[2]*domain.Expr{a, b}] {
		return true
	}
	met[[2]*domain.Expr{a, b}] = true // a difference ends the whole comparison
	return a.Op() == b.Op() && a.Type() == b.Type() && a.Value() == b.Value() && a.Var() == b.Var() &&
		slices.EqualFunc(a.Args(), b.Args(), func(x, y *domain.Expr) bool { return identical(x, y, met) })
}
