package domain

import "slices"

// A Domain is a nondeterministic transition system. The zero value is an empty
// one; declare its variables with [Domain.AddFluent] and [Domain.AddInput].
type Domain struct {
	Name    string
	Fluents []*Var
	Inputs  []*Var
	Actions []Action

	// Legal is the condition that every state satisfies; nil means true.
	Legal *Expr

	// DeadEndsRepeat tells temporal logic to let a state without a move repeat
	// forever. Otherwise such a state lies on no path.
	DeadEndsRepeat bool

	// HasCosts says that actions cost Action.Cost. Otherwise each costs 1.
	HasCosts bool

	// CostError is set if the model states costs that Action.Cost cannot hold, such
	// as fractions. A question whose answer depends on costs fails with it.
	CostError error

	// Fairness restricts the runs that count in a fair solution. Outcomes that
	// no assumption covers are adversarial.
	Fairness []Assumption

	// The rest only gives names, for formulas and rules to use.
	Definitions []Definition
	Sorts       []Sort
	Predicates  []Schema // an instance that is neither a fluent nor a definition is false
	Operators   []Schema // an instance that is not among Actions is never possible

	// OutcomeNames labels some parts of the effects of the kind EffectOneOf, for traces to show.
	OutcomeNames map[*Effect]string

	symbols     []string
	symbolIndex map[string]Value
}

// An Assumption says that if one of the Fair actions recurs in a state while
// the Unless actions occur finitely often, all its outcomes there recur.
// Actions are given by their index in [Domain.Actions].
type Assumption struct {
	Fair, Unless []int

	// Counter is set if the assumption stands for a qualitative numeric feature:
	// an Int fluent that is 0 for zero and 1 for any amount above, which the Fair
	// actions decrement and the Unless actions increment.
	Counter *Var
}

// A Definition names an expression: a derived predicate, a static fact, a macro.
type Definition struct {
	Name string
	Args []string
	Expr *Expr
}

// String returns the name of d with its arguments.
func (d Definition) String() string { return label(d.Name, d.Args) }

// A Sort is a named set of objects, those of its subsorts included.
type Sort struct {
	Name    string
	Objects []string
}

// A Schema declares a family of atoms or actions by the sorts of their arguments.
type Schema struct {
	Name  string
	Sorts []string
}

// AddFluent declares a fluent. If v lists Values, its type follows from them.
func (d *Domain) AddFluent(v Var) *Var {
	fluent := declare(v, len(d.Fluents), false)
	d.Fluents = append(d.Fluents, fluent)
	return fluent
}

// AddInput declares an input. If v lists Values, its type follows from them.
func (d *Domain) AddInput(v Var) *Var {
	input := declare(v, len(d.Inputs), true)
	d.Inputs = append(d.Inputs, input)
	return input
}

func declare(v Var, index int, input bool) *Var {
	switch {
	case slices.ContainsFunc(v.Values, Value.IsSymbol):
		v.Type = Type{Kind: Enum}
	case len(v.Values) > 0:
		v.Type = IntType(slices.Min(v.Values), slices.Max(v.Values))
	case v.Type.Kind == Bool:
		v.Type = BoolType()
	}
	v.index, v.input, v.next, v.codes = index, input, nil, nil
	if len(v.Values) > searchedValues {
		v.codes = make(map[Value]uint64, len(v.Values))
		for code, value := range v.Values {
			v.codes[value] = uint64(code)
		}
	}
	v.now = node(OpVar, v.Type, true)
	v.now.v = &v
	if input {
		v.now.uses |= usesInput
	} else {
		v.next = node(OpNext, v.Type, true)
		v.next.v = &v
		v.next.uses |= usesNext
	}
	return &v
}

// Symbol returns the value that has the given name, and declares it if it is new.
func (d *Domain) Symbol(name string) Value {
	v, ok := d.symbolIndex[name]
	if !ok {
		if d.symbolIndex == nil {
			d.symbolIndex = make(map[string]Value)
		}
		v = firstSymbol + Value(len(d.symbols))
		d.symbols = append(d.symbols, name)
		d.symbolIndex[name] = v
	}
	return v
}

// LookupSymbol returns the value that has the given name, if it is declared.
func (d *Domain) LookupSymbol(name string) (Value, bool) {
	v, ok := d.symbolIndex[name]
	return v, ok
}

// LegalStates returns the condition that every state satisfies.
func (d *Domain) LegalStates() *Expr {
	if d.Legal == nil {
		return True()
	}
	return d.Legal
}

// HasEnvironment reports whether some action is the environment's.
func (d *Domain) HasEnvironment() bool {
	return slices.ContainsFunc(d.Actions, func(a Action) bool { return a.Owner == Environment })
}
