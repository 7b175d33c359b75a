package reactive

import (
	"context"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/reactive"
	"github.com/holdfast-mc/holdfast/symbolic/internal/encode"
)

// Control plans for the classes that runs of a policy reach, or for all.
func Control(ctx context.Context, q reactive.Question, everywhere bool, options encode.Options) (*reactive.Controller, error) {
	return execute(ctx, q, options, func(x *executor) (*reactive.Controller, error) {
		var err error
		if everywhere {
			err = x.plan(x.abstract.all)
		} else {
			_, err = x.explore()
		}
		if err != nil {
			return nil, err
		}
		return x.controller(), nil
	})
}

func (x *executor) controller() *reactive.Controller {
	spell := x.Conditions(x.policy.Variables())
	condition := func(states bdd.BDD) *domain.Expr { return spell(states.Restrict(x.concrete.all)) }
	c := &reactive.Controller{
		Policy: x.policy, Actions: x.actions,
		Admitted: spell(x.concrete.initial.Exists(x.memory.bits).Restrict(x.Initial())),
		Aiming:   condition(x.concrete.of(x.Manager.OrAll(x.choosing...))),
	}
	converted := map[*bundle]*reactive.Plans{}
	for _, o := range x.options {
		c.Options = append(c.Options, reactive.Option{When: condition(x.concrete.of(o.from)), Target: o.target, Plans: o.plans.convert(converted)})
	}
	for _, s := range x.concrete.steps {
		c.Blocked = append(c.Blocked, condition(s.preimage(x.Manager.True()).Not()))
	}
	return c
}

func (b *bundle) convert(converted map[*bundle]*reactive.Plans) *reactive.Plans {
	if converted[b] == nil {
		plans := &reactive.Plans{Ends: b.length == 0}
		for _, h := range b.heads {
			plans.Branches = append(plans.Branches, reactive.Branch{Action: h.action, Rest: h.rest.convert(converted)})
		}
		converted[b] = plans
	}
	return converted[b]
}
