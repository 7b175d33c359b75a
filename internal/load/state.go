package load

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/lang/planfile"
	"github.com/holdfast-mc/holdfast/internal/source"
)

// State reads a legal state from a JSON object that gives each fluent its value.
func State(d *domain.Domain, data []byte) (domain.State, error) {
	var object map[string]json.RawMessage
	if err := json.Unmarshal(data, &object); err != nil {
		return nil, fmt.Errorf("a state is a JSON object from fluents to values: %w", err)
	}
	state, names := make(domain.State, len(d.Fluents)), make([]string, len(d.Fluents))
	var missing, errs []error
	for i, v := range d.Fluents {
		names[i] = v.String()
		raw, ok := object[names[i]]
		if !ok {
			missing = append(missing, fmt.Errorf("the state gives %s no value", v))
			continue
		}
		delete(object, names[i])
		text := string(raw)
		_ = json.Unmarshal(raw, &text) // anything but a string is spelt as it stands
		var err error
		state[i], err = planfile.Value(d, v, text)
		errs = append(errs, err)
	}
	for _, name := range slices.Sorted(maps.Keys(object)) {
		errs = append(errs, fmt.Errorf("there is no fluent %q%s", name, source.Suggest(name, names)))
	}
	if err := cmp.Or(slices.Concat(errs, missing)...); err != nil {
		return nil, err
	}
	if !d.IsLegal(state) {
		return nil, fmt.Errorf("the state %s is not legal", d.FormatState(state))
	}
	return state, nil
}
