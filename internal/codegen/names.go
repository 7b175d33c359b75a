package codegen

import (
	"fmt"
	"go/token"
	"regexp"
	"strconv"
	"strings"
)

// A style says how a language builds identifiers out of words.
type style struct {
	field, constant func(words []string) string
	reserved        string // separated by blanks
}

// A namer hands out the distinct identifiers of one scope.
type namer struct {
	join func(words []string) string
	uses map[string]int
}

func newNamer(join func([]string) string, reserved string) *namer {
	n := &namer{join: join, uses: map[string]int{}}
	for name := range strings.FieldsSeq(reserved) {
		n.uses[name] = 1
	}
	return n
}

var asciiWord = regexp.MustCompile(`[A-Za-z0-9]+`)

// fresh returns a new identifier of the ASCII letters and digits in a text.
func (n *namer) fresh(text string) string {
	words := asciiWord.FindAllString(text, -1)
	if len(words) == 0 || words[0][0] <= '9' {
		words = append([]string{"x"}, words...)
	}
	base := n.join(words)
	name := base
	for n.uses[name] > 0 {
		n.uses[base]++
		name = base + "_" + strconv.Itoa(n.uses[base])
	}
	n.uses[name]++
	return name
}

func snakeCase(words []string) string { return strings.ToLower(strings.Join(words, "_")) }

func camelCase(words []string) string {
	var name strings.Builder
	for i, word := range words {
		if i > 0 && word[0] <= '9' && words[i-1][len(words[i-1])-1] <= '9' {
			name.WriteByte('_')
		}
		name.WriteString(strings.ToUpper(word[:1]) + word[1:])
	}
	return name.String()
}

var (
	plainName = regexp.MustCompile(`^[a-z][a-z0-9_]*$`)

	// These end or open a comment of C, or start a trigraph.
	commentMarks = regexp.MustCompile(`\*/|/\*|\?\?`)
)

// CheckName refuses what cannot name a package in Go, or start an identifier in C.
func CheckName(name string) error {
	if !plainName.MatchString(name) || token.IsKeyword(name) {
		return fmt.Errorf("%q cannot name the code: take small letters, digits and underscores, a letter first, and no keyword of Go", name)
	}
	return nil
}

// comment returns a text as one line of printable ASCII that is safe within a comment of any of the languages.
func comment(text string) string {
	quoted := strconv.QuoteToASCII(text)
	line := strings.ReplaceAll(quoted[1:len(quoted)-1], `\"`, `"`)
	for commentMarks.MatchString(line) {
		line = commentMarks.ReplaceAllStringFunc(line, func(mark string) string { return mark[:1] + " " + mark[1:] })
	}
	return line
}
