package main

import (
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
)

// ours is the tool that the others are compared with.
const ours = "holdfast"

type status string

const (
	solved  status = "solved"
	timeout status = "timeout"
	memout  status = "memout"
	failed  status = "failed"
	// wrong is an answer that the corpus or a check refutes, disputed one that another tool contradicts.
	wrong    status = "WRONG"
	disputed status = "DISPUTED"
)

// result is one tool's run on one problem. Times are in seconds.
type result struct {
	problem, tool        string
	status               status
	wall, cpu, megabytes float64
	// answer has one form for all the tools of a suite.
	answer, note string
}

// expect marks the result as wrong unless what it says is what is known.
func (r *result) expect(got, want string) {
	if r.status == solved && got != want {
		r.status, r.note = wrong, fmt.Sprintf("%s, expected %s", got, want)
	}
}

// crossCheck marks the answers to one problem as disputed unless they are all equal.
func crossCheck(rs []result) {
	answers := map[string]bool{}
	for _, r := range rs {
		if r.status == solved {
			answers[r.answer] = true
		}
	}
	for i := range rs {
		if len(answers) > 1 && rs[i].status == solved {
			rs[i].status = disputed
		}
	}
}

func wallTime(r result) float64 { return r.wall }
func cpuTime(r result) float64  { return r.cpu }
func memory(r result) float64   { return r.megabytes }

type results []result

func (rs results) where(keep func(result) bool) results {
	return slices.DeleteFunc(slices.Clone(rs), func(r result) bool { return !keep(r) })
}

func (rs results) of(tool string) results {
	return rs.where(func(r result) bool { return r.tool == tool })
}

func (rs results) with(statuses ...status) results {
	return rs.where(func(r result) bool { return slices.Contains(statuses, r.status) })
}

// find returns a tool's result on a problem, which has no status if the tool did not run.
func (rs results) find(problem, tool string) result {
	i := slices.IndexFunc(rs, func(r result) bool { return r.problem == problem && r.tool == tool })
	if i < 0 {
		return result{}
	}
	return rs[i]
}

// distinct lists the values of a field in the order of their first appearance.
func (rs results) distinct(field func(result) string) (values []string) {
	for _, r := range rs {
		if !slices.Contains(values, field(r)) {
			values = append(values, field(r))
		}
	}
	return values
}

func (rs results) tools() []string    { return rs.distinct(func(r result) string { return r.tool }) }
func (rs results) problems() []string { return rs.distinct(func(r result) string { return r.problem }) }

// ratios divides a figure of each of a peer's results by holdfast's, where both solved the problem.
func (rs results) ratios(peer results, figure func(result) float64) (ratios []float64) {
	for _, theirs := range peer.with(solved) {
		if own := rs.find(theirs.problem, ours); own.status == solved {
			ratios = append(ratios, max(figure(theirs), resolution)/max(figure(own), resolution))
		}
	}
	return ratios
}

// resolution is the least figure that is told from zero.
const resolution = 0.001

func geometricMean(values []float64) float64 {
	sum := 0.0
	for _, v := range values {
		sum += math.Log(v)
	}
	return math.Exp(sum / float64(len(values)))
}

var columns = []string{"problem", "tool", "status", "wall_s", "cpu_s", "peak_mb", "answer", "note"}

func (rs results) tsv() string {
	text := strings.Join(columns, "\t") + "\n"
	for _, r := range rs {
		text += fmt.Sprintf("%s\t%s\t%s\t%.4f\t%.4f\t%.1f\t%s\t%s\n", r.problem, r.tool, r.status,
			r.wall, r.cpu, r.megabytes, r.answer, strings.Join(strings.Fields(r.note), " "))
	}
	return text
}

func readResults(path string) (rs results, err error) {
	rows, err := readTable(path)
	for i, row := range rows {
		r := result{problem: row["problem"], tool: row["tool"], status: status(row["status"]), answer: row["answer"], note: row["note"]}
		for column, figure := range map[string]*float64{"wall_s": &r.wall, "cpu_s": &r.cpu, "peak_mb": &r.megabytes} {
			if *figure, err = strconv.ParseFloat(row[column], 64); err != nil {
				return nil, fmt.Errorf("%s:%d: %s: %w", path, i+2, column, err)
			}
		}
		rs = append(rs, r)
	}
	return rs, err
}

// readTable reads a tab-separated file with a header and at least one row.
func readTable(path string) (rows []map[string]string, err error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	reader := csv.NewReader(strings.NewReader(string(data)))
	reader.Comma, reader.LazyQuotes = '\t', true
	records, err := reader.ReadAll()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	if len(records) < 2 {
		return nil, fmt.Errorf("%s has no rows", path)
	}
	for _, record := range records[1:] {
		row := map[string]string{}
		for i, cell := range record {
			row[records[0][i]] = cell
		}
		rows = append(rows, row)
	}
	return rows, nil
}

// median returns that of one or more values.
func median(values []float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[len(sorted)/2] + sorted[(len(sorted)-1)/2]) / 2
}
