package source

import (
	"bufio"
	"bytes"
	"io"

	"github.com/holdfast-mc/holdfast/internal/limit"
)

// Lines returns a scanner of the lines of a stream, in the encodings that [Decode] reads.
// It waits for the first four bytes, and from then on for no more than the end of a line.
func Lines(r io.Reader) *bufio.Scanner {
	buffered := bufio.NewReader(r)
	r = buffered
	start, _ := buffered.Peek(4) // the scanner meets any error again
	if enc := wideEncoding(start); enc != nil {
		r = enc.NewDecoder().Reader(r)
	}
	lines := bufio.NewScanner(r)
	lines.Buffer(nil, limit.FileBytes)
	afterCR := false
	lines.Split(func(data []byte, atEOF bool) (int, []byte, error) {
		first := 0
		if afterCR && bytes.HasPrefix(data, []byte{'\n'}) {
			first = 1
		}
		switch length := bytes.IndexAny(data[first:], "\r\n"); {
		case length >= 0:
			afterCR = data[first+length] == '\r'
			return first + length + 1, data[first : first+length], nil
		case atEOF && len(data) > first:
			return len(data), data[first:], nil
		}
		return 0, nil, nil
	})
	return lines
}
