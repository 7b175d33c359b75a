package source_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/holdfast-mc/holdfast/internal/source"
)

func TestDecode(t *testing.T) {
	for name, saved := range map[string]string{
		"clean":                 "a é\nb",
		"byte-order mark":       "\xEF\xBB\xBFa é\nb",
		"CRLF":                  "a é\r\nb",
		"CRLF twice":            "a é\r\r\nb",
		"CR":                    "a é\rb",
		"Latin-1":               "a \xE9\nb",
		"decomposed accent":     "a e\u0301\nb",
		"non-breaking space":    "a\u00A0é\nb",
		"Latin-1 space":         "a\xA0\xE9\nb",
		"DOS end of file":       "a é\nb\x1A",
		"UTF-16 little-endian":  "\xFF\xFEa\x00 \x00\xE9\x00\n\x00b\x00",
		"UTF-16 big-endian":     "\xFE\xFF\x00a\x00 \x00\xE9\x00\n\x00b",
		"UTF-16 without a mark": "a\x00 \x00\xE9\x00\n\x00b\x00",
	} {
		f, err := source.Decode("f", []byte(saved))
		require.NoError(t, err, name)
		assert.Equal(t, "a é\nb", f.Text, name)
	}
	_, err := source.Decode("f", []byte("text\nand \x00 more"))
	assert.EqualError(t, err, "f:2: the file holds a NUL byte, so it is not text")
}

func TestAnErrorUnderlinesItsPlace(t *testing.T) {
	f := source.New("m.pddl", "(é\n (é holdng ?b))")
	start := strings.Index(f.Text, "holdng")
	err := source.Errorf(f.Span(start, start+6), "unknown predicate%s", source.Suggest("holdng", []string{"on", "holding"}))
	assert.EqualError(t, err, `m.pddl:2:5: unknown predicate; did you mean "holding"?
    2 |  (é holdng ?b))
      |     ^^^^^^`)
}

func TestALogKeepsABoundedNumberOfDistinctErrors(t *testing.T) {
	var log source.Log
	require.NoError(t, log.Err())
	for i := 0; !log.Full(); i++ {
		log.Errorf(source.Span{}, "%s", fmt.Sprint("fault ", i/2))
	}
	lines := strings.Split(log.Err().Error(), "\n")
	assert.Equal(t, []string{"fault 0", "fault 1"}, lines[:2])
	assert.Equal(t, "further errors are not shown", lines[len(lines)-1])
}

func TestSuggestOffersNothingFarOff(t *testing.T) {
	assert.Empty(t, source.Suggest("x", []string{"y"}))
	assert.Empty(t, source.Suggest("carry", []string{"holding"}))
}
