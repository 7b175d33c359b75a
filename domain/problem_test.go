package domain_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/holdfast-mc/holdfast/domain"
)

// A lamp is a problem with a Boolean fluent, a counter to 2 and an input.
type lamp struct {
	*domain.Problem
	on, n, push *domain.Var
}

func newLamp() lamp {
	p := &domain.Problem{Init: domain.True()}
	return lamp{
		p,
		p.AddFluent(domain.Var{Name: "on"}),
		p.AddFluent(domain.Var{Name: "n", Type: domain.IntType(0, 2)}),
		p.AddInput(domain.Var{Name: "push"}),
	}
}

func TestAllows(t *testing.T) {
	l := newLamp()
	l.Legal = domain.Not(domain.And(l.on.Expr(), l.n.Is(2)))
	up := domain.Assign(l.n, domain.Binary(domain.OpAdd, l.n.Expr(), domain.Integer(1)))
	add, remove := domain.Assign(l.on, domain.True()), domain.Assign(l.on, domain.False())
	for name, test := range map[string]struct {
		action domain.Action
		from   domain.State
		want   []domain.State
	}{
		"adding beats deleting":   {domain.Action{Effect: domain.All(add, remove)}, domain.State{0, 0}, []domain.State{{1, 0}}},
		"each outcome":            {domain.Action{Effect: domain.OneOf(add, up)}, domain.State{0, 0}, []domain.State{{0, 1}, {1, 0}}},
		"conditions read the old": {domain.Action{Effect: domain.All(add, domain.When(l.on.Expr(), up))}, domain.State{0, 0}, []domain.State{{1, 0}}},
		"out of range":            {domain.Action{Effect: up}, domain.State{0, 2}, nil},
		"not legal":               {domain.Action{Effect: domain.OneOf(up, remove)}, domain.State{1, 1}, []domain.State{{0, 1}}},
		"precondition":            {domain.Action{Pre: l.push.Expr(), Effect: add}, domain.State{0, 0}, nil},
		"constraints keep the frame": {
			domain.Action{Changes: []*domain.Var{l.n}, Constraints: []*domain.Expr{domain.Binary(domain.OpLess, l.n.Expr(), l.n.Next())}},
			domain.State{0, 0}, []domain.State{{0, 1}, {0, 2}},
		},
	} {
		l.Actions = []domain.Action{test.action}
		require.NoError(t, l.Validate(), name)
		var got []domain.State
		for code := range domain.Value(6) {
			if to := (domain.State{code / 3, code % 3}); l.Allows(test.from, domain.Move{Inputs: []domain.Value{0}}, to) {
				got = append(got, to)
			}
		}
		assert.Equal(t, test.want, got, name)
	}
}

func TestReplay(t *testing.T) {
	l := newLamp()
	l.Actions = []domain.Action{{Name: "flip", Effect: domain.Assign(l.on, domain.Not(l.on.Expr()))}}
	flip := &domain.Move{Inputs: []domain.Value{0}}
	steps := []domain.Step{{State: domain.State{0, 0}, Move: flip}, {State: domain.State{1, 0}, Move: flip}}
	assert.NoError(t, l.Replay(&domain.Trace{Steps: steps, Loops: true}))
	assert.ErrorContains(t, l.Replay(&domain.Trace{Steps: steps, Loops: true, Loop: 1}), "step 1")
	assert.ErrorContains(t, l.Replay(&domain.Trace{Steps: steps, Loops: true, Loop: 2}), "does not have")
	assert.ErrorContains(t, l.Replay(&domain.Trace{Steps: []domain.Step{{State: domain.State{0, 3}}}}), "legal")
}

func TestValidate(t *testing.T) {
	for fault, spoil := range map[string]func(lamp){
		"no initial condition":   func(l lamp) { l.Init = nil },
		"not Boolean":            func(l lamp) { l.Goal = l.n.Expr() },
		"wrong type":             func(l lamp) { l.Goal = domain.Eq(l.n.Expr(), l.on.Expr()) },
		"uses an input":          func(l lamp) { l.Goal = l.push.Expr() },
		"next value":             func(l lamp) { l.Actions = []domain.Action{{Pre: l.on.Next()}} },
		"not declared":           func(l lamp) { l.Goal = newLamp().on.Expr() },
		"no outcomes":            func(l lamp) { l.Actions = []domain.Action{{Effect: domain.OneOf()}} },
		"empty or too wide":      func(l lamp) { l.AddFluent(domain.Var{Name: "x", Type: domain.IntType(1, 0)}) },
		"does not exist":         func(l lamp) { l.Fairness = []domain.Assumption{{Fair: []int{0}}} },
		"a value twice":          func(l lamp) { l.AddFluent(domain.Var{Name: "x", Values: []domain.Value{1, 3, 1}}) },
		"w is empty or too wide": func(l lamp) { l.AddFluent(domain.Var{Name: "w", Type: domain.WordType(264, false)}) },
		"no expression":          func(l lamp) { l.Definitions = []domain.Definition{{Name: "lit"}} },
		"its owner":              func(l lamp) { l.Actions = []domain.Action{{Owner: 2}} },
		"no known kind":          func(l lamp) { l.Actions = []domain.Action{{Effect: &domain.Effect{Kind: 9}}} },
		"has parts": func(l lamp) {
			on := domain.Assign(l.on, domain.True())
			on.Parts = []*domain.Effect{domain.Assign(l.n, domain.Integer(1))}
			l.Actions = []domain.Action{{Effect: on}}
		},
		"62 bits": func(l lamp) {
			l.Goal = domain.Eq(domain.Binary(domain.OpMul, l.n.Expr(), domain.Integer(1<<61)), l.n.Expr())
		},
	} {
		l := newLamp()
		spoil(l)
		assert.ErrorContains(t, l.Validate(), fault)
	}
}

func TestCloneLeavesTheOriginalAlone(t *testing.T) {
	l := newLamp()
	l.Actions = []domain.Action{{Name: "wait"}}
	clone := l.Clone()
	clone.AddFluent(domain.Var{Name: "colour", Values: []domain.Value{clone.Symbol("red")}})
	clone.Actions[0].Owner = domain.Environment

	_, declared := l.LookupSymbol("red")
	assert.False(t, declared)
	assert.False(t, l.HasEnvironment())
	assert.Len(t, l.Fluents, 2)
	assert.NoError(t, clone.Validate())
}
