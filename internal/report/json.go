// Package report renders states and traces for people and for programs. It knows
// no backend and no command.
package report

import (
	"bytes"
	"encoding/json"
	"math/big"
	"strconv"

	"github.com/holdfast-mc/holdfast/domain"
)

// Count returns a number of states as the decimal string that JSON carries, or "" for nil.
func Count(n *big.Int) string {
	if n == nil {
		return ""
	}
	return n.String()
}

// A Valuation is a JSON object from the names of variables, in their order, to
// their values: Booleans, numbers, or strings for symbols and words.
type Valuation struct {
	domain *domain.Domain
	vars   []*domain.Var
	values []domain.Value
}

// State returns s as JSON.
func State(d *domain.Domain, s domain.State) Valuation { return Valuation{d, d.Fluents, s} }

// MarshalJSON implements [json.Marshaler].
func (v Valuation) MarshalJSON() ([]byte, error) {
	out := []byte{'{'}
	for i, variable := range v.vars {
		if i > 0 {
			out = append(out, ',')
		}
		out = append(appendString(out, variable.String()), ':')
		switch t, value := variable.Type, v.values[i]; {
		case t.Kind == domain.Bool:
			out = strconv.AppendBool(out, value != 0)
		case t.Kind == domain.Word || value.IsSymbol():
			out = appendString(out, v.domain.FormatValue(t, value))
		default:
			out = strconv.AppendInt(out, int64(value), 10)
		}
	}
	return append(out, '}'), nil
}

func appendString(out []byte, s string) []byte {
	var quoted bytes.Buffer
	encoder := json.NewEncoder(&quoted)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(s) // a string always encodes, and a buffer always takes it
	return append(out, bytes.TrimSpace(quoted.Bytes())...)
}

// A JSONTrace is a trace as JSON.
type JSONTrace struct {
	Steps []JSONStep `json:"steps"`
	Loop  *int       `json:"loop"`
}

// A JSONStep is a state and the move taken from it, which is null if there is none.
type JSONStep struct {
	State       Valuation  `json:"state"`
	Action      *string    `json:"action"`
	Inputs      *Valuation `json:"inputs,omitempty"`
	Outcome     string     `json:"outcome,omitempty"`
	Definitions *Valuation `json:"definitions,omitempty"`
}

// Trace returns t as JSON with the values of some definitions, or nil if t is nil.
func Trace(d *domain.Domain, t *domain.Trace, shown ...domain.Definition) *JSONTrace {
	if t == nil {
		return nil
	}
	out := &JSONTrace{Steps: make([]JSONStep, len(t.Steps))}
	for i, step := range t.Steps {
		out.Steps[i].State = State(d, step.State)
		if len(shown) > 0 {
			values := &Valuation{domain: d}
			for _, definition := range shown {
				values.vars = append(values.vars, asVar(definition))
				values.values = append(values.values, definition.Expr.Eval(step.State, nil, nil))
			}
			out.Steps[i].Definitions = values
		}
		if step.Move == nil {
			continue
		}
		out.Steps[i].Action, out.Steps[i].Outcome = new(d.FormatMove(*step.Move)), d.FormatOutcome(t, i)
		if len(d.Inputs) > 0 {
			out.Steps[i].Inputs = &Valuation{d, d.Inputs, step.Move.Inputs}
		}
	}
	if t.Loops {
		out.Loop = new(t.Loop)
	}
	return out
}

// Moves spells each move; the result is never nil, so JSON shows a list.
func Moves(d *domain.Domain, moves []domain.Move) []string {
	names := make([]string, len(moves))
	for i, m := range moves {
		names[i] = d.FormatMove(m)
	}
	return names
}
