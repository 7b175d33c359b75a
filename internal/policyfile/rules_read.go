package policyfile

import (
	"context"
	"errors"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/formula"
	"github.com/holdfast-mc/holdfast/internal/formula/syntax"
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/rules"
	"github.com/holdfast-mc/holdfast/internal/source"
)

type ruleReader struct {
	problem *domain.Problem
	scope   *formula.Scope
	ticker  *limit.Ticker

	actionNames map[string]bool
	agent       []int // the agent's actions
	arrays      func() map[string][]rules.Range
	cases       int

	// known holds the meaning of each conjunct without variables, by its text.
	// A long policy repeats few literals many times.
	known map[string]*domain.Expr
}

func readRules(ctx context.Context, problem *domain.Problem, file *source.File, log *source.Log) (*rules.Policy, error) {
	header, madeFor, err := readHeading(file)
	if err != nil {
		return nil, err
	}
	r := newRuleReader(ctx, problem)
	var list []rules.Rule
	for line := range lines(file) {
		line = withoutComment(line)
		if line.Start == line.End {
			continue
		}
		if err := r.ticker.Tick(); err != nil {
			return nil, err
		}
		if written := parseRule(line, log); written != nil {
			rule, err := r.ground(written)
			if d, ok := errors.AsType[*source.Diagnostic](err); ok {
				log.Errorf(d.Span, "%s", d.Message)
			} else if err != nil {
				return nil, err
			}
			list = append(list, rule)
		}
		if log.Full() {
			break
		}
	}
	if log.Failed() && madeFor != "" && madeFor != problem.Name {
		return nil, errors.Join(source.Errorf(source.Span{}, "%s: %v: %q, and this is %q", file.Name, errForeign, madeFor, problem.Name), log.Err())
	} else if log.Failed() {
		return nil, log.Err()
	}
	for _, o := range r.scope.Obligations() {
		log.Warnf(o.At, "this may be undefined in some states, which is not checked in a policy")
	}
	return rules.NewRules(problem, header, list), nil
}

// readHeading reads the comments that a file written by holdfast opens with.
func readHeading(file *source.File) (header rules.Header, model string, err error) {
	version, marked := strings.CutPrefix(firstLine(file), rulesMark+" ")
	if !marked || version[0] < '0' || version[0] > '9' {
		return header, "", nil
	}
	if err := checkVersion(file, version, rulesVersion); err != nil {
		return header, "", err
	}
	for line := range lines(file) {
		comment, ok := strings.CutPrefix(squeeze(line.Text()), "# ")
		if !ok {
			break
		}
		switch key, value, _ := strings.Cut(comment, ": "); key {
		case "model":
			model, _ = strconv.Unquote(value)
		case "kind":
			header.Kind = backend.Kind(value)
		case "k":
			if k, err := strconv.Atoi(value); err == nil && k >= 0 {
				header.K = &k
			}
		}
	}
	return header, model, nil
}

func newRuleReader(ctx context.Context, problem *domain.Problem) *ruleReader {
	r := &ruleReader{
		problem: problem, scope: formula.NewScope(WithGoalAtoms(problem)), ticker: limit.NewTicker(ctx),
		actionNames: map[string]bool{}, agent: agentActions(problem), known: map[string]*domain.Expr{},
		arrays: sync.OnceValue(func() map[string][]rules.Range { return rules.Arrays(&problem.Domain) }),
	}
	for i := range problem.Actions {
		r.actionNames[problem.Actions[i].Name] = true
	}
	for _, schema := range problem.Operators {
		r.actionNames[schema.Name] = true
	}
	return r
}

func agentActions(p *domain.Problem) []int {
	var agent []int
	for i := range p.Actions {
		if p.Actions[i].Owner == domain.Agent {
			agent = append(agent, i)
		}
	}
	return agent
}

// goalPrefix turns a predicate into the static one that says which of its atoms the goal asks for.
const goalPrefix = "goal_"

// WithGoalAtoms returns a problem that has goal_p beside each predicate p, unless it has that name already.
func WithGoalAtoms(p *domain.Problem) *domain.Problem {
	if p.Goal == nil {
		return p
	}
	q := *p
	q.Predicates, q.Definitions = slices.Clip(p.Predicates), slices.Clip(p.Definitions)
	taken, added := make(map[string]bool), make(map[string]bool)
	for _, schema := range p.Predicates {
		taken[schema.Name] = true
	}
	for _, schema := range p.Predicates {
		if name := goalPrefix + schema.Name; !taken[name] {
			q.Predicates, added[schema.Name] = append(q.Predicates, domain.Schema{Name: name, Sorts: schema.Sorts}), true
		}
	}
	for _, e := range p.Goal.Conjuncts() {
		if v := e.Var(); v != nil && added[v.Name] {
			q.Definitions = append(q.Definitions, domain.Definition{Name: goalPrefix + v.Name, Args: v.Args, Expr: domain.True()})
		}
	}
	return &q
}

// choice gives meaning to a move: an action, values of inputs, or both, joined by &.
func (r *ruleReader) choice(move *syntax.Node, b binding) (rules.Choice, error) {
	var c rules.Choice
	named := false
	for _, n := range conjuncts(move) {
		var err error
		switch isAction := r.namesAction(n); {
		case !isAction:
			err = r.set(&c, n, b)
		case named:
			err = source.Errorf(n.At, "a move has one action; put a comma between alternatives")
		default:
			named, err = true, r.act(&c, n, b)
		}
		if err != nil {
			return c, err
		}
	}
	if !named && len(r.agent) != 1 {
		return c, source.Errorf(move.At, "the agent has %d actions, so the move must name one", len(r.agent))
	} else if !named {
		c.Action = r.agent[0]
	}
	for _, l := range impliedInputs(r.problem, c.Action) {
		if !sets(c, l.Var) {
			c.Settings = append(c.Settings, rules.Setting{Input: l.Var, Value: domain.Const(l.Var.Type, l.Value)})
		}
	}
	return c, nil
}

// impliedInputs returns the values that the precondition of an action gives to
// inputs, such as the selector of a process. A move need not spell them.
func impliedInputs(p *domain.Problem, action int) []rules.Literal {
	if action == rules.Missing || len(p.Inputs) == 0 {
		return nil
	}
	literals, _ := rules.Literals(p.Actions[action].Condition())
	return slices.DeleteFunc(literals, func(l rules.Literal) bool { return !l.Var.IsInput() || l.Var.Act })
}

func sets(c rules.Choice, input *domain.Var) bool {
	return slices.ContainsFunc(c.Settings, func(s rules.Setting) bool { return s.Input == input })
}

func (r *ruleReader) namesAction(n *syntax.Node) bool {
	return len(r.problem.Inputs) == 0 || r.actionNames[n.Text] && n.Kind != syntax.Member || r.actionNames[syntax.OneLine(n.At)]
}

func (r *ruleReader) act(c *rules.Choice, n *syntax.Node, b binding) error {
	actions, err := b.scope.ActionsOf(n)
	if err != nil {
		return err
	}
	if len(actions) == 0 {
		c.Action, c.Name = rules.Missing, b.name(n)
		return nil
	}
	for _, i := range actions {
		if r.problem.Actions[i].Owner == domain.Agent {
			c.Action = i
			return nil
		}
	}
	return source.Errorf(n.At, environmentsAction, b.name(n))
}

func (r *ruleReader) set(c *rules.Choice, n *syntax.Node, b binding) error {
	e, err := b.scope.ConditionOf(n, formula.Moves)
	if err != nil {
		return err
	}
	s, ok := asSetting(e)
	switch {
	case e.IsTrue():
	case e.IsFalse():
		return source.Errorf(n.At, "no value of an input satisfies this")
	case !ok:
		return source.Errorf(n.At, "expected an action, or an input with its value, as in i, !i or i = 3")
	case sets(*c, s.Input):
		return source.Errorf(n.At, "the move sets %s twice", s.Input)
	default:
		c.Settings = append(c.Settings, s)
	}
	return nil
}

func asSetting(e *domain.Expr) (rules.Setting, bool) {
	input, value := e, domain.True()
	switch e.Op() {
	case domain.OpNot:
		input, value = e.Args()[0], domain.False()
	case domain.OpEq:
		input, value = e.Args()[0], e.Args()[1]
		if value.UsesInput() {
			input, value = value, input
		}
	}
	return rules.Setting{Input: input.Var(), Value: value}, input.Op() == domain.OpVar && input.UsesInput() && !value.UsesInput()
}
