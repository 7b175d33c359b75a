package planfile

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/source"
)

// An Index finds things by name. Case, blanks and quotes matter only where they tell two of them apart.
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
		verbatim := slices.DeleteFunc(slices.Clone(found), func(i int) bool { return x.items[i].String() != strings.TrimSpace(name) })
		if len(verbatim) > 0 {
			return verbatim
		}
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

// oddNames returns the names of inputs, values and actions that hold the punctuation of a plan, the longest first.
func oddNames(d *domain.Domain) []string {
	var names []string
	for _, v := range d.Inputs {
		names = append(names, v.String())
		for _, value := range v.Values {
			names = append(names, d.FormatValue(v.Type, value))
		}
	}
	if len(d.Inputs) > 0 { // otherwise a step is one action, which is looked up whole
		for i := range d.Actions {
			names = append(names, d.Actions[i].String())
		}
	}
	names = slices.DeleteFunc(names, func(name string) bool {
		functor, _, _ := strings.Cut(name, "(")
		return !strings.ContainsAny(name, `;#%&="`) && !strings.ContainsAny(functor, ",)") && strings.Count(name, "(") == strings.Count(name, ")")
	})
	slices.SortFunc(names, func(a, b string) int { return cmp.Or(len(b)-len(a), strings.Compare(a, b)) })
	return slices.Compact(names)
}

// Value reads a value of a variable, spelt as [domain.Domain.FormatValue] does or as a plain number.
func Value(d *domain.Domain, v *domain.Var, text string) (domain.Value, error) {
	var names []string
	for _, value := range v.Values {
		names = append(names, d.FormatValue(v.Type, value))
	}
	for _, same := range []func(string) bool{
		func(name string) bool { return name == text },
		func(name string) bool { return key(name) == key(text) },
	} {
		if i := slices.IndexFunc(names, same); i >= 0 {
			return v.Values[i], nil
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
