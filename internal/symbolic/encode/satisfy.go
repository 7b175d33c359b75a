package encode

import "github.com/holdfast-mc/holdfast/domain"

// Satisfy looks for values of the fluents, the inputs and the next fluents, each
// within its type but not necessarily legal, under which a condition holds. If
// there are some, it returns a way to evaluate expressions under them. It builds
// neither the legal states nor a relation, and needs a system without Mutexes.
func (s *System) Satisfy(condition *domain.Expr) (valueOf func(*domain.Expr) domain.Value, ok bool) {
	models := s.Compile(condition)
	if models.IsFalse() {
		return nil, false
	}
	// Code 0 is valid, and is what Pick gives to the fields that do not occur.
	for _, leaf := range domain.Leaves(condition) {
		models = models.And(s.atMost(s.bitsOfLeaf(leaf), s.FieldOf(leaf.Var()).LastCode()))
	}
	assignment, ok := models.Pick()
	if !ok {
		return nil, false
	}
	now, inputs := s.DecodeState(assignment), s.DecodeInputs(assignment)
	next := decode(assignment, s.fluents, len(s.Problem.Fluents), true)
	return func(e *domain.Expr) domain.Value { return e.Eval(now, inputs, next) }, true
}
