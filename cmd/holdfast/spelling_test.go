package main

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// TestEveryOptionInAMessageHasItsFlag looks at the strings of the library.
func TestEveryOptionInAMessageHasItsFlag(t *testing.T) {
	option, flag := regexp.MustCompile(`\b([A-Z]\w*Options|Goals)\.[A-Z]\w*`), regexp.MustCompile(`(^|[ ("])--[a-z]{2}`)
	found := 0
	require.NoError(t, filepath.WalkDir("../..", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") || regexp.MustCompile(`/(cmd|bench|models|testkit|tape)/`).MatchString(filepath.ToSlash(path)) {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, 0)
		for node := range ast.Preorder(file) {
			if literal, ok := node.(*ast.BasicLit); ok && literal.Kind == token.STRING {
				found += len(option.FindAllString(literal.Value, -1))
				assert.Empty(t, option.FindString(asFlags(strings.ReplaceAll(literal.Value, ".AllStates", ""))), path)
				// The comments in which a model names its own flags are the exception.
				isDirective := strings.Contains(literal.Value, "holdfast:") || filepath.Base(path) == "directive.go"
				assert.False(t, flag.MatchString(literal.Value) && !isDirective, "%s names a flag: %s", path, literal.Value)
			}
		}
		return err
	}))
	require.Greater(t, found, 20)
}
