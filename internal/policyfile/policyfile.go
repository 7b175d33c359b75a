// Package policyfile reads and writes policies: holdfast's own rule and diagram
// files, and the output of the planners PRP and PR2. It knows no backend, and
// never asks whether a policy wins.
//
// Users keep these files, so every version that was ever written stays readable.
package policyfile

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"iter"
	"strconv"
	"strings"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/progress"
	"github.com/holdfast-mc/holdfast/internal/rules"
	"github.com/holdfast-mc/holdfast/internal/source"
)

// The words that open holdfast's own files, and the versions that it writes.
const (
	rulesMark      = "# holdfast rules"
	rulesVersion   = 1
	diagramMark    = "holdfast diagram"
	diagramVersion = 1
)

// Files holds a policy and, if that is a planner's raw policy.out, the files that go with it.
type Files struct {
	Policy    *source.File
	Variables *source.File // output.sas
	Forbidden *source.File // policy.fsap
}

// Read reads a policy of any format for a problem, and returns warnings about it.
func Read(ctx context.Context, problem *domain.Problem, files Files) (*rules.Policy, []string, error) {
	progress.Report(ctx, progress.Event{Phase: "reading the policy"})
	var log source.Log
	var p *rules.Policy
	var err error
	switch first := firstLine(files.Policy); {
	case strings.HasPrefix(first, diagramMark):
		p, err = readDiagram(ctx, problem, files.Policy)
	case isPlannerOutput(first):
		p, err = readPlannerOutput(ctx, problem, files, &log)
	case isReactive(files.Policy):
		err = &MisplacedReactive{File: files.Policy}
	case first == "":
		err = fmt.Errorf("%s: the file is empty; a policy without rules needs at least a comment", files.Policy.Name)
	case first == "begin_version":
		err = fmt.Errorf("%s: this file defines a planner's variables; pass the policy.out that goes with it", files.Policy.Name)
	case strings.HasPrefix(first, "{"):
		err = fmt.Errorf("%s: a JSON controller cannot be read; pass PR2's policy.out or human_policy.out", files.Policy.Name)
	default:
		p, err = readRules(ctx, problem, files.Policy, &log)
	}
	if err != nil {
		return nil, nil, err
	}
	return p, log.Warnings(), nil
}

// Write writes a policy in the format that fits its form.
func Write(w io.Writer, p *rules.Policy) error {
	out := bufio.NewWriter(w)
	if p.Diagram != nil {
		writeDiagram(out, p)
	} else {
		writeRules(out, p)
	}
	return out.Flush()
}

// lines yields the lines of a file that are not blank, trimmed.
func lines(f *source.File) iter.Seq[source.Span] {
	return func(yield func(source.Span) bool) {
		start := 0
		for line := range strings.Lines(f.Text) {
			if at := trim(f.Span(start, start+len(line))); at.Start < at.End && !yield(at) {
				return
			}
			start += len(line)
		}
	}
}

func firstLine(f *source.File) string {
	for line := range lines(f) {
		return squeeze(line.Text())
	}
	return ""
}

// squeeze leaves one blank for each run of white space.
func squeeze(text string) string { return strings.Join(strings.Fields(text), " ") }

func trim(at source.Span) source.Span {
	at.Start = at.End - len(strings.TrimLeft(at.Text(), " \t\n"))
	at.End = at.Start + len(strings.TrimRight(at.Text(), " \t\n"))
	return at
}

// cut splits a span at the first separator, and trims both sides.
func cut(at source.Span, separator string) (before, after source.Span, found bool) {
	i := strings.Index(at.Text(), separator)
	if i < 0 {
		return trim(at), at.File.Span(at.End, at.End), false
	}
	return trim(at.File.Span(at.Start, at.Start+i)), trim(at.File.Span(at.Start+i+len(separator), at.End)), true
}

// checkVersion refuses the version that a file states unless this release reads it.
func checkVersion(file *source.File, stated string, newest int) error {
	switch version, err := strconv.Atoi(stated); {
	case err != nil || version < 1:
		return fmt.Errorf("%s: the file is damaged: %q is not a version", file.Name, stated)
	case version > newest:
		return fmt.Errorf("%s: the file has version %d, from a newer holdfast; this one reads up to version %d", file.Name, version, newest)
	}
	return nil
}
