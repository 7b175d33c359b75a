package rules

import (
	"fmt"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
)

// Exactly returns the choice of one move. It need not mention an act that is not done.
func Exactly(d *domain.Domain, m domain.Move) Choice {
	c := Choice{Action: m.Action}
	for i, v := range d.Inputs {
		if !v.Act || m.Inputs[i] != v.Decode(0) {
			c.Settings = append(c.Settings, Setting{Input: v, Value: domain.Const(v.Type, m.Inputs[i])})
		}
	}
	return c
}

// A Loosener leaves out of choices the inputs that make no difference to their moves: those
// that vanish from the action once the other inputs have their values.
type Loosener struct {
	Domain *domain.Domain
	// Work counts the operators that were visited.
	Work int64

	known map[string][]Setting
}

// Loosen returns a choice whose moves have the same outcomes as those of c.
func (l *Loosener) Loosen(c Choice) Choice {
	if c.Action == Missing || len(c.Settings) == 0 {
		return c
	}
	key := fmt.Sprint(c.Action)
	for _, s := range c.Settings {
		if s.Value.Op() != domain.OpConst {
			return c
		}
		key += fmt.Sprint(" ", s.Input.Index(), s.Value.Value())
	}
	settings, known := l.known[key]
	if !known {
		settings = l.needed(c)
		if l.known == nil {
			l.known = make(map[string][]Setting)
		}
		l.known[key] = settings
	}
	c.Settings = settings
	return c
}

func (l *Loosener) needed(c Choice) []Setting {
	meaning := ExpressionsOf(&l.Domain.Actions[c.Action])
	size := int64(Operators(meaning...))
	for _, doubted := range c.Settings {
		if doubted.Input.Act {
			continue
		}
		l.Work += size
		looser := c
		looser.Settings = slices.DeleteFunc(slices.Clone(c.Settings), func(s Setting) bool { return s == doubted })
		if !slices.Contains(looser.unsettled(meaning), doubted.Input.Expr()) {
			c = looser
		}
	}
	return c.Settings
}

// unsettled returns the variables that remain in some expressions once the inputs that c sets have their values.
func (c Choice) unsettled(exprs []*domain.Expr) []*domain.Expr {
	settle := domain.Rewriter(func(leaf *domain.Expr) *domain.Expr {
		if !leaf.UsesInput() || c.value(leaf.Var()) == nil {
			return leaf
		}
		return c.value(leaf.Var())
	})
	var rest []*domain.Expr
	for _, e := range exprs {
		if e.UsesInput() {
			rest = append(rest, settle(e))
		}
	}
	return domain.Leaves(rest...)
}

// ExpressionsOf lists all that an action evaluates.
func ExpressionsOf(a *domain.Action) []*domain.Expr {
	exprs := append([]*domain.Expr{a.Condition()}, a.Constraints...)
	a.Effect.Walk(func(e *domain.Effect) {
		if e.Expr != nil {
			exprs = append(exprs, e.Expr)
		}
	})
	return exprs
}

// Operators returns the size of some expressions, in which a shared part counts once.
func Operators(exprs ...*domain.Expr) int {
	seen := make(map[*domain.Expr]bool)
	for pending := slices.Clone(exprs); len(pending) > 0; {
		e := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if !seen[e] {
			seen[e] = true
			pending = append(pending, e.Args()...)
		}
	}
	return len(seen)
}

// Loosened returns p without the inputs that make no difference, as far as a budget of [Loosener.Work] goes.
func (p *Policy) Loosened(budget int64) *Policy {
	if p.Diagram != nil || len(p.Problem.Inputs) == 0 {
		return p
	}
	l := Loosener{Domain: &p.Problem.Domain}
	list := slices.Clone(p.Rules)
	for i := 0; i < len(list) && l.Work < budget; i++ {
		list[i].Cases = slices.Clone(list[i].Cases)
		for j := range list[i].Cases {
			c := &list[i].Cases[j]
			c.Do = slices.Clone(c.Do)
			for k, choice := range c.Do {
				c.Do[k] = l.Loosen(choice)
			}
		}
	}
	return NewRules(p.Problem, p.Header, list)
}
