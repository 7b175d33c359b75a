// Package models holds example models and scalable families of them, embedded
// in the binary. It only produces text; the readers give it meaning.
//
// An example is a folder below examples. Its file about.txt has lines of the
// form "key: value":
//
//	summary: what it is, on one line
//	model: the file that holds the model
//	size: for a family, the default, least and greatest size
//	try: a command line to run on its files; there may be several
//
// A file whose name ends in .tmpl is a text/template over the size N, and loses
// that ending.
package models

import (
	"embed"
	"fmt"
	"io/fs"
	"path"
	"strings"
	"text/template"

	"github.com/holdfast-mc/holdfast/internal/source"
)

//go:embed examples
var examples embed.FS

const aboutFile = "about.txt"

// An Example is a bundled model, or a family of models that differ in size.
type Example struct {
	Name    string
	Summary string

	// The sizes are all zero unless the example is a family.
	DefaultSize, MinSize, MaxSize int

	// Commands are command lines to try in a folder that holds the files.
	Commands []string

	model string
}

// A File is one file of an example.
type File struct {
	Name, Text string
}

// All returns the examples in order of their names.
func All() ([]Example, error) {
	folders, err := examples.ReadDir("examples")
	if err != nil {
		return nil, err
	}
	all := make([]Example, len(folders))
	for i, folder := range folders {
		if all[i], err = describe(folder.Name()); err != nil {
			return nil, err
		}
	}
	return all, nil
}

// Find returns the example of the given name.
func Find(name string) (Example, error) {
	all, err := All()
	if err != nil {
		return Example{}, err
	}
	var names []string
	for _, e := range all {
		if e.Name == name {
			return e, nil
		}
		names = append(names, e.Name)
	}
	return Example{}, fmt.Errorf("unknown example %q%s", name, source.Suggest(name, names))
}

func describe(name string) (Example, error) {
	about, err := examples.ReadFile(path.Join("examples", name, aboutFile))
	e := Example{Name: name}
	for line := range strings.Lines(string(about)) {
		switch key, value, _ := strings.Cut(strings.TrimSpace(line), ": "); key {
		case "summary":
			e.Summary = value
		case "model":
			e.model = value
		case "size":
			_, err = fmt.Sscan(value, &e.DefaultSize, &e.MinSize, &e.MaxSize)
		case "try":
			e.Commands = append(e.Commands, value)
		}
	}
	return e, err
}

// Files returns the model first, and then the policies and plans that go with
// it. A size of 0 asks for the default.
func (e Example) Files(size int) ([]File, error) {
	switch {
	case size == 0:
		size = e.DefaultSize
	case e.MaxSize == 0:
		return nil, fmt.Errorf("the example %s has no size", e.Name)
	case size < e.MinSize || size > e.MaxSize:
		return nil, fmt.Errorf("the size of %s must be from %d to %d", e.Name, e.MinSize, e.MaxSize)
	}
	paths, err := fs.Glob(examples, path.Join("examples", e.Name, "*"))
	if err != nil {
		return nil, err
	}
	var model, others []File
	for _, p := range paths {
		file, err := render(p, size)
		switch {
		case err != nil:
			return nil, err
		case file.Name == e.model:
			model = append(model, file)
		case file.Name != aboutFile:
			others = append(others, file)
		}
	}
	return append(model, others...), nil
}

var arithmetic = template.FuncMap{
	"add": func(a, b int) int { return a + b },
	"sub": func(a, b int) int { return a - b },
	"mul": func(a, b int) int { return a * b },
	"div": func(a, b int) int { return a / b },
	"mod": func(a, b int) int { return a % b },
	"seq": func(from, to int) []int {
		var numbers []int
		for n := from; n <= to; n++ {
			numbers = append(numbers, n)
		}
		return numbers
	},
}

func render(file string, size int) (File, error) {
	data, err := examples.ReadFile(file)
	name, isTemplate := strings.CutSuffix(path.Base(file), ".tmpl")
	if err != nil || !isTemplate {
		return File{Name: name, Text: string(data)}, err
	}
	t, err := template.New(name).Funcs(arithmetic).Parse(string(data))
	if err != nil {
		return File{}, err
	}
	var text strings.Builder
	err = t.Execute(&text, struct{ N int }{size})
	return File{Name: name, Text: text.String()}, err
}
