package convert

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/aig"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/bitblast"
	"github.com/holdfast-mc/holdfast/internal/cone"
	"github.com/holdfast-mc/holdfast/internal/lang"
	"github.com/holdfast-mc/holdfast/internal/limit"
)

// A circuit runs a model, and has an output for each invariant that is 1 where that is broken. It uses only what every
// hardware model checker reads: latches that start at 0, and outputs. Inputs guess whatever the model leaves open, and
// one latch remembers whether all guesses so far have made a run of the model.
type circuit struct {
	*wiring
	problem *domain.Problem
	guesses map[*domain.Var][]aig.Wire // of next values
	choices map[[2]int][]aig.Wire
}

func writeAIGER(ctx context.Context, m *lang.Model, o Options) ([]File, []string, error) {
	system := backend.Checking{Problem: m.Problem, Fairness: m.Fairness}
	if o.Policy != nil {
		system.Offers = o.Policy.Offers()
	}
	invariants, warnings, err := invariantsOf(ctx, system, slices.Concat(m.Specs, o.Invariants))
	if err != nil {
		return nil, nil, err
	}
	c := &circuit{
		wiring: newWiring(aig.NewBuilder(new(aig.Circuit))), problem: m.Problem,
		guesses: make(map[*domain.Var][]aig.Wire), choices: make(map[[2]int][]aig.Wire),
	}
	if err := c.build(ctx, system.Offers, invariants); err != nil {
		return nil, nil, err
	}
	if o.Binary {
		return []File{{".aig", string(c.Binary())}}, warnings, nil
	}
	return []File{{".aag", string(c.Text())}}, warnings, nil
}

// invariantsOf returns the specifications that are invariants, with those of the form AG p and G p.
func invariantsOf(ctx context.Context, system backend.Checking, specs []backend.Spec) (invariants []backend.Spec, warnings []string, err error) {
	split, err := cone.Of(ctx, system)
	if err != nil {
		return nil, nil, err
	}
	stricter := false
	for _, spec := range specs {
		if atom := spec.Formula.Invariant(); atom != nil && spec.Final == nil {
			spec.Kind, spec.Formula, stricter = backend.Invariant, atom, !split.Findings.RunsGoOn()
		}
		if spec.Kind != backend.Invariant {
			continue
		}
		if e := spec.Formula.Expr; (e.UsesInput() || e.UsesNext()) && (system.Problem.DeadEndsRepeat || system.Offers != nil) {
			warnings = append(warnings, "the circuit has no step for a state without a move, so "+spec.Text+" is not asked there")
		}
		invariants = append(invariants, spec)
	}
	if len(invariants) == 0 {
		return nil, nil, errors.New("the model has no invariant for the circuit to watch; give one with ConvertOptions.Invariant")
	}
	if stricter {
		warnings = append(warnings, "the circuit asks AG and G of every run, also of one that is unfair or ends in a deadlock")
	}
	if others := len(specs) - len(invariants); others > 0 {
		warnings = append(warnings, fmt.Sprintf("the conversion to aiger leaves out %d of the %d specifications, which are no invariants", others, len(specs)))
	}
	return invariants, warnings, nil
}

func (c *circuit) build(ctx context.Context, offers []*domain.Expr, invariants []backend.Spec) error {
	p := c.problem
	started, start := c.newLatch("holdfast:started")
	start(c.Const(true))
	wasRun, setRun := c.newLatch("holdfast:running")
	setters := c.declareFluents(started)
	isRun := started.Ite(wasRun, c.Compile(p.Init).And(c.legal((*domain.Var).Expr)))

	moves := c.Const(true)
	for _, v := range p.Inputs {
		c.codes[v.Expr()] = c.newInputs(v.String(), v.LastCode())
		moves = moves.And(c.valid(v, c.codes[v.Expr()]))
	}
	for _, v := range p.Fluents {
		c.codes[v.Next()] = c.codes[v.Expr()]
	}
	allowed := c.Const(false)
	for i, taken := range c.choose("holdfast:action", len(p.Actions)) {
		if err := limit.Check(ctx); err != nil {
			return err
		}
		next, possible := c.step(&p.Actions[i])
		if offers != nil {
			possible = possible.And(c.Compile(offers[i]))
		}
		allowed = allowed.Or(taken.And(possible))
		for _, v := range p.Actions[i].Changed() {
			c.codes[v.Next()] = choose(taken, next[v], c.codes[v.Next()])
		}
	}
	steps := c.AndAll(isRun, moves, allowed, c.legal((*domain.Var).Next))
	setRun(steps)
	for _, v := range p.Fluents {
		for i, next := range c.codes[v.Next()] {
			setters[v][i](next)
		}
	}
	for _, spec := range invariants {
		e, asked := spec.Formula.Expr, isRun
		if e.UsesInput() || e.UsesNext() {
			asked = steps
		}
		c.Outputs = append(c.Outputs, aig.Signal{Lit: asked.Diff(c.Compile(e)).Lit, Name: cmp.Or(spec.Name, spec.Text)})
	}
	return nil
}

func choose(condition aig.Wire, then, otherwise []aig.Wire) (chosen []aig.Wire) {
	for i := range then {
		chosen = append(chosen, condition.Ite(then[i], otherwise[i]))
	}
	return chosen
}

// declareFluents gives each bit a latch. That of a bit which starts at 1 holds its negation, and a start that is open is guessed.
func (c *circuit) declareFluents(started aig.Wire) map[*domain.Var][]func(aig.Wire) {
	fixed := make(map[*domain.Var]uint64)
	for _, e := range c.problem.Init.Conjuncts() {
		switch args := e.Args(); {
		case e.Var() != nil:
			fixed[e.Var()] = 1
		case e.Op() == domain.OpNot && args[0].Var() != nil:
			fixed[args[0].Var()] = 0
		case e.Op() == domain.OpEq && args[0].Var() != nil && args[1].Op() == domain.OpConst:
			fixed[args[0].Var()], _ = args[0].Var().Code(args[1].Value())
		}
	}
	setters := make(map[*domain.Var][]func(aig.Wire))
	for _, v := range c.problem.Fluents {
		code, isFixed := fixed[v]
		var now []aig.Wire
		for i, name := range bitNames(v.String(), v.LastCode()) {
			flipped := c.Const(code>>i&1 != 0)
			if flipped.IsTrue() {
				name = "not " + name
			}
			latch, set := c.newLatch(name)
			now, setters[v] = append(now, latch.Xor(flipped)), append(setters[v], func(next aig.Wire) { set(next.Xor(flipped)) })
		}
		if !isFixed {
			now = choose(started, now, c.newInputs("init("+v.String()+")", v.LastCode()))
		}
		c.codes[v.Expr()] = now
	}
	return setters
}

// legal returns the condition that the fluents, now or next, make a state.
func (c *circuit) legal(leaf func(*domain.Var) *domain.Expr) aig.Wire {
	legal := c.Compile(domain.Rewriter(func(e *domain.Expr) *domain.Expr { return leaf(e.Var()) })(c.problem.LegalStates()))
	for _, v := range c.problem.Fluents {
		legal = legal.And(c.valid(v, c.codes[leaf(v)]))
	}
	return legal
}

// step returns the next codes of the fluents that an action changes, and the condition that they are an outcome of a move.
func (c *circuit) step(a *domain.Action) (next map[*domain.Var][]aig.Wire, possible aig.Wire) {
	next, possible = make(map[*domain.Var][]aig.Wire), c.Compile(a.Condition())
	if a.Effect != nil {
		return next, possible.And(c.outcome(a, next))
	}
	functions, rest := backend.NextValues(a)
	w := newWiring(c.Builder)
	maps.Copy(w.codes, c.codes)
	for _, v := range c.problem.Fluents {
		w.codes[v.Next()] = c.codes[v.Expr()]
	}
	for _, v := range a.Changes {
		if e := functions[v]; e != nil {
			next[v], possible = c.Code(v, e), possible.And(c.Compile(backend.Fitting(v)(e)))
		} else {
			if c.guesses[v] == nil {
				c.guesses[v] = c.newInputs("next("+v.String()+")", v.LastCode())
			}
			next[v] = c.guesses[v]
		}
		w.codes[v.Next()] = next[v]
	}
	return next, possible.And(w.Compile(domain.And(rest...)))
}

// outcome fills in the next codes of an effect, whose choices inputs make, and returns the condition that it exists.
func (c *circuit) outcome(a *domain.Action, next map[*domain.Var][]aig.Wire) aig.Wire {
	type assignment struct {
		made, fits aig.Wire
		value      bitblast.Vector[aig.Wire]
	}
	exists, choices := c.Const(true), 0
	greatest := make(map[*domain.Var]assignment)
	var visit func(e *domain.Effect, active aig.Wire)
	visit = func(e *domain.Effect, active aig.Wire) {
		switch v := e.Fluent; e.Kind {
		case domain.EffectAssign:
			value := bitblast.Vector[aig.Wire]{}
			if v.Type.Kind == domain.Bool {
				value = append(value, c.Compile(e.Expr), c.Const(false))
			} else {
				value = c.Number(e.Expr)
			}
			old, ok := greatest[v]
			if !ok {
				old, next[v] = assignment{c.Const(false), c.Const(true), value}, c.codes[v.Expr()]
			}
			wins := active.And(old.made.Not().Or(old.value.Less(value)))
			next[v] = choose(wins, c.Code(v, e.Expr), next[v])
			greatest[v] = assignment{old.made.Or(active), wins.Ite(c.Compile(backend.Fitting(v)(e.Expr)), old.fits), bitblast.Choose(wins, value, old.value)}
		case domain.EffectOneOf:
			choices++
			picked := c.outcomes(choices, len(e.Parts))
			exists = exists.And(c.OrAll(picked...))
			for i, part := range e.Parts {
				visit(part, active.And(picked[i]))
			}
		case domain.EffectWhen:
			active = active.And(c.Compile(e.Expr))
			fallthrough
		default:
			for _, part := range e.Parts {
				visit(part, active)
			}
		}
	}
	visit(a.Effect, c.Const(true))
	for _, v := range a.Changed() {
		exists = exists.And(greatest[v].fits)
	}
	return exists
}

// outcomes returns the conditions of the cases of a choice. Actions share the inputs of their first, second, … choices.
func (c *circuit) outcomes(choice, cases int) []aig.Wire {
	key := [2]int{choice, cases}
	if c.choices[key] == nil {
		c.choices[key] = c.choose(fmt.Sprintf("holdfast:choice %d of %d", choice, cases), cases)
	}
	return c.choices[key]
}
