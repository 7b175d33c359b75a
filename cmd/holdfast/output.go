package main

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"io"
	"time"

	"github.com/holdfast-mc/holdfast/internal/atomicfile"
	"github.com/holdfast-mc/holdfast/internal/report"
)

// standardOutput is the path that stands for it.
const standardOutput = "-"

// patience is how long one write may block once a limit or a signal has ended the run.
const patience = 500 * time.Millisecond

// A streamer is a result whose last part is too long to hold, and is made as it is written.
// Both methods are called only if the job succeeded, and under its limits.
type streamer interface {
	// stream prints what follows the text of print.
	stream(ctx context.Context, p *report.Printer) error
	// streamJSON writes `,"key":value` pairs, and closes them even if it fails; see [streamList].
	streamJSON(ctx context.Context, w io.Writer) error
}

// save writes a file atomically, or to standard output.
func (s *session) save(path string, fill func(io.Writer) error) error {
	if path != standardOutput {
		return atomicfile.Write(path, fill)
	}
	out := bufio.NewWriter(s.heeding(s.stdout))
	return errors.Join(fill(out), out.Flush())
}

// results returns where the result goes: aside, if a file is written to standard output.
func (s *session) results() io.Writer {
	if s.stdoutTaken {
		return s.stderr
	}
	return s.stdout
}

// printer returns one that suits a stream of the session, and writes to it through a writer.
func (s *session) printer(stream, through io.Writer) *report.Printer {
	return &report.Printer{Writer: through, Colour: usesColour(stream), Width: terminalWidth(stream), Full: s.full}
}

// heeding returns a writer that gives up if it blocks after the run has ended.
func (s *session) heeding(w io.Writer) io.Writer { return heedingWriter{s.ctx, w} }

type heedingWriter struct {
	ctx context.Context
	to  io.Writer
}

func (h heedingWriter) Write(text []byte) (int, error) {
	var n int
	done := make(chan error, 1)
	go func(text []byte) {
		var err error
		n, err = h.to.Write(text)
		done <- err
	}(bytes.Clone(text))
	select {
	case err := <-done:
		return n, err
	case <-h.ctx.Done():
	}
	select {
	case err := <-done:
		return n, err
	case <-time.After(patience):
		return 0, context.Cause(h.ctx)
	}
}

// writeJSON writes a value on one line.
func writeJSON[T any](w io.Writer, value T) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(value)
}

// streamList writes `,"key":[…]` with the items that a function yields.
func streamList[T any](w io.Writer, key string, each func(yield func(T) bool) error) error {
	var text bytes.Buffer
	var separator string
	_, failed := io.WriteString(w, `,"`+key+`":[`)
	err := each(func(item T) bool {
		text.Reset()
		text.WriteString(separator)
		separator = ","
		if failed = writeJSON(&text, item); failed == nil {
			_, failed = w.Write(bytes.TrimSpace(text.Bytes()))
		}
		return failed == nil
	})
	_, unclosed := io.WriteString(w, "]")
	return cmp.Or(err, failed, unclosed)
}

// An openingWriter turns the comma before the first pair into the brace that opens the object.
type openingWriter struct {
	to     io.Writer
	opened bool
}

func (o *openingWriter) Write(text []byte) (int, error) {
	if !o.opened && len(text) > 0 {
		o.opened = true
		text = append([]byte{'{'}, text[1:]...)
	}
	return o.to.Write(text)
}
