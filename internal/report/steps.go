package report

import (
	"bytes"
	"encoding/json"
	"io"

	"github.com/holdfast-mc/holdfast/domain"
)

// WriteSteps writes the steps of [Trace] as a JSON list, and spells a fluent anew only when it
// changes. If sparse is set, each state but the first holds only the fluents that changed.
func WriteSteps(w io.Writer, d *domain.Domain, t *domain.Trace, sparse bool) error {
	const opening = `{"state":{`
	pairs := make([][]byte, len(d.Fluents))
	var text, rest bytes.Buffer
	encoder := json.NewEncoder(&rest)
	encoder.SetEscapeHTML(false)
	text.WriteString("[")
	for i, step := range Trace(d, t).Steps {
		if i > 0 {
			text.WriteString(",")
		}
		text.WriteString(opening)
		state, separator := t.Steps[i].State, ""
		for j := range state {
			if i == 0 || state[j] != t.Steps[i-1].State[j] {
				object, _ := Valuation{d, d.Fluents[j : j+1], state[j : j+1]}.MarshalJSON() // it never fails
				pairs[j] = object[1 : len(object)-1]
			} else if sparse {
				continue
			}
			text.WriteString(separator)
			text.Write(pairs[j])
			separator = ","
		}
		rest.Reset()
		step.State = Valuation{}
		if err := encoder.Encode(step); err != nil {
			return err
		}
		text.Write(bytes.TrimSpace(rest.Bytes()[len(opening):]))
		if _, err := text.WriteTo(w); err != nil {
			return err
		}
	}
	_, err := io.WriteString(w, "]")
	return err
}
