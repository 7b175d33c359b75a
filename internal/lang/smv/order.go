package smv

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/formula/syntax"
	"github.com/holdfast-mc/holdfast/internal/formula/term"
	"github.com/holdfast-mc/holdfast/internal/formula/word"
	"github.com/holdfast-mc/holdfast/internal/source"
)

var bitSuffix = regexp.MustCompile(`\.[0-9]+$`)

const mostOrderWarnings = 10

// ReadOrder reads a NuSMV .ord file: the names of variables, one a line. The bits
// of a variable (x.0, x.1) stay together, at the place of the first. A name that
// the domain lacks is left out with a warning, and a file with only such names is refused.
func ReadOrder(file *source.File, d *domain.Domain) (names, warnings []string, err error) {
	var all []string
	variables := map[string][]string{} // the name of a wide word stands for its limbs
	for _, v := range slices.Concat(d.Fluents, d.Inputs) {
		name := v.String()
		all, variables[name] = append(all, name), append(variables[name], name)
		if whole, _, ok := word.ParseLimbName(name); ok {
			variables[whole] = append(variables[whole], name)
		}
	}
	var log source.Log
	entries, placed := orderEntries(file, &log), map[string]bool{}
	for _, entry := range entries {
		found := entry.among(variables)
		if found == nil && len(log.Warnings()) < mostOrderWarnings {
			name := term.Unquote(entry.name)
			log.Warnf(entry.at, "the model has no variable %q%s", name, source.Suggest(name, all))
		}
		for _, name := range found {
			if !placed[name] {
				names, placed[name] = append(names, name), true
			}
		}
	}
	if len(entries) > 0 && len(names) == 0 {
		log.Errorf(entries[0].at, "this order names no variable of the model")
	}
	if log.Failed() {
		return nil, nil, log.Err()
	}
	return names, log.Warnings(), nil
}

// An orderEntry is a name in an order file, without the blanks between its parts.
type orderEntry struct {
	name string
	at   source.Span
}

// among returns the variables that an entry stands for.
func (e orderEntry) among(variables map[string][]string) []string {
	for _, name := range []string{e.name, bitSuffix.ReplaceAllString(e.name, "")} {
		for _, spelling := range []string{name, term.Unquote(name)} {
			if found, ok := variables[spelling]; ok {
				return found
			}
		}
	}
	return nil
}

func orderEntries(file *source.File, log *source.Log) []orderEntry {
	var entries []orderEntry
	p := syntax.NewModelParser(file.Whole(), log, nil, nil)
	for p.Token.Kind != syntax.End {
		start := p.Token.At
		name := orderName(p)
		entries = append(entries, orderEntry{name, p.Since(start)})
	}
	if p.Failed() {
		return nil
	}
	return entries
}

// orderName parses a name with its members and indices, or an atom with its arguments.
func orderName(p *syntax.Parser) string {
	var name strings.Builder
	part := func() {
		if !p.Token.IsName() && (p.Token.Kind != syntax.Numeral || name.Len() == 0) {
			p.Unexpected("the name of a variable")
		}
		name.WriteString(p.Take().Text)
	}
	for part(); ; {
		switch {
		case p.Accept("."):
			name.WriteString(".")
			part()
		case p.Accept("["):
			name.WriteString("[" + strconv.Itoa(p.Integer()))
			if p.Accept(":") {
				name.WriteString(":" + strconv.Itoa(p.Integer()))
			}
			p.Expect("]")
			name.WriteString("]")
		case p.Accept("("):
			var args []string
			p.List(func() { args = append(args, syntax.OneLine(p.Expression().At)) })
			p.Expect(")")
			name.WriteString("(" + strings.Join(args, ", ") + ")")
		default:
			return name.String()
		}
	}
}
