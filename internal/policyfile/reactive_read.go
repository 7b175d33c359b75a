package policyfile

import (
	"context"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/progress"
	"github.com/holdfast-mc/holdfast/internal/reactive"
	"github.com/holdfast-mc/holdfast/internal/source"
)

// This file reads reactive policies. It knows no backend, and never
// asks whether a policy works.
//
// Users keep these files, so every version that was ever written stays readable.

// newestVersion is the last version of the format that this release reads.
const newestVersion = 1

// opening matches comments and then the line that marks the format. Its group is the version.
var opening = regexp.MustCompile(`\A(?:\s*(?:#|--).*\n)*\s*holdfast[ \t]+reactive\b[ \t]*([^\s#]*)`)

// isReactive reports whether a file says that it is a reactive policy.
func isReactive(file *source.File) bool { return opening.MatchString(file.Text) }

// MisplacedReactive is the error of a reader of other policies that was given a reactive one.
type MisplacedReactive struct{ File *source.File }

func (m *MisplacedReactive) Error() string {
	return m.File.Name + ": this is a reactive policy, which chooses targets and not actions; only verify, check, compare and simulate take one"
}

// ReadReactive reads a reactive policy for a problem, and returns warnings about it.
func ReadReactive(ctx context.Context, problem *domain.Problem, file *source.File) (*reactive.Policy, []string, error) {
	progress.Report(ctx, progress.Event{Phase: "reading the policy"})
	body, err := afterOpening(file)
	switch {
	case err != nil:
		return nil, nil, err
	case problem.Goal == nil:
		return nil, nil, fmt.Errorf("%s: a reactive policy needs a goal, and the model has none; give one with LoadOptions.Goal", file.Name)
	}
	var log source.Log
	statements := parse(body, &log)
	if log.Failed() {
		return nil, nil, log.Err()
	}
	policy, err := resolve(ctx, problem, statements, &log)
	if err != nil {
		return nil, nil, err
	}
	return policy, log.Warnings(), nil
}

// afterOpening checks the version, and returns the rest of the file with its comments blanked.
func afterOpening(file *source.File) (source.Span, error) {
	match := opening.FindStringSubmatchIndex(file.Text)
	if match == nil {
		return source.Span{}, source.Errorf(file.Span(0, 0), `a reactive policy opens with the line "holdfast reactive %d"`, newestVersion)
	}
	stated := file.Span(match[2], match[3])
	switch version, err := strconv.Atoi(stated.Text()); {
	case err != nil || version < 1:
		return stated, source.Errorf(stated, `expected a version, as in "holdfast reactive %d"`, newestVersion)
	case version > newestVersion:
		return stated, source.Errorf(stated, "the file has version %d, from a newer holdfast; this one reads up to version %d", version, newestVersion)
	}
	blanked := &source.File{Name: file.Name, Text: withoutComments(file.Text)}
	return blanked.Span(stated.End, len(blanked.Text)), nil
}

// quotedOrComment matches a name in quotes, or a comment: a # that is not inside a word.
var quotedOrComment = regexp.MustCompile(`"(?:[^"\\\n]|\\.)*"|(?m:^|[ \t)\]])#.*`)

// withoutComments keeps every other byte in its place.
func withoutComments(text string) string {
	return quotedOrComment.ReplaceAllStringFunc(text, func(match string) string {
		if match[0] == '"' {
			return match
		}
		start := strings.IndexByte(match, '#')
		return match[:start] + strings.Repeat(" ", len(match)-start)
	})
}
