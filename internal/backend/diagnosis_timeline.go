package backend

import (
	"fmt"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
)

// A Stamp is a fluent at a stage.
type Stamp struct {
	Fluent *domain.Var
	Stage  int
}

// A Timeline has a variable for each stamp that an intention mentions. The zero value has none.
type Timeline struct {
	Stamps []Stamp // by the index of their variables

	owner domain.Domain
	vars  map[Stamp]*domain.Var
}

// variable returns the variable of a stamp, and declares it if it is new.
func (t *Timeline) variable(s Stamp) *domain.Var {
	if t.vars == nil {
		t.vars = make(map[Stamp]*domain.Var)
	}
	if t.vars[s] == nil {
		t.vars[s], t.Stamps = t.owner.AddFluent(*s.Fluent), append(t.Stamps, s)
	}
	return t.vars[s]
}

// Vars returns the variables of the stamps.
func (t *Timeline) Vars() []*domain.Var { return t.owner.Fluents }

// At returns an expression over fluents and inputs as it stands at a stage of
// the plan. An input becomes the value that the plan gives it there.
func (b *Background) At(e *domain.Expr, stage int) (stamped *domain.Expr, err error) {
	if e.UsesInput() {
		err = b.hasStep(stage)
	} else {
		err = b.HasStage(stage)
	}
	if err != nil {
		return nil, err
	}
	stamped = domain.Rewriter(func(leaf *domain.Expr) *domain.Expr {
		v := leaf.Var()
		if !v.IsInput() {
			return b.Timeline.variable(Stamp{v, stage}).Expr()
		}
		value, ok := b.Plan[stage].Inputs[v]
		if !ok {
			err = fmt.Errorf("the plan gives the input %s no value at stage %d", v, stage)
		}
		return domain.Const(v.Type, value)
	})(e)
	return stamped, err
}

// HasStage returns an error unless the plan has a state at the stage.
func (b *Background) HasStage(stage int) error {
	if stage < 0 || stage > len(b.Plan) {
		return fmt.Errorf("there is no stage %d: the plan has the stages 0 to %d", stage, len(b.Plan))
	}
	return nil
}

// hasStep returns an error unless the plan takes a step at the stage.
func (b *Background) hasStep(stage int) error {
	if stage == len(b.Plan) {
		return fmt.Errorf("no action is done at stage %d, where the plan ends", stage)
	}
	return b.HasStage(stage)
}

// Takes returns the constant condition that the plan takes one of some actions at a stage.
func (b *Background) Takes(actions []int, stage int) (*domain.Expr, error) {
	if err := b.hasStep(stage); err != nil {
		return nil, err
	}
	return domain.Truth(slices.ContainsFunc(b.Plan[stage].Actions, func(a int) bool { return slices.Contains(actions, a) })), nil
}
