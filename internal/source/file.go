// Package source turns the bytes people save into clean text, and points at
// places in it. Every reader starts here. It knows no file format.
package source

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	utf16 "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/unicode/norm"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/limit"
)

// A File is decoded text: valid UTF-8 in composed form, whose only white space
// is the blank, the tab and "\n". Only a circuit in binary AIGER is kept as its bytes.
type File struct {
	Name string
	Text string

	markers []marker // see WithLineMarkers
}

// Open reads and decodes the file at path; "-" is standard input.
func Open(path string) (*File, error) {
	if path == "-" {
		return Read("<stdin>", os.Stdin)
	}
	f, err := os.Open(path)
	if err != nil {
		return nil, unreadable(path, err)
	}
	defer func() { _ = f.Close() }()
	if info, err := f.Stat(); err == nil && info.Size() > limit.FileBytes {
		return nil, tooLarge(path)
	}
	return Read(path, f)
}

// Read reads and decodes all of r.
func Read(name string, r io.Reader) (*File, error) {
	data, err := io.ReadAll(io.LimitReader(r, limit.FileBytes+1))
	if err != nil {
		return nil, unreadable(name, err)
	}
	if len(data) > limit.FileBytes {
		return nil, tooLarge(name)
	}
	return Decode(name, data)
}

func unreadable(name string, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return fmt.Errorf("cannot read %s: %w", name, err)
}

func tooLarge(name string) error {
	return &domain.InputError{File: name, Message: fmt.Sprintf("the file is larger than the limit of %d MB", limit.FileBytes>>20)}
}

// Decode reads UTF-8, UTF-16 or UTF-32, with or without a byte-order mark. Other
// bytes are read as Windows-1252, which includes Latin-1.
func Decode(name string, data []byte) (*File, error) {
	if binaryCircuit.Match(data) {
		return &File{Name: name, Text: string(data)}, nil
	}
	if enc := wideEncoding(data); enc != nil {
		decoded, err := enc.NewDecoder().Bytes(data)
		if err != nil {
			return nil, unreadable(name, err)
		}
		data = decoded
	}
	f := New(name, string(data))
	if i := strings.IndexByte(f.Text, 0); i >= 0 {
		line, _ := f.Span(i, i).Position()
		return nil, &domain.InputError{File: name, Line: line, Message: "the file holds a NUL byte, so it is not text"}
	}
	return f, nil
}

var binaryCircuit = regexp.MustCompile(`\Aaig( \d+)+\n`)

func wideEncoding(data []byte) encoding.Encoding {
	switch {
	case bytes.HasPrefix(data, []byte{0xFF, 0xFE, 0, 0}), bytes.HasPrefix(data, []byte{0, 0, 0xFE, 0xFF}):
		return utf32.UTF32(utf32.BigEndian, utf32.UseBOM)
	case bytes.HasPrefix(data, []byte{0xFF, 0xFE}), bytes.HasPrefix(data, []byte{0xFE, 0xFF}):
		return utf16.UTF16(utf16.BigEndian, utf16.UseBOM)
	case len(data) < 4 || len(data)%2 != 0:
		return nil
	case data[0] != 0 && data[1] == 0 && data[2] != 0 && data[3] == 0:
		return utf16.UTF16(utf16.LittleEndian, utf16.IgnoreBOM)
	case data[0] == 0 && data[1] != 0 && data[2] == 0 && data[3] != 0:
		return utf16.UTF16(utf16.BigEndian, utf16.IgnoreBOM)
	}
	return nil
}

// New cleans text that is already in memory, such as the value of a flag.
func New(name, text string) *File {
	if !strings.ContainsFunc(text, func(r rune) bool { return r >= utf8.RuneSelf || r < ' ' && r != '\n' && r != '\t' }) {
		return &File{Name: name, Text: text}
	}
	// Converting a file to CRLF twice leaves CR CR LF.
	text = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n").Replace(text)
	var clean strings.Builder
	clean.Grow(len(text))
	for len(text) > 0 {
		r, size := utf8.DecodeRuneInString(text)
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(text[0])
		}
		text = text[size:]
		switch {
		case r == '\r':
			clean.WriteByte('\n')
		case r == '\uFEFF', r == '\u200B', r == '\u2060', r == '\x1A' && strings.TrimSpace(text) == "":
			// Byte-order marks, zero-width spaces and the DOS end-of-file mark show as nothing.
		case r != '\n' && r != '\t' && unicode.IsSpace(r):
			clean.WriteByte(' ')
		default:
			clean.WriteRune(r)
		}
	}
	return &File{Name: name, Text: norm.NFC.String(clean.String())}
}
