package domain

import (
	"fmt"
	"strconv"
	"strings"
)

// FormatValue spells a value of type t as a formula would.
func (d *Domain) FormatValue(t Type, v Value) string {
	switch {
	case t.Kind == Bool && v != 0:
		return "TRUE"
	case t.Kind == Bool:
		return "FALSE"
	case t.Kind == Word && t.Signed && v < 0:
		return fmt.Sprintf("-0sd%d_%d", t.Width, uint64(-v))
	case t.Kind == Word && t.Signed:
		return fmt.Sprintf("0sd%d_%d", t.Width, v)
	case t.Kind == Word:
		return fmt.Sprintf("0ud%d_%d", t.Width, uint64(v))
	case t.Kind == Enum && v.IsSymbol() && int(v-firstSymbol) < len(d.symbols):
		return d.symbols[v-firstSymbol]
	}
	return strconv.FormatInt(int64(v), 10)
}

// FormatLiteral spells the condition that a variable has a value: p, !p, x = 3 or n > 0.
func (d *Domain) FormatLiteral(v *Var, value Value) string {
	switch {
	case v.Type.Kind == Bool && value != 0:
		return v.String()
	case v.Type.Kind == Bool:
		return "!" + v.String()
	case value != 0 && d.IsCounter(v):
		return v.String() + " > 0"
	}
	return v.String() + " = " + d.FormatValue(v.Type, value)
}

// IsCounter reports whether v is a qualitative numeric feature; see [Assumption].
func (d *Domain) IsCounter(v *Var) bool {
	for _, a := range d.Fairness {
		if a.Counter == v {
			return true
		}
	}
	return false
}

// FormatState spells s briefly: a Boolean fluent is listed only if it is true.
func (d *Domain) FormatState(s State) string {
	var parts []string
	for i, v := range d.Fluents {
		if v.Type.Kind != Bool || s[i] != 0 {
			parts = append(parts, d.FormatLiteral(v, s[i]))
		}
	}
	return "{" + strings.Join(parts, ", ") + "}"
}

// FormatMove spells a move. In a domain without inputs that is its action.
// Otherwise the inputs tell the moves apart, and an action is named only if the
// domain's actions differ in name. Acts that are not done are left out, and so is
// an input whose value is the name of the action.
func (d *Domain) FormatMove(m Move) string {
	action := d.Actions[m.Action].String()
	var parts []string
	named := len(d.Inputs) == 0 || d.actionsDiffer()
	if named {
		parts = append(parts, action)
	}
	for i, v := range d.Inputs {
		repeatsAction := named && m.Inputs[i].IsSymbol() && d.FormatValue(v.Type, m.Inputs[i]) == action
		if !repeatsAction && (!v.Act || m.Inputs[i] != v.Decode(0)) {
			parts = append(parts, d.FormatLiteral(v, m.Inputs[i]))
		}
	}
	if len(parts) == 0 {
		return action
	}
	return strings.Join(parts, " & ")
}

func (d *Domain) actionsDiffer() bool {
	first := d.Actions[0].String()
	for i := range d.Actions {
		if d.Actions[i].String() != first {
			return true
		}
	}
	return false
}
