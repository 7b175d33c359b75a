package main

import (
	"encoding/json"
	"encoding/xml"
	"os"
	"path/filepath"
	"runtime"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestCapsCoverEverythingThatARunStarts(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("only Linux accounts for a session")
	}
	roomy := caps{wall: time.Minute, bytes: 1 << 30}
	for name, test := range map[string]struct {
		caps   caps
		script string
		want   status
	}{
		"finishes":         {roomy, "true", solved},
		"wall clock":       {caps{wall: 50 * time.Millisecond, bytes: roomy.bytes}, "sleep 60", timeout},
		"memory":           {caps{wall: roomy.wall, bytes: 1 << 10}, "sleep 60", memout},
		"CPU of its child": {caps{roomy.wall, 50 * time.Millisecond, roomy.bytes}, "timeout 60 sh -c 'while :; do :; done'; true", timeout},
	} {
		e, err := test.caps.execute(t.Context(), "sh", t.TempDir(), "sh", "-c", test.script)
		require.NoError(t, err, name)
		assert.Equal(t, test.want, e.status, name)
	}
}

func TestSpecsAreJudgedInFileOrder(t *testing.T) {
	var r reply
	require.NoError(t, json.Unmarshal([]byte(`{"specs": [
		{"kind": "ctl", "holds": true}, {"kind": "compute", "value": "7"}, {"kind": "ctl", "holds": false}]}`), &r))
	for ctl, want := range map[string]status{"TF": solved, "T?": solved, "FT": wrong, "T": wrong, "TF?": wrong, "-": wrong} {
		own := result{status: solved}
		judgeSpecs(&own, r, map[string]string{"ctl_file": ctl, "ltl_file": "-", "invar_file": "-", "compute_file": "7"})
		assert.Equal(t, want, own.status, ctl)
		assert.Equal(t, "7,F,T", own.answer)
	}
}

func TestNuSMVVerdictsMaySpanLines(t *testing.T) {
	output := "*** banner\n-- specification AG case\na : b;\nesac  is false\n-- as demonstrated\n" +
		"-- the result of MIN [ a , b ] IN pis 75\n-- invariant x  is true\n"
	assert.Equal(t, []string{"F", "75", "T"}, nusmvVerdicts([]byte(output)))
}

func TestDifferentAnswersAreDisputed(t *testing.T) {
	rs := results{{status: solved, answer: "yes"}, {status: timeout}, {status: solved, answer: "yes"}}
	crossCheck(rs)
	assert.Len(t, rs.with(solved), 2)
	rs[2].answer = "no"
	crossCheck(rs)
	assert.Len(t, rs.with(disputed), 2)
	assert.Error(t, publish(filepath.Join(t.TempDir(), "fond"), suites["fond"], rs))
}

func TestFlagsThatWouldBeMisreadAreRefused(t *testing.T) {
	assert.ErrorContains(t, run(t.Context(), []string{"kernel", "--program", "holdfast", "-o", t.TempDir()}), "does not run")
	assert.ErrorContains(t, run(t.Context(), []string{"smv", "--without", "NuSMV", "-o", t.TempDir()}), "no peer")
}

func TestRedrawingFromATable(t *testing.T) {
	var measured results
	for _, row := range []struct {
		problem     string
		own, theirs float64
		peer        status
	}{{"a", 1, 2, solved}, {"b", 1, 8, solved}, {"c", 1, 0.5, solved}, {"d", 3, 30, timeout}} {
		measured = append(measured,
			result{problem: row.problem, tool: ours, status: solved, wall: row.own, cpu: 2 * row.own, megabytes: 10},
			result{problem: row.problem, tool: nusmv, status: row.peer, wall: row.theirs, cpu: row.theirs, megabytes: 20})
	}
	dir := t.TempDir()
	table := filepath.Join(dir, "measured.tsv")
	require.NoError(t, os.WriteFile(table, []byte(measured.tsv()), 0o666))
	require.NoError(t, run(t.Context(), []string{"smv", "--from", table, "-o", dir}))
	written := func(name string) string {
		data, err := os.ReadFile(filepath.Join(dir, name))
		require.NoError(t, err)
		return string(data)
	}
	assert.Equal(t, measured.tsv(), written("smv.tsv"))
	for _, want := range []string{
		"2.5 times the CPU time, 5.0 times the wall time and 2.00 times the memory",
		"by more than 0.05 s: 1 (c)", "holdfast solves 1 (d)", "| d | 3.00 | 6.00 | 10 | timeout | | |",
	} {
		assert.Contains(t, written("smv.md"), want)
	}
	var plot struct {
		Curves []struct{} `xml:"g>polyline"`
	}
	require.NoError(t, xml.Unmarshal([]byte(written("smv.svg")), &plot))
	assert.Len(t, plot.Curves, 6)
}
