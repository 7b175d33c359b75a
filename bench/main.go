// Command bench runs holdfast and the peers found on PATH over a suite, in one run and under the
// same caps, checks every verdict, and writes a table, a summary and a cactus plot.
//
//	go run ./bench SUITE [flags]
//
// It knows the tools only by their command lines. docs/inside/benchmarks.md describes the method.
package main

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/spf13/pflag"
	"golang.org/x/sync/errgroup"
)

// A suite is a set of problems, the tools that compete on them, and the figures that sum them up.
type suite struct {
	// seconds is the default cap. It is on CPU time if byCPU holds, and on wall time otherwise;
	// the same clock ranks the tools.
	seconds float64
	byCPU   bool
	// program is the package that is built to compete.
	program  string
	problems func(*session) ([]problem, error)
	summary  func(results) []string
}

// A problem runs each tool on itself in an empty folder, and returns holdfast's result first.
type problem struct {
	name string
	run  func(ctx context.Context, dir string) ([]result, error)
}

// The packages that the suites build.
const (
	holdfastPackage = "github.com/holdfast-mc/holdfast/cmd/holdfast"
	replayPackage   = "github.com/holdfast-mc/holdfast/bdd/internal/tape"
)

var suites = map[string]suite{
	"smv":      {30, false, holdfastPackage, smvProblems, smvSummary},
	"fond":     {10, true, holdfastPackage, fondProblems, fondSummary},
	"families": {10, false, holdfastPackage, familyProblems, familySummary},
	"regions":  {10, false, holdfastPackage, regionProblems, regionSummary},
	"qnp":      {10, false, holdfastPackage, qnpProblems, fondSummary},
	"games":    {10, true, holdfastPackage, gameProblems, gameSummary},
	"kernel":   {60, true, replayPackage, kernelProblems, kernelSummary},
	"explicit": {60, false, holdfastPackage, explicitProblems, explicitSummary},
}

// session holds the settings of one run.
type session struct {
	corpus, out, from string
	// program is the path of the suite's program.
	program    string
	only, skip string
	without    []string
	jobs       int
	caps       caps
}

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	err := run(ctx, os.Args[1:])
	stop()
	if err != nil && !errors.Is(err, pflag.ErrHelp) {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context, args []string) error {
	var s session
	flags := pflag.NewFlagSet("go run ./bench SUITE", pflag.ContinueOnError)
	flags.StringVar(&s.corpus, "corpus", os.Getenv("HOLDFAST_CORPUS"), "the `folder` that holds smv/, fond/, qnp/ and games/")
	flags.StringVarP(&s.out, "out", "o", filepath.Join("bench", "results"), "write SUITE.tsv, .md and .svg to this `folder`")
	flags.StringVar(&s.from, "from", "", "run nothing, and redraw from this TSV `file`")
	flags.StringVar(&s.program, "program", "", "measure this holdfast `binary` instead of building one from the tree")
	flags.StringVar(&s.only, "only", "", "run the problems whose names match this `regexp`")
	flags.StringVar(&s.skip, "skip", "", "leave out the problems whose names match this `regexp`")
	flags.StringSliceVar(&s.without, "without", nil, "leave out these `peers`: nusmv, pr2, abssynthe, abc, cudd, rudd or all")
	flags.IntVarP(&s.jobs, "jobs", "j", 1, "run `N` problems side by side")
	seconds := flags.Float64("seconds", 0, "cap each run at this `time` (default by the suite)")
	megabytes := flags.Int64("memory", 4096, "cap each run at this many `MB`")
	if err := flags.Parse(args); err != nil {
		return err
	}
	name := flags.Arg(0)
	chosen, ok := suites[name]
	if !ok || flags.NArg() != 1 {
		return fmt.Errorf("name one suite of %s; --help lists the flags", strings.Join(slices.Sorted(maps.Keys(suites)), ", "))
	}
	if s.jobs < 1 || *seconds < 0 || *megabytes < 1 {
		return errors.New("--jobs, --seconds and --memory must be positive")
	}
	if s.program != "" && chosen.program != holdfastPackage {
		return fmt.Errorf("--program names a holdfast binary, which the suite %s does not run", name)
	}
	for _, peer := range s.without {
		if !slices.Contains([]string{nusmv, pr2, abssynthe, abc, cudd, rudd, "all"}, peer) {
			return fmt.Errorf("--without: there is no peer %q; name nusmv, pr2, abssynthe, abc, cudd, rudd or all", peer)
		}
	}
	if *seconds > 0 {
		chosen.seconds = *seconds
	}
	s.caps = caps{wall: time.Duration(chosen.seconds * float64(time.Second)), bytes: *megabytes << 20}
	if chosen.byCPU {
		s.caps.cpu, s.caps.wall = s.caps.wall, patience*s.caps.wall
	}

	all, err := s.obtain(ctx, chosen)
	if len(all) == 0 {
		return err
	}
	// What an interrupted run has measured is still written.
	return errors.Join(err, publish(filepath.Join(s.out, name), chosen, all))
}

// obtain measures the suite, or reads an earlier measurement.
func (s *session) obtain(ctx context.Context, chosen suite) (results, error) {
	if s.from != "" {
		return readResults(s.from)
	}
	scratch, err := os.MkdirTemp("", "bench")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(scratch) }() // the system clears what is left
	if s.program == "" {
		s.program = filepath.Join(scratch, "program")
		if out, err := exec.CommandContext(ctx, "go", "build", "-o", s.program, chosen.program).CombinedOutput(); err != nil {
			return nil, fmt.Errorf("building %s: %w\n%s", chosen.program, err, out)
		}
	}
	if s.program, err = filepath.Abs(s.program); err != nil {
		return nil, err
	}
	problems, err := s.selected(chosen)
	if err != nil {
		return nil, err
	}
	found := make([][]result, len(problems))
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(s.jobs)
	for i, p := range problems {
		group.Go(func() (err error) {
			found[i], err = p.measure(ctx, scratch)
			return err
		})
	}
	err = group.Wait()
	return slices.Concat(found...), err
}

func (s *session) selected(chosen suite) ([]problem, error) {
	only, err := regexp.Compile(s.only)
	if err != nil {
		return nil, fmt.Errorf("--only: %w", err)
	}
	skip, err := regexp.Compile(s.skip)
	if err != nil {
		return nil, fmt.Errorf("--skip: %w", err)
	}
	problems, err := chosen.problems(s)
	if err != nil {
		return nil, err
	}
	problems = slices.DeleteFunc(problems, func(p problem) bool {
		return !only.MatchString(p.name) || s.skip != "" && skip.MatchString(p.name)
	})
	if len(problems) == 0 {
		return nil, errors.New("no problem is selected")
	}
	return problems, nil
}

// measure runs the tools, and holds their answers against each other.
func (p problem) measure(ctx context.Context, scratch string) ([]result, error) {
	dir, err := os.MkdirTemp(scratch, "")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(dir) }() // scratch is removed too
	found, err := p.run(ctx, dir)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", p.name, err)
	}
	crossCheck(found)
	line := fmt.Sprintf("%-44s", p.name)
	for i := range found {
		r := &found[i]
		r.problem = p.name
		line += fmt.Sprintf("  %s %s %.2f s %.0f MB %s", r.tool, r.status, r.wall, r.megabytes, r.note)
	}
	fmt.Fprintln(os.Stderr, line)
	return found, nil
}

func (s *session) wants(peer string) bool {
	return !slices.Contains(s.without, peer) && !slices.Contains(s.without, "all")
}

// peer returns the path of a peer's command, or "" if it is not wanted or not on PATH.
func (s *session) peer(name, command string) string {
	if !s.wants(name) {
		return ""
	}
	path, err := exec.LookPath(command)
	if err != nil {
		fmt.Fprintf(os.Stderr, "bench: %s is not on PATH, so it is left out\n", command)
		return ""
	}
	return path
}

// corpusTable returns the absolute path of a corpus and the rows of its table.
func (s *session) corpusTable(folder, table string) (root string, rows []map[string]string, err error) {
	if s.corpus == "" {
		return "", nil, errors.New("name the corpus with --corpus or HOLDFAST_CORPUS")
	}
	if root, err = filepath.Abs(filepath.Join(s.corpus, folder)); err != nil {
		return "", nil, err
	}
	rows, err = readTable(filepath.Join(root, table))
	return root, rows, err
}
