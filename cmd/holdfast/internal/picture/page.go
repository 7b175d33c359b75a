// Package picture draws results, as one HTML page that needs no other file and as
// a graph for Graphviz. It knows no command and no file format, and decides no
// verdict. Every string that it is given is text, never markup.
package picture

import (
	"embed"
	"html/template"
	"io"
)

// A Page is a result with its illustrations.
type Page struct {
	Title    string // what was asked
	Verdict  string // yes, no or unknown
	Headline string
	Warnings []string
	Sections []Section
	Printed  string // the result as a terminal shows it
}

// A Section is a heading over some of: lines of text, a story, rules, a run, a graph and rings.
type Section struct {
	Status string // a word before the title, such as true or false
	Title  string
	Lines  []string
	Story  string // keeps its line ends and its columns
	Rules  *RuleList
	Table  *Table
	Graph  *Graph
	Rings  *Rings

	// Overview takes the place of the graph on the page, and not for Graphviz.
	Overview *Overview
}

//go:embed page.html page.css page.js
var assets embed.FS

// WriteHTML lays out the graphs of the page and writes it.
func (p *Page) WriteHTML(w io.Writer) error {
	asset := func(name string) (string, error) {
		text, err := assets.ReadFile(name)
		return string(text), err
	}
	page, err := template.New("page.html").Funcs(template.FuncMap{
		"layOut": layOut,
		"style": func() (template.CSS, error) {
			text, err := asset("page.css")
			return template.CSS(text), err
		},
		"script": func() (template.JS, error) {
			text, err := asset("page.js")
			return template.JS(text), err
		},
	}).ParseFS(assets, "page.html")
	if err != nil {
		return err
	}
	return page.Execute(w, p)
}
