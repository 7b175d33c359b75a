package lang

import (
	"fmt"

	"github.com/holdfast-mc/holdfast/internal/source"
)

// A Log keeps one warning of each kind, so that many copies of one hide no other. Warnings
// are of one kind if they have the same format. The zero value is ready for use.
type Log struct {
	source.Log
	kinds []*warningKind
}

type warningKind struct {
	format string
	first  source.Diagnostic
	places map[source.Span]bool
}

// Warnf records a warning, or one more place of an earlier one.
func (l *Log) Warnf(at source.Span, format string, args ...any) {
	for _, kind := range l.kinds {
		if kind.format == format {
			kind.places[at] = true
			return
		}
	}
	first := source.Diagnostic{Span: at, Message: fmt.Sprintf(format, args...)}
	l.kinds = append(l.kinds, &warningKind{format, first, map[source.Span]bool{at: true}})
}

// Warnings returns one line for each kind.
func (l *Log) Warnings() []string {
	var lines []string
	for _, kind := range l.kinds {
		line := kind.first.Brief()
		if others := len(kind.places) - 1; others > 0 {
			line += fmt.Sprintf(" (and %d more like it)", others)
		}
		lines = append(lines, line)
	}
	return lines
}
