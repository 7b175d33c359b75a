package term

import (
	"fmt"
	"slices"
	"strings"

	"github.com/holdfast-mc/holdfast/internal/source"
)

// Unknown words the error for a name at the given place that is not among the known ones.
func Unknown(name string, at source.Span, known []string) string {
	message := fmt.Sprintf("unknown name %q", name)
	if strings.Contains(name, `"`) {
		message = "unknown name " + name
	}
	if i := slices.IndexFunc(known, func(k string) bool { return k != name && Unquote(k) == Unquote(name) }); i >= 0 {
		return message + "; quotes are part of a name, so write " + known[i]
	}
	suggestion := source.Suggest(name, known)
	const hyphens = "; a hyphen is part of a name, so put blanks around the operator: "
	switch {
	case strings.HasSuffix(name, "-") && strings.HasPrefix(at.File.Text[at.End:], ">"):
		return message + hyphens + strings.TrimSuffix(name, "-") + " -> …"
	case strings.Contains(name, "--"):
		return message + `; a hyphen is part of a name, so put a blank before the "--" of a comment`
	case isDifference(name, known):
		return message + hyphens + strings.TrimSpace(strings.ReplaceAll(name, "-", " - "))
	case strings.EqualFold(name, "true"), strings.EqualFold(name, "false"):
		return fmt.Sprintf("%s; did you mean %s?", message, strings.ToUpper(name))
	}
	return message + suggestion
}

// Unquote returns a name of a model without the quotes around its parts.
func Unquote(name string) string { return strings.ReplaceAll(name, `"`, "") }

func isDifference(name string, known []string) bool {
	left, _, found := strings.Cut(name, "-")
	for _, k := range known {
		if found && k == left {
			return true
		}
	}
	return false
}
