package facts

import (
	"strconv"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/source"
)

const fluentName = "state"

// An option is a state and an action, by their numbers.
type option struct{ state, action int }

func (f fact) option() option { return option{f.args[0], f.args[1]} }

type builder struct {
	*database
	log     *source.Log
	problem *domain.Problem
	fluent  *domain.Var

	options    [][]int          // for each action, the states where it has a transition
	successors map[option][]int // in file order
	poss, exo  map[option]bool
	agent      []bool
}

func build(db *database, log *source.Log) *domain.Problem {
	b := builder{database: db, log: log, problem: &domain.Problem{}}
	b.problem.DeadEndsRepeat = true
	b.declareFluent()
	b.index()
	b.warnOfIdleFacts()
	for action := range db.actions.terms {
		b.addAction(action, domain.Agent, func(o option) bool { return b.agent[o.action] })
		b.addAction(action, domain.Environment, func(o option) bool { return b.exo[o] })
	}
	b.problem.Init = b.anyOf(db.facts["start"])
	if len(db.facts["goal"]) > 0 {
		b.problem.Goal = b.anyOf(db.facts["goal"])
	}
	for _, f := range db.facts["limit"] {
		if b.problem.Limit != nil && *b.problem.Limit != f.args[0] {
			log.Errorf(f.at, "the limit is already %d", *b.problem.Limit)
		}
		b.problem.Limit = &f.args[0]
	}
	return b.problem
}

func (b *builder) declareFluent() {
	var values []domain.Value
	for _, t := range b.states.terms {
		name := t.String()
		if name == fluentName {
			b.log.Errorf(t.at, "a state cannot be called %s, which in formulas and rules is the name of the fluent", fluentName)
		}
		if n, err := strconv.ParseInt(name, 10, 32); err == nil && strconv.FormatInt(n, 10) == name {
			values = append(values, domain.Value(n))
		} else {
			values = append(values, b.problem.Symbol(name))
		}
	}
	b.fluent = b.problem.AddFluent(domain.Var{Name: fluentName, Values: values})
}

func (b *builder) index() {
	b.options = make([][]int, len(b.actions.terms))
	b.successors = map[option][]int{}
	for _, f := range b.facts["trans"] {
		o := f.option()
		if b.successors[o] == nil {
			b.options[o.action] = append(b.options[o.action], o.state)
		}
		b.successors[o] = append(b.successors[o], f.args[2])
	}
	b.poss, b.exo = optionSet(b.facts["poss"]), optionSet(b.facts["exo"])

	// Without agent facts, the agent has every action that is never exogenous.
	b.agent = make([]bool, len(b.actions.terms))
	for _, f := range b.facts["agent"] {
		b.agent[f.args[0]] = true
	}
	if len(b.facts["agent"]) == 0 {
		for i := range b.agent {
			b.agent[i] = true
		}
		for o := range b.exo {
			b.agent[o.action] = false
		}
	}
}

func optionSet(facts []fact) map[option]bool {
	set := map[option]bool{}
	for _, f := range facts {
		set[f.option()] = true
	}
	return set
}

// possible follows poss if the file has it, and otherwise the transitions.
func (b *builder) possible(o option) bool { return len(b.poss) == 0 || b.poss[o] }

func (b *builder) warnOfIdleFacts() {
	for _, predicate := range []string{"poss", "exo"} {
		for _, f := range b.facts[predicate] {
			if b.successors[f.option()] == nil {
				b.log.Warnf(f.at, "%s has no transition, so the action is not possible there", f.at.Text())
			}
		}
	}
	for _, f := range b.facts["trans"] {
		switch o := f.option(); {
		case !b.possible(o):
			b.log.Warnf(f.at, "%s is never taken: no poss fact allows it", f.at.Text())
		case !b.agent[o.action] && !b.exo[o]:
			b.log.Warnf(f.at, "%s is never taken: no agent or exo fact says who takes it", f.at.Text())
		}
	}
}

func (b *builder) addAction(action int, owner domain.Owner, owns func(option) bool) {
	var where []*domain.Expr
	var effects []*domain.Effect
	for _, state := range b.options[action] {
		o := option{state, action}
		if !owns(o) || !b.possible(o) {
			continue
		}
		var outcomes []*domain.Effect
		for _, next := range b.successors[o] {
			outcomes = append(outcomes, domain.Assign(b.fluent, domain.Const(b.fluent.Type, b.fluent.Values[next])))
		}
		here := b.fluent.Is(b.fluent.Values[state])
		where = append(where, here)
		effects = append(effects, domain.When(here, domain.OneOf(outcomes...)))
	}
	// An action of the agent that is never possible keeps its name, for policies to use.
	if len(where) == 0 && (owner == domain.Environment || !b.agent[action]) {
		return
	}
	t := b.actions.terms[action]
	var args []string
	for _, arg := range t.args {
		args = append(args, arg.String())
	}
	b.problem.Actions = append(b.problem.Actions, domain.Action{
		Name: t.name, Args: args, Owner: owner, Pre: domain.Or(where...), Effect: domain.All(effects...),
	})
}

func (b *builder) anyOf(facts []fact) *domain.Expr {
	var states []*domain.Expr
	for _, f := range facts {
		states = append(states, b.fluent.Is(b.fluent.Values[f.args[0]]))
	}
	return domain.Or(states...)
}
