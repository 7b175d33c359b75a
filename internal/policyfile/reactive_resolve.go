package policyfile

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/formula"
	"github.com/holdfast-mc/holdfast/internal/formula/syntax"
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/reactive"
	"github.com/holdfast-mc/holdfast/internal/source"
)

// A resolver gives meaning to statements, in order.
type resolver struct {
	policy *reactive.Policy
	clone  *domain.Problem // declares the memory
	ticker *limit.Ticker

	scope   *formula.Scope
	pending []domain.Definition // not yet in the scope
	taken   map[string]bool     // the names of the model and of the policy

	operators map[string]bool // the names of the model's actions, in lower case
	actions   map[string]int  // the policy's own, by name
	targets   map[string][]int
	instances int
}

func resolve(ctx context.Context, problem *domain.Problem, statements []statement, log *source.Log) (*reactive.Policy, error) {
	r := newResolver(ctx, problem)
	for i := range statements {
		s := &statements[i]
		err := r.statement(s)
		if d, ok := errors.AsType[*source.Diagnostic](err); ok {
			// Every use of a name that could not be defined would be another error.
			log.Errorf(d.Span, "%s", d.Message)
			if s.head != nil || log.Full() {
				break
			}
		} else if err != nil {
			return nil, err
		}
	}
	if !slices.ContainsFunc(statements, func(s statement) bool { return s.keyword.Is("profile") }) {
		for _, v := range problem.Fluents {
			r.policy.Profile = append(r.policy.Profile, reactive.Observed(v))
		}
	}
	for _, o := range r.scope.Obligations() {
		log.Warnf(o.At, "this may be undefined in some states, which is not checked in a policy")
	}
	return r.policy, log.Err()
}

func newResolver(ctx context.Context, problem *domain.Problem) *resolver {
	r := &resolver{
		policy: &reactive.Policy{Problem: problem}, clone: problem.Clone(), ticker: limit.NewTicker(ctx), scope: formula.NewScope(problem),
		taken: map[string]bool{}, operators: map[string]bool{}, actions: map[string]int{}, targets: map[string][]int{},
	}
	for _, v := range slices.Concat(problem.Fluents, problem.Inputs) {
		r.taken[v.String()] = true
	}
	for _, d := range problem.Definitions {
		r.taken[d.String()] = true
	}
	for i := range problem.Actions {
		r.operators[strings.ToLower(problem.Actions[i].Name)] = true
	}
	for _, schema := range problem.Operators {
		r.operators[strings.ToLower(schema.Name)] = true
	}
	return r
}

func (r *resolver) statement(s *statement) error {
	var meaning func(*statement, instance) error
	switch s.keyword.Text {
	case "states":
		r.policy.AllStates = true
		return nil
	case "assume":
		r.policy.Solvable = true
		return nil
	case "when":
		return r.rule(s)
	case "define":
		meaning = func(s *statement, in instance) error {
			_, err := r.definition(s, in)
			return err
		}
	case "profile":
		meaning = r.feature
	case "remember":
		meaning = r.latch
	case "action":
		meaning = r.action
	default:
		meaning = r.entry
	}
	return r.eachInstance(s, func(in instance) error { return meaning(s, in) })
}

// publish returns the scope of all that has been defined.
func (r *resolver) publish() *formula.Scope {
	if len(r.pending) > 0 {
		r.scope, r.pending = r.scope.Define(r.pending...), nil
	}
	return r.scope
}

func (r *resolver) declare(d domain.Definition, at source.Span) error {
	if r.taken[d.String()] {
		return source.Errorf(at, "%s is already defined", d)
	}
	r.taken[d.String()], r.pending = true, append(r.pending, d)
	return nil
}

func (r *resolver) definition(s *statement, in instance) (domain.Definition, error) {
	d, err := in.head(s.head)
	if err != nil {
		return d, err
	}
	if d.Expr, err = in.scope.ValueOf(s.body, formula.States); err != nil {
		return d, err
	}
	return d, r.declare(d, s.head.At)
}

func (r *resolver) feature(s *statement, in instance) error {
	known, err := in.condition(s.condition, domain.True())
	if err != nil {
		return err
	}
	values, err := r.observed(s, in)
	if err != nil {
		return err
	}
	for _, d := range values {
		if d.Expr.Type().Kind == domain.Enum && d.Expr.Var() == nil {
			if _, ok := reactive.Values(d.Expr); !ok {
				return source.Errorf(s.body.At, "this mixes symbols with more values than the limit of %d", reactive.MaxValues)
			}
		}
		r.policy.Profile = append(r.policy.Profile, reactive.Feature{Name: d.String(), Value: d.Expr, Known: known})
	}
	return nil
}

// observed returns the values that an item of a profile stands for: a new name, all
// fluents of a predicate, an array or a module, or an expression.
func (r *resolver) observed(s *statement, in instance) ([]domain.Definition, error) {
	if s.head != nil {
		d, err := r.definition(s, in)
		return []domain.Definition{d}, err
	}
	name := in.spell(s.body, nil)
	var family []domain.Definition
	if s.body.Kind == syntax.Name && !r.taken[name] {
		for _, v := range r.policy.Problem.Fluents {
			if end := strings.IndexAny(v.Name+"[", "[."); v.Name[:end] == s.body.Text {
				family = append(family, domain.Definition{Name: v.Name, Args: v.Args, Expr: v.Expr()})
			}
		}
	}
	if family != nil {
		return family, nil
	}
	if s.body.Kind == syntax.Infix || s.body.Kind == syntax.Ternary || s.body.Kind == syntax.Quantifier {
		name = "(" + name + ")"
	}
	e, err := in.scope.ValueOf(s.body, formula.States)
	return []domain.Definition{{Name: name, Expr: e}}, err
}

func (r *resolver) latch(s *statement, in instance) error {
	d, err := in.head(s.head)
	if err != nil {
		return err
	}
	v := r.clone.AddFluent(domain.Var{Name: d.Name, Args: d.Args})
	d.Expr = v.Expr()
	in.scope = in.scope.Define(d)
	set, err := in.condition(s.body, nil)
	if err != nil {
		return err
	}
	reset, err := in.condition(s.condition, domain.False())
	if err != nil {
		return err
	}
	r.policy.Memory = append(r.policy.Memory, reactive.Latch{Var: v, Update: domain.Or(set, domain.And(v.Expr(), domain.Not(reset)))})
	return r.declare(d, s.head.At)
}

// action adds moves to an abstract action, which all instances with the same head share.
func (r *resolver) action(s *statement, in instance) error {
	d, err := in.head(s.head)
	if err != nil {
		return err
	}
	actions, guard, err := r.moves(s.body, in)
	if err != nil {
		return err
	}
	own := slices.DeleteFunc(slices.Clone(actions), func(a int) bool { return r.policy.Problem.Actions[a].Owner != domain.Agent })
	if len(own) == 0 && len(actions) > 0 {
		return source.Errorf(s.body.At, "this is an action of the environment, so no plan can take it")
	}
	if _, ok := r.actions[d.String()]; !ok {
		r.actions[d.String()] = len(r.policy.Actions)
		r.policy.Actions = append(r.policy.Actions, reactive.Action{Name: d.String(), Guards: map[int]*domain.Expr{}})
	}
	guards := r.policy.Actions[r.actions[d.String()]].Guards
	for _, a := range own {
		if old, ok := guards[a]; ok {
			guards[a] = domain.Or(old, guard)
		} else {
			guards[a] = guard
		}
	}
	return nil
}

// moves reads a conjunction of conditions on states and inputs, one of which may name an action instead.
func (r *resolver) moves(n *syntax.Node, in instance) (actions []int, guard *domain.Expr, err error) {
	conjuncts := []*syntax.Node{n}
	if n.Kind == syntax.Infix && n.Text == "&" {
		conjuncts = n.Args
	}
	guard, named := domain.True(), false
	for _, c := range conjuncts {
		condition := domain.True()
		switch isAction := r.namesAction(c, in); {
		case !isAction:
			condition, err = in.scope.ConditionOf(c, formula.Moves)
		case named:
			err = source.Errorf(c.At, `a move has one action; write another "action" of the same name for an alternative`)
		default:
			named = true
			actions, err = in.scope.ActionsOf(c)
		}
		if err != nil {
			return nil, nil, err
		}
		guard = domain.And(guard, condition)
	}
	for i := 0; !named && i < len(r.policy.Problem.Actions); i++ {
		actions = append(actions, i)
	}
	return actions, guard, nil
}

// namesAction prefers a fluent or an input to an action of the same name.
func (r *resolver) namesAction(n *syntax.Node, in instance) bool {
	if n.Kind != syntax.Name && n.Kind != syntax.Call || !r.operators[strings.ToLower(n.Text)] {
		return false
	}
	_, err := in.scope.ValueOf(n, formula.Moves)
	return err != nil
}

func (r *resolver) entry(s *statement, in instance) (err error) {
	entry := reactive.Entry{At: s.plan[0].At.To(s.plan[len(s.plan)-1].At)}
	if entry.From, err = in.condition(s.condition, nil); err != nil {
		return err
	}
	if entry.To, err = in.condition(s.body, nil); err != nil {
		return err
	}
	for _, action := range s.plan {
		entry.Plan = append(entry.Plan, in.spell(action, nil))
	}
	r.policy.Table = append(r.policy.Table, entry)
	return nil
}
