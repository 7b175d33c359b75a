package planfile

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/source"
)

// An Index finds things by name, whatever the blanks in it. Case matters only
// where it tells two of them apart.
type Index[T fmt.Stringer] struct {
	items         []T
	exact, folded map[string][]int
}

// NewIndex returns the index of some named things.
func NewIndex[T fmt.Stringer](items []T) *Index[T] {
	x := &Index[T]{items, make(map[string][]int), make(map[string][]int)}
	for i, item := range items {
		k := key(item.String())
		x.exact[k], x.folded[strings.ToLower(k)] = append(x.exact[k], i), append(x.folded[strings.ToLower(k)], i)
	}
	return x
}

var insignificant = strings.NewReplacer(" ", "", "\t", "", `"`, "", "()", "")

func key(name string) string { return insignificant.Replace(name) }

// Find returns the places of the things that have a name.
func (x *Index[T]) Find(name string) []int {
	k := key(name)
	if found := x.exact[k]; found != nil {
		return found
	}
	if found := x.folded[strings.ToLower(k)]; found != nil && len(x.exact[key(x.items[found[0]].String())]) == len(found) {
		return found
	}
	return nil
}

func (x *Index[T]) names() []string {
	names := make([]string, len(x.items))
	for i, item := range x.items {
		names[i] = item.String()
	}
	return names
}

// Value reads a value of a variable, spelt as [domain.Domain.FormatValue] does or as a plain number.
func Value(d *domain.Domain, v *domain.Var, text string) (domain.Value, error) {
	var names []string
	for _, value := range v.Values {
		names = append(names, d.FormatValue(v.Type, value))
		if key(names[len(names)-1]) == key(text) {
			return value, nil
		}
	}
	if value, ok := number(d, v.Type, text); ok {
		if _, fits := v.Code(value); fits {
			return value, nil
		}
	}
	return 0, fmt.Errorf("%s cannot be %s%s", v, text, source.Suggest(text, names))
}

func number(d *domain.Domain, t domain.Type, text string) (domain.Value, bool) {
	digits := text
	switch {
	case t.Kind == domain.Bool && strings.EqualFold(text, "true"):
		return 1, true
	case t.Kind == domain.Bool && strings.EqualFold(text, "false"):
		return 0, true
	case t.Kind == domain.Word && strings.Contains(text, "_"):
		_, digits, _ = strings.Cut(text, "_")
		if text[0] == '-' {
			digits = "-" + digits
		}
	}
	n, err := strconv.ParseInt(digits, 10, 64)
	if t.Kind == domain.Word && !t.Signed {
		var bits uint64
		bits, err = strconv.ParseUint(digits, 10, 64)
		n = int64(bits)
	}
	value := domain.Value(n)
	return value, err == nil && (t.Kind == domain.Word || !value.IsSymbol()) && (digits == text || d.FormatValue(t, value) == text)
}
