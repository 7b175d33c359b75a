package smv

import (
	"regexp"
	"slices"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/formula/syntax"
	"github.com/holdfast-mc/holdfast/internal/source"
)

var bitSuffix = regexp.MustCompile(`\.[0-9]+$`)

// ReadOrder reads a NuSMV .ord file: the names of variables, one a line. The bits
// of a variable (x.0, x.1) stay together, at the place of the first. A name that
// the domain lacks is left out with a warning, and a file with no other is refused.
func ReadOrder(file *source.File, d *domain.Domain) (names, warnings []string, err error) {
	var all []string
	unplaced := map[string]bool{}
	for _, v := range slices.Concat(d.Fluents, d.Inputs) {
		all, unplaced[v.String()] = append(all, v.String()), true
	}
	var log source.Log
	for _, at := range orderEntries(file, &log) {
		name := at.Text()
		if _, ok := unplaced[name]; !ok {
			name = bitSuffix.ReplaceAllString(name, "")
		}
		switch free, ok := unplaced[name]; {
		case free:
			names, unplaced[name] = append(names, name), false
		case !ok && len(log.Warnings()) < mostOrderWarnings:
			log.Warnf(at, "the model has no variable %q%s", name, source.Suggest(name, all))
		}
	}
	if len(names) == 0 && !log.Failed() {
		log.Errorf(file.Span(0, 0), "this order names no variable of the model")
	}
	if log.Failed() {
		return nil, nil, log.Err()
	}
	return names, log.Warnings(), nil
}

const mostOrderWarnings = 10

func orderEntries(file *source.File, log *source.Log) []source.Span {
	var entries []source.Span
	p := syntax.NewParser(file.Whole(), log, nil)
	for p.Token.Kind != syntax.End {
		if !p.Token.IsName() {
			p.Unexpected("the name of a variable")
		}
		start := p.Take().At
		for p.Token.Kind != syntax.End && p.Token.At.Start == p.Since(start).End {
			p.Take()
		}
		entries = append(entries, p.Since(start))
	}
	if p.Failed() {
		return nil
	}
	return entries
}
