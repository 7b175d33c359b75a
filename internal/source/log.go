package source

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"

	"github.com/holdfast-mc/holdfast/domain"
)

// A Diagnostic is an error or a warning about a place in a file.
type Diagnostic struct {
	Span    Span
	Message string
}

// Errorf returns a diagnostic as an error.
func Errorf(at Span, format string, args ...any) error {
	return &Diagnostic{Span: at, Message: fmt.Sprintf(format, args...)}
}

// Brief returns the place and the message on one line.
func (d *Diagnostic) Brief() string {
	if d.Span.File == nil {
		return d.Message
	}
	return visible(d.Span.String() + ": " + d.Message)
}

// Error returns the place, the message, and the line with the place underlined.
func (d *Diagnostic) Error() string {
	if d.Span.File == nil {
		return d.Message
	}
	return d.Brief() + "\n" + d.Span.excerpt()
}

// Unwrap returns d as the library exports it, if it has a place.
func (d *Diagnostic) Unwrap() error {
	if d.Span.File == nil {
		return nil
	}
	line, column := d.Span.Position()
	return &domain.InputError{File: d.Span.fileName(), Line: line, Column: column, Message: d.Message}
}

// maxErrors bounds those that a Log keeps.
const maxErrors = 20

// A Log gathers the diagnostics of one reading, so that a run reports several. It drops errors that repeat,
// and keeps one warning of each kind, so that many copies of one hide no other. The zero value is ready for use.
type Log struct {
	errors   []Diagnostic
	full     bool
	warnings []*warningKind
}

// Warnings are of one kind if they have the same format.
type warningKind struct {
	format string
	first  Diagnostic
	places map[Span]bool
}

// Errorf records an error.
func (l *Log) Errorf(at Span, format string, args ...any) {
	d := Diagnostic{Span: at, Message: fmt.Sprintf(format, args...)}
	switch {
	case slices.Contains(l.errors, d):
	case len(l.errors) == maxErrors:
		l.full = true
	default:
		l.errors = append(l.errors, d)
	}
}

// Warnf records a warning, or one more place of an earlier one.
func (l *Log) Warnf(at Span, format string, args ...any) {
	for _, kind := range l.warnings {
		if kind.format == format {
			kind.places[at] = true
			return
		}
	}
	first := Diagnostic{Span: at, Message: fmt.Sprintf(format, args...)}
	l.warnings = append(l.warnings, &warningKind{format, first, map[Span]bool{at: true}})
}

// Warnings returns one line for each kind.
func (l *Log) Warnings() []string {
	var lines []string
	for _, kind := range l.warnings {
		line := kind.first.Brief()
		if others := len(kind.places) - 1; others > 0 {
			line += fmt.Sprintf(" (and %d more like it)", others)
		}
		lines = append(lines, line)
	}
	return lines
}

// Failed reports whether there is an error.
func (l *Log) Failed() bool { return len(l.errors) > 0 }

// Full reports whether further errors would be dropped, so that reading may as well stop.
func (l *Log) Full() bool { return l.full }

// Err returns all the errors as one, or nil.
func (l *Log) Err() error {
	var all []error
	for i := range l.errors {
		all = append(all, &l.errors[i])
	}
	if l.full {
		all = append(all, errors.New("further errors are not shown"))
	}
	return errors.Join(all...)
}

// Suggest returns `; did you mean "x"?` for the known name x nearest to a
// misspelt one, or "" if none is near. The order of the names does not matter.
func Suggest(name string, known []string) string {
	const longest = 200 // the distance is quadratic in the length
	if len(name) > longest {
		return ""
	}
	best, least := "", min(len(name)/3+1, 3)+1
	for _, candidate := range known {
		if candidate == name || max(len(candidate)-len(name), len(name)-len(candidate)) > least {
			continue
		}
		d := levenshtein.ComputeDistance(strings.ToLower(name), strings.ToLower(candidate))
		if d < len(name) && (d < least || d == least && best != "" && candidate < best) {
			best, least = candidate, d
		}
	}
	if best == "" {
		return ""
	}
	return fmt.Sprintf("; did you mean %q?", best)
}
