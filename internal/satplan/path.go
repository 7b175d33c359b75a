package satplan

import (
	"context"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/bitblast"
	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/schedule"
	"github.com/holdfast-mc/holdfast/internal/tuning"
)

// A path holds clauses whose models are the runs of one length, from any legal state. Its values
// are in binary, which suits words and wide ranges as the direct encoding of plans does not.
type path struct {
	*circuit
	system backend.Checking
	frames []*frame
	billed int // the variables that the schedule has been charged for
}

// A frame translates the expressions about one state and the move from it.
type frame struct {
	*blasted
	compiler *bitblast.Compiler[gate]
	actions  []lit // at least one holds, and each that does is a move to the next frame
}

func newPath(c backend.Checking) *path {
	p := &path{circuit: newCircuit(), system: c}
	p.addFrame(func(f *frame, v *domain.Var) { f.Code(v.Expr()) })
	return p
}

func (p *path) addFrame(declare func(*frame, *domain.Var)) {
	f := &frame{blasted: &blasted{circuit: p.circuit, codes: make(map[*domain.Expr][]gate)}}
	f.compiler = bitblast.New(f.blasted)
	for _, v := range p.system.Problem.Fluents {
		declare(f, v)
	}
	f.require(p.system.Problem.LegalStates(), falsum)
	p.frames = append(p.frames, f)
}

func (p *path) last() *frame { return p.frames[len(p.frames)-1] }

func (f *frame) holds(condition *domain.Expr) lit { return f.compiler.Compile(condition).lit }

// require adds that a condition holds unless the given literal does.
func (f *frame) require(condition *domain.Expr, unless lit) {
	for _, conjunct := range condition.Conjuncts() {
		f.Add(unless, f.holds(conjunct))
	}
}

// extend adds a move and the state that it leads to.
func (p *path) extend(ctx context.Context) error {
	d, f := p.system.Problem, p.last()
	for _, v := range d.Inputs {
		f.Code(v.Expr())
	}
	for i, a := range d.Actions {
		taken := verum
		if len(d.Actions) > 1 {
			taken = p.NewLit()
		}
		f.actions = append(f.actions, taken)
		for _, condition := range append(slices.Clip(a.Constraints), a.Condition()) {
			f.require(condition, taken.Not())
			if err := p.charge(ctx); err != nil {
				return err
			}
		}
		if p.system.Offers != nil {
			f.require(p.system.Offers[i], taken.Not())
		}
		changes := make([]bool, len(d.Fluents))
		for _, v := range a.Changes {
			changes[v.Index()] = true
		}
		for j, v := range d.Fluents {
			if !changes[j] {
				p.Add(taken.Not(), f.compiler.Equal(v.Next(), v.Expr()).lit)
			}
		}
	}
	p.Add(f.actions...)
	p.addFrame(func(next *frame, v *domain.Var) { next.codes[v.Expr()] = f.Code(v.Next()) })
	return p.charge(ctx)
}

// charge tells the schedule of the clauses made so far, and returns why no more may be.
func (p *path) charge(ctx context.Context) error {
	variables := len(p.level)
	schedule.MeterOf(ctx).Spend(int64(variables-p.billed)*tuning.StepsPerVariable + 1)
	p.billed = variables
	if variables > tuning.BoundedVariables {
		return ErrUndecided
	}
	return limit.Check(ctx)
}

// same returns the condition that two frames have the same state.
func (p *path) same(a, b *frame) lit {
	var equal []lit
	for _, v := range p.system.Problem.Fluents {
		for i, bit := range a.codes[v.Expr()] {
			equal = append(equal, bit.Iff(b.codes[v.Expr()][i]).lit)
		}
	}
	return p.and(equal...)
}

// values returns those of some variables in the solver's model.
func (f *frame) values(vars []*domain.Var) []domain.Value {
	values := backend.FirstValues(vars)
	for i, v := range vars {
		var code uint64
		for j, bit := range f.codes[v.Expr()] {
			if f.Value(bit.lit) {
				code |= 1 << j
			}
		}
		values[i] = v.Decode(code)
	}
	return values
}

// trace returns the run in the solver's model.
func (p *path) trace() *domain.Trace {
	steps := make([]domain.Step, len(p.frames))
	for t, f := range p.frames {
		steps[t].State = f.values(p.system.Problem.Fluents)
		if f != p.last() {
			steps[t].Move = &domain.Move{Action: slices.IndexFunc(f.actions, p.Value), Inputs: f.values(p.system.Problem.Inputs)}
		}
	}
	return &domain.Trace{Steps: steps}
}
