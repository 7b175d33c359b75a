package load

import (
	"context"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/lang"
	"github.com/holdfast-mc/holdfast/internal/lang/aiger"
	"github.com/holdfast-mc/holdfast/internal/lang/cplus"
	"github.com/holdfast-mc/holdfast/internal/lang/facts"
	"github.com/holdfast-mc/holdfast/internal/lang/pddl"
	"github.com/holdfast-mc/holdfast/internal/lang/qnp"
	"github.com/holdfast-mc/holdfast/internal/lang/smv"
	"github.com/holdfast-mc/holdfast/internal/source"
)

type format struct {
	name       string
	extensions []string
	opening    string // a pattern for how a file starts, after blanks and comments
	read       reader

	// readForAnyInit is set if read leaves out what the file's own initial states cannot reach.
	readForAnyInit reader
}

type reader func(context.Context, []*source.File) (*lang.Model, error)

var formats = []format{
	{
		name: "pddl", extensions: []string{".pddl"}, read: pddl.Read, readForAnyInit: pddl.ReadForAnyInit,
		opening: `(?i)\(\s*(define|in-package)\b`,
	},
	{
		name: "smv", extensions: []string{".smv"}, read: smv.Read,
		opening: `MODULE\b|@TIME_DOMAIN\b|module\s+\w+\s*\(|#line\b`,
	},
	{
		name: "cplus", extensions: []string{".cp", ".cplus", ".ccalc", ".query", ".bc"}, read: cplus.Read,
		opening: `:-\s*(sorts|objects|variables|constants|macros|include|query|maxAdditive|maxAFValue)`,
	},
	{
		name: "qnp", extensions: []string{".qnp"}, read: qnp.Read,
		opening: `.*\n\s*\d+([ \t]+\S+[ \t]+[01])+[ \t]*\n\s*\d+\s`,
	},
	{
		name: "aiger", extensions: []string{".aag", ".aig"}, read: aiger.Read,
		opening: `a[ai]g[ \t]+\d+[ \t]+\d`,
	},
	{
		name: "facts", extensions: []string{".dl", ".lp", ".facts"}, read: facts.Read,
		opening: `#maxint|(state|action|agent|exo|start|goal|poss|trans|transition|limit) *\(`,
	},
}

// formatOf returns the named format, or else the one that the files have.
func formatOf(files []*source.File, name string) (*format, error) {
	var names []string
	for i, f := range formats {
		if f.name == strings.ToLower(name) {
			return &formats[i], nil
		}
		names = append(names, f.name)
	}
	choices := strings.Join(names, ", ")
	if name != "" {
		return nil, fmt.Errorf("unknown format %q (there are %s)%s", name, choices, source.Suggest(name, names))
	}
	var found *format
	var first *source.File
	for _, file := range files {
		switch f := detect(file); {
		case strings.TrimSpace(file.Text) == "":
			return nil, &domain.InputError{File: file.Name, Message: "the file is empty"}
		case f != nil && found == nil:
			found, first = f, file
		case f != nil && f != found:
			return nil, fmt.Errorf("%s is %s but %s is %s; the files of a model have one format", first.Name, found.name, file.Name, f.name)
		}
	}
	if found == nil {
		return nil, &domain.InputError{File: files[0].Name, Message: "cannot tell the format; name it with LoadOptions.Format (" + choices + ")"}
	}
	return found, nil
}

// detect trusts the content before the extension, which files often lack or misstate.
func detect(file *source.File) *format {
	const enough = 1 << 16
	text := skipComments(file.Text)
	text = text[:min(len(text), enough)]
	byExtension := slices.IndexFunc(formats, func(f format) bool {
		return slices.Contains(f.extensions, strings.ToLower(filepath.Ext(file.Name)))
	})
	opens := func(f format) bool { return regexp.MustCompile(`^(?:` + f.opening + `)`).MatchString(text) }
	if byExtension < 0 || !opens(formats[byExtension]) {
		if i := slices.IndexFunc(formats, opens); i >= 0 {
			return &formats[i]
		}
	}
	if byExtension < 0 {
		return nil
	}
	return &formats[byExtension]
}

// skipComments drops the blanks, and the comments of any format, that a text starts with.
func skipComments(text string) string {
	comments := [][2]string{{";", "\n"}, {"--", "\n"}, {"%", "\n"}, {"//", "\n"}, {"# ", "\n"}, {"/--", "--/"}, {"/*", "*/"}}
	for {
		text = strings.TrimLeft(text, " \t\n")
		i := slices.IndexFunc(comments, func(c [2]string) bool { return strings.HasPrefix(text, c[0]) })
		if i < 0 {
			return text
		}
		_, text, _ = strings.Cut(text, comments[i][1])
	}
}
