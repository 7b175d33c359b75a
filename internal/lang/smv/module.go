package smv

import (
	"github.com/holdfast-mc/holdfast/internal/backend"
	"github.com/holdfast-mc/holdfast/internal/formula/syntax"
	"github.com/holdfast-mc/holdfast/internal/source"
)

// A module is a MODULE as it was written.
type module struct {
	name       syntax.Token
	parameters []syntax.Token
	items      []*item
	expanding  bool // an instance of it, or an ISA, is being declared
}

// An item is one declaration, assignment, constraint or specification.
type item struct {
	section string // the keyword that opens it
	at      source.Span

	target *syntax.Node // what is declared or assigned; the module of an ISA
	typ    *typeSpec
	value  value
	moment moment

	second  *syntax.Node // of COMPASSION and COMPUTE
	kind    backend.Logic
	name    string       // of a specification
	context *syntax.Node // the instance after IN
}

// A value is an expression or, in a definition, an array of values.
type value struct {
	expr     *syntax.Node
	elements []value
}

// A moment says when an assignment holds.
type moment uint8

const (
	always moment = iota
	initially
	afterStep
)

func (m moment) spell(name string) string {
	switch m {
	case initially:
		return "init(" + name + ")"
	case afterStep:
		return "next(" + name + ")"
	}
	return name
}

type typeKind uint8

const (
	booleanType typeKind = iota
	wordType
	rangeType
	enumType
	arrayType
	instanceType
)

// A typeSpec is a type as it was written.
type typeSpec struct {
	kind    typeKind
	at      source.Span
	size    *syntax.Node   // the width of a word; the range of an integer or an array
	list    []*syntax.Node // the values of an enumeration; the arguments of an instance
	element *typeSpec
	module  *syntax.Node
	signed  bool
	process bool
}
