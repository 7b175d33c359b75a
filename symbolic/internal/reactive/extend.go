package reactive

import (
	"strings"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/reactive"
	"github.com/holdfast-mc/holdfast/internal/tuning"
	"github.com/holdfast-mc/holdfast/symbolic/internal/encode"
)

// A memory holds the latches of a policy.
type memory struct {
	bits   bdd.VarSet
	blank  bdd.BDD
	update bdd.BDD // over a state that is entered, and the latches before and after
	frame  bdd.Frame
}

func (m memory) enter(states bdd.BDD) bdd.BDD  { return states.Image(m.update, m.frame) }
func (m memory) before(states bdd.BDD) bdd.BDD { return states.Preimage(m.update, m.frame) }

// A reading is a variable of the equalized system, with its value in a state.
type reading struct {
	holder     *domain.Var
	value      *domain.Expr
	remembered bool
}

// extend adds the bits of the memory and of the features.
func (sys *system) extend() ([]reading, error) {
	if err := sys.extendByMemory(); err != nil {
		return nil, err
	}
	var view domain.Domain
	var readings []reading
	var extras []encode.Extra
	for i, f := range sys.policy.Features() {
		add := func(holder *domain.Var, value *domain.Expr) {
			readings = append(readings, reading{holder, value, i >= len(sys.policy.Profile)})
			extras = append(extras, encode.Extra{Var: holder, Beside: sys.anchor(f.Value)})
		}
		if !f.Known.IsTrue() {
			add(view.AddFluent(domain.Var{}), f.Known)
		}
		// What is unknown reads as the first value, so that a class has one code.
		holder := view.AddFluent(holderOf(f.Value))
		add(holder, domain.Ite(f.Known, f.Value, domain.Const(holder.Type, holder.Decode(0))))
	}
	return readings, sys.Extend(extras...)
}

// holderOf declares a variable that can take every value of e.
func holderOf(e *domain.Expr) domain.Var {
	if v := e.Var(); v != nil {
		return domain.Var{Type: v.Type, Values: v.Values}
	}
	holder := domain.Var{Type: e.Type()}
	if holder.Type.Kind == domain.Enum {
		holder.Values, _ = reactive.Values(e) // the reader has refused too many
	}
	return holder
}

// anchor returns the variable beside which the bits of a feature go: the lowest that
// it reads. A feature that sums up many goes on top, where each value picks a simpler set.
func (sys *system) anchor(e *domain.Expr) *domain.Var {
	leaves := domain.Leaves(e)
	if len(leaves) > tuning.LocalLeaves {
		return nil
	}
	var lowest *domain.Var
	level := -1
	for _, leaf := range leaves {
		if bits := sys.FieldOf(leaf.Var()).Now; len(bits) > 0 && sys.Manager.Level(bits[0]) > level {
			lowest, level = leaf.Var(), sys.Manager.Level(bits[0])
		}
	}
	return lowest
}

// extendByMemory puts each latch beside a fluent about the same objects, if there is one.
func (sys *system) extendByMemory() error {
	about := map[string]*domain.Var{}
	for _, v := range sys.Problem.Fluents {
		about[objectsOf(v)] = v
	}
	delete(about, "")
	var extras []encode.Extra
	for _, l := range sys.policy.Memory {
		extras = append(extras, encode.Extra{Var: l.Var, Beside: about[objectsOf(l.Var)]})
	}
	if err := sys.Extend(extras...); err != nil {
		return err
	}
	m := sys.Manager
	var now, next []bdd.Var
	var blank, updates []bdd.BDD
	for _, l := range sys.policy.Memory {
		f := sys.FieldOf(l.Var)
		now, next = append(now, f.Now...), append(next, f.Next...)
		blank = append(blank, m.Lit(f.Now[0], false))
		updates = append(updates, m.Var(f.Next[0]).Iff(sys.compiler.Compile(l.Update)))
	}
	sys.memory = memory{m.Set(now...), m.AndAll(blank...), m.AndAll(updates...), m.Frame(now, next, bdd.VarSet{})}
	return nil
}

// objectsOf spells the arguments of an atom, or the indices of an element of an array.
func objectsOf(v *domain.Var) string {
	if _, indices, ok := strings.Cut(strings.TrimSuffix(v.Name, "]"), "["); ok {
		return strings.ReplaceAll(indices, "][", ",")
	}
	return strings.Join(v.Args, ",")
}
