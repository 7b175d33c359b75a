package main

import (
	"context"
	"errors"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/holdfast-mc/holdfast/cmd/holdfast/internal/picture"
	"github.com/holdfast-mc/holdfast/internal/atomicfile"
	"github.com/holdfast-mc/holdfast/internal/report"
)

// A drawable result has more to show than its text.
type drawable interface {
	result

	// draw may return the sections that it has beside an error.
	draw(ctx context.Context) ([]picture.Section, error)
}

// pictures holds --html and --dot, and what has been drawn for them.
type pictures struct {
	html, dot string
	title     string
	sections  []picture.Section
}

func (p *pictures) wanted() bool { return p.html != "" || p.dot != "" }

// addTo declares the flags on the subcommands whose results can be drawn.
func (p *pictures) addTo(root *cobra.Command) {
	for _, cmd := range root.Commands() {
		if !slices.Contains([]string{"solve", "verify", "check", "compare", "plan", "diagnose"}, cmd.Name()) {
			continue
		}
		cmd.Flags().StringVar(&p.html, "html", "", "draw the result as a self-contained page in this `file`")
		cmd.Flags().StringVar(&p.dot, "dot", "", "write the graphs of the result for Graphviz to this `file`")
		cmd.PreRunE = p.prepare
	}
}

// prepare refuses what cannot be drawn before any time is spent.
func (p *pictures) prepare(cmd *cobra.Command, paths []string) error {
	isOutput := func(path string) bool {
		return cmd.Flags().Changed("output") && filepath.Clean(path) == filepath.Clean(cmd.Flag("output").Value.String())
	}
	switch {
	case p.wanted() && cmd.Flags().Changed("follow"):
		return errors.New("--follow gives many answers, so it does not go with --html or --dot")
	case p.html == "-" || p.dot == "-":
		return errors.New("standard output takes the result, so --html and --dot need the name of a file")
	case p.wanted() && (p.html == p.dot || isOutput(p.html) || isOutput(p.dot)):
		return errors.New("--html, --dot and --output need a file each")
	}
	p.title = cmd.CommandPath()
	for _, path := range paths {
		p.title += " " + filepath.Base(path)
	}
	for _, name := range []string{"policy", "plan"} {
		if cmd.Flags().Changed(name) {
			p.title += " --" + name + " " + filepath.Base(cmd.Flag(name).Value.String())
		}
	}
	return nil
}

// drawing makes a job draw its result, under the same limits, if a picture is wanted.
func (s *session) drawing(work job) job {
	return func(ctx context.Context, args []string) (result, error) {
		r, err := work(ctx, args)
		d, ok := r.(drawable)
		if c, isCompared := r.(compared); isCompared {
			d, ok = c.result.(drawable)
		}
		if err != nil || !ok || !s.pictures.wanted() {
			return r, err
		}
		sections, err := d.draw(ctx)
		s.mu.Lock()
		s.pictures.sections = sections
		s.mu.Unlock()
		return r, s.optional("a part of the picture", err)
	}
}

// write saves the pictures of a finished result, which is headed by the first line of its text.
func (p *pictures) write(r result) error {
	var printed strings.Builder
	r.print(&report.Printer{Writer: &printed})
	head := r.head()
	page := picture.Page{Title: p.title, Verdict: string(head.Verdict), Warnings: head.Warnings, Sections: p.sections, Printed: printed.String()}
	page.Headline, _, _ = strings.Cut(strings.TrimPrefix(page.Printed, page.Verdict+": "), "\n")
	if head.Error != nil {
		page.Headline = *head.Error
	}
	save := func(path string, fill func(io.Writer) error) error {
		if path == "" {
			return nil
		}
		return atomicfile.Write(path, fill)
	}
	return errors.Join(save(p.html, page.WriteHTML), save(p.dot, page.WriteDOT))
}
