package cplus

import (
	"strconv"

	"github.com/holdfast-mc/holdfast/internal/limit"
	"github.com/holdfast-mc/holdfast/internal/source"
)

// maxExpansion bounds the terms that the macros of a description stand for,
// which can grow exponentially with its length.
const maxExpansion = 2_000_000

// macros replaces terms by terms, so a body needs no brackets of its own.
type macros struct {
	log    *source.Log
	bodies map[signature]*term

	made       int // the terms visited while a body was open
	bodiesOpen int
}

// declare reads one item of the form name(#1, #2) -> body.
func (m *macros) declare(item *term) {
	if !item.is("->") || item.args[0].kind != name {
		m.log.Errorf(item.at, "expected a macro, as in n -> 3 or near(#1, #2) -> #1 = #2+1")
		return
	}
	for i, parameter := range item.args[0].args {
		if !parameter.isWord("#" + strconv.Itoa(i+1)) {
			m.log.Errorf(parameter.at, "expected #%d: the parameters of a macro are numbered in order", i+1)
		}
	}
	m.define(item.args[0].signature(), item.args[1])
}

func (m *macros) define(s signature, body *term) {
	if m.bodies == nil {
		m.bodies = make(map[signature]*term)
	}
	m.bodies[s] = body
}

// A call holds the arguments of the macro that is being expanded. They are
// expanded where they are used, within the call that wrote them.
type call struct {
	args   []*term
	caller *call
}

// expand returns t, which may be nil, without macros.
func (m *macros) expand(t *term) *term {
	if t == nil || m.bodies == nil {
		return t
	}
	return m.within(nil, t, 0)
}

func (m *macros) within(c *call, t *term, depth int) *term {
	if m.bodiesOpen > 0 {
		m.made++
	}
	switch {
	case m.log.Failed():
		return t
	case depth > limit.Nesting:
		m.log.Errorf(t.at, "macros are nested more than %d levels deep; does one use itself?", limit.Nesting)
		return t
	case m.made > maxExpansion:
		m.log.Errorf(t.at, "the macros expand to more than %d terms", maxExpansion)
		return t
	}
	if t.kind == name {
		if body := m.bodies[t.signature()]; body != nil {
			m.bodiesOpen++
			defer func() { m.bodiesOpen-- }()
			return m.within(&call{t.args, c}, body, depth+1)
		}
		if c != nil && len(t.text) > 1 && t.text[0] == '#' && len(t.args) == 0 {
			if i, err := strconv.Atoi(t.text[1:]); err == nil && 1 <= i && i <= len(c.args) {
				return m.within(c.caller, c.args[i-1], depth+1)
			}
		}
	}
	if len(t.args) == 0 {
		return t
	}
	expanded := *t
	expanded.args = make([]*term, len(t.args))
	for i, arg := range t.args {
		expanded.args[i] = m.within(c, arg, depth+1)
	}
	return &expanded
}
