package main

import (
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestReactiveJSON(t *testing.T) {
	folder := exampleFolder(t, "search")
	got, code := invokeJSON[struct {
		Verdict, Cause, Reason string
		Works, Artefact        bool
		Trace                  struct{ Loop *int }
		Run                    reactiveRun
		Proper, Clean          reactiveFinding
		Nodes                  []equalizedNode
	}](t, "verify", filepath.Join(folder, "search.smv"), "--policy", filepath.Join(folder, "farthest.reactive"), "--list=5")
	require.Equal(t, exitNo, code)
	assert.Equal(t, []string{"no", "loop"}, []string{got.Verdict, got.Cause})
	assert.False(t, got.Works || got.Artefact || got.Proper.Holds)
	assert.NotEmpty(t, got.Reason)
	assert.NotEmpty(t, got.Proper.Witness)
	assert.True(t, got.Clean.Holds)
	assert.Equal(t, *got.Trace.Loop, *got.Run.Decisions[*got.Run.Loop].Step)
	assert.Len(t, got.Nodes, 5)
}

func TestReactivePoliciesAndOthersAreKeptApart(t *testing.T) {
	folder := exampleFolder(t, "two-phase")
	model, policy := filepath.Join(folder, "blocks.smv"), filepath.Join(folder, "two-phase.reactive")
	for message, args := range map[string][]string{
		"neither --kind nor -k":          {"verify", model, "--policy", policy, "--kind", "weak"},
		"go with a reactive policy only": {"verify", model, "--policy", writeFile(t, "rules", "when TRUE stop"), "--plans", "2"},
		"nothing to verify":              {"verify", model, "--policy", policy, "--init", "on[1] = 1"},
	} {
		got := invoke(t, args...)
		assert.Equal(t, exitBadInput, got.code)
		assert.Contains(t, got.stderr, message)
	}
}
