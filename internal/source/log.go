package source

import (
	"errors"
	"fmt"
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

// maxDiagnostics bounds the errors, and the warnings, that a Log keeps.
const maxDiagnostics = 20

// A Log gathers the diagnostics of one reading, so that a run reports several.
// It drops repeats. The zero value is ready for use.
type Log struct {
	errors, warnings shelf
}

type shelf struct {
	kept    []Diagnostic
	dropped bool
}

func (s *shelf) add(d Diagnostic) {
	for _, old := range s.kept {
		if old == d {
			return
		}
	}
	if len(s.kept) == maxDiagnostics {
		s.dropped = true
		return
	}
	s.kept = append(s.kept, d)
}

// Errorf records an error.
func (l *Log) Errorf(at Span, format string, args ...any) {
	l.errors.add(Diagnostic{Span: at, Message: fmt.Sprintf(format, args...)})
}

// Warnf records a warning.
func (l *Log) Warnf(at Span, format string, args ...any) {
	l.warnings.add(Diagnostic{Span: at, Message: fmt.Sprintf(format, args...)})
}

// Failed reports whether there is an error.
func (l *Log) Failed() bool { return len(l.errors.kept) > 0 }

// Full reports whether further errors would be dropped, so that reading may as well stop.
func (l *Log) Full() bool { return l.errors.dropped }

// Err returns all the errors as one, or nil.
func (l *Log) Err() error {
	var all []error
	for i := range l.errors.kept {
		all = append(all, &l.errors.kept[i])
	}
	if l.errors.dropped {
		all = append(all, errors.New("further errors are not shown"))
	}
	return errors.Join(all...)
}

// Warnings returns the warnings, one line each.
func (l *Log) Warnings() []string {
	var lines []string
	for _, d := range l.warnings.kept {
		lines = append(lines, d.Brief())
	}
	if l.warnings.dropped {
		lines = append(lines, "further warnings are not shown")
	}
	return lines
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
