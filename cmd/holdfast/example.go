package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/holdfast-mc/holdfast/internal/atomicfile"
	"github.com/holdfast-mc/holdfast/internal/report"
	"github.com/holdfast-mc/holdfast/models"
)

func init() { subcommands = append(subcommands, exampleCommand) }

func exampleCommand(s *session) *cobra.Command {
	var folder string
	cmd := &cobra.Command{
		Use:   "example [NAME [SIZE]]",
		Short: "List the bundled models, or print one",
		Example: `  holdfast example
  holdfast example rooms 100 | holdfast solve - -k min
  holdfast example courier -o demo`,
		Args:              cobra.MaximumNArgs(2),
		ValidArgsFunction: completeExample,
		Run: s.runs(func(_ context.Context, args []string) (result, error) {
			if len(args) == 0 {
				return listExamples()
			}
			return showExample(args, folder)
		}),
	}
	cmd.Flags().StringVarP(&folder, "output", "o", "", "write the model, with its policies and plans, into this `folder`")
	return cmd
}

func completeExample(_ *cobra.Command, args []string, _ string) ([]string, cobra.ShellCompDirective) {
	var names []string
	if all, err := models.All(); err == nil && len(args) == 0 {
		for _, e := range all {
			names = append(names, cobra.CompletionWithDesc(e.Name, e.Summary))
		}
	}
	return names, cobra.ShellCompDirectiveNoFileComp
}

type exampleList struct {
	envelope
	Examples []exampleEntry `json:"examples"`
}

type exampleEntry struct {
	Name    string `json:"name"`
	Summary string `json:"summary"`
	Size    int    `json:"size,omitempty"`
}

func listExamples() (result, error) {
	all, err := models.All()
	list := &exampleList{envelope: answer(true)}
	for _, e := range all {
		list.Examples = append(list.Examples, exampleEntry{e.Name, e.Summary, e.DefaultSize})
	}
	return list, err
}

func (l *exampleList) print(p *report.Printer) {
	var rows [][]string
	for _, e := range l.Examples {
		if e.Size > 0 {
			e.Name += " [SIZE]"
		}
		rows = append(rows, []string{e.Name, e.Summary})
	}
	p.Table(rows)
}

type exampleFiles struct {
	envelope
	Files    []exampleFile `json:"files"`
	Commands []string      `json:"commands"`
	folder   string
}

type exampleFile struct {
	Name string `json:"name"`
	Text string `json:"text"`
}

func showExample(args []string, folder string) (result, error) {
	e, err := models.Find(args[0])
	if err != nil {
		return nil, err
	}
	size := 0
	if len(args) > 1 {
		if size, err = strconv.Atoi(args[1]); err != nil || size < 1 {
			return nil, fmt.Errorf("the size must be a positive number, not %q", args[1])
		}
	}
	files, err := e.Files(size)
	if err == nil && folder != "" {
		err = writeExample(files, folder)
	}
	if err != nil {
		return nil, err
	}
	r := &exampleFiles{envelope: answer(true), Commands: e.Commands, folder: folder}
	for _, f := range files {
		r.Files = append(r.Files, exampleFile(f))
	}
	return r, nil
}

// writeExample replaces no file that differs, since the user may have edited it.
func writeExample(files []models.File, folder string) error {
	for _, f := range files {
		path := filepath.Join(folder, f.Name)
		old, err := os.ReadFile(path)
		if err == nil && string(old) != f.Text {
			return fmt.Errorf("%s exists and differs from the example; remove it or choose another folder", path)
		}
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	for _, f := range files {
		err := atomicfile.Write(filepath.Join(folder, f.Name), func(w io.Writer) error {
			_, err := io.WriteString(w, f.Text)
			return err
		})
		if err != nil {
			return err
		}
	}
	return nil
}

func (r *exampleFiles) print(p *report.Printer) {
	if r.folder == "" {
		fmt.Fprint(p, r.Files[0].Text)
		return
	}
	for _, f := range r.Files {
		p.Linef("wrote %s", filepath.Join(r.folder, f.Name))
	}
	p.Linef("in that folder, try:")
	for _, command := range r.Commands {
		p.Indented(command)
	}
}
