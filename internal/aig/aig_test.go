package aig_test

import (
	"runtime"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/holdfast-mc/holdfast/domain"
	"github.com/holdfast-mc/holdfast/internal/aig"
	"github.com/holdfast-mc/holdfast/internal/testkit"
)

const everything = "aag 5 1 2 1 2 1 1 1 1\n2\n4 10 1\n6 9 6\n8\n11\n3\n2\n4\n7\n2\n8 4 2\n10 8 7\ni0 in\nl1 x y\no0 out\nb0 bad\nc0 rule\nj0 live\nf0 fair\n"

func TestBothFormsHoldEverySection(t *testing.T) {
	c, err := aig.Parse(t.Context(), "c", everything+"c\nany words\nwithout an end")
	require.NoError(t, err)
	assert.Equal(t, []aig.Latch{{Signal: aig.Signal{Lit: 4}, Next: 10, Reset: 1}, {Signal: aig.Signal{Lit: 6, Name: "x y"}, Next: 9, Reset: 6}}, c.Latches)
	assert.Equal(t, []aig.Justice{{Lits: []aig.Lit{4, 7}, Name: "live"}}, c.Justice)
	assert.Contains(t, string(c.Binary()), "aig 5 1 2 1 2 1 1 1 1\n10 1\n9 6\n8\n11\n3\n2\n4\n7\n2\n\x04\x02\x02\x01i0 in\n")
	again, err := aig.Parse(t.Context(), "c", string(c.Binary()))
	require.NoError(t, err)
	assert.Equal(t, everything, string(again.Text()))
}

func TestDamageIsRefusedWithItsPlace(t *testing.T) {
	for text, want := range map[string]string{
		"aag 1 1 0\n":                            "c:1: the header takes 5 to 9 numbers",
		"aag 1 2 0 0 0\n2\n4\n":                  "c:1: the header gives 1 variables",
		"aag 2 2 0 0 0\n2\n2\n":                  "c:3: the literal 2 is already defined in line 2",
		"aag 1 1 0 0 0\n3\n":                     "c:2: only an even literal",
		"aag 2 1 0 1 0\n2\n5\n":                  "c:3: the literal 5 is no input",
		"aag 1 1 0 1 0\n2\n7\n":                  "c:3: the literal 7 is beyond",
		"aag 2 0 1 0 0\n2 2 4\n":                 "c:2: a latch resets",
		"aag 2 0 0 0 2\n2 4 1\n4 3 1\n":          "c:3: the gate 4 depends on itself",
		"aag 1 0 0 0 1\n2 2 1\n":                 "c:2: the gate 2 depends on itself",
		"aag 2 1 0 0 1\n2\n4 2 x\n":              "c:3: expected a number",
		"aag 2 1 0 0 1\n2\n4 2 1":                "c:3: the line of a gate has no end",
		"aag 1 1 0 0 0\n2\ni0 controllab":        "c:3: the line of a symbol has no end",
		"aag 1 1 0 0 0\n2\ni1 other\n":           "c:3: there is no i1",
		"aag 2 1 0 0 0\n2\n4 2 2\n":              "c:3: expected a symbol",
		"aig 2 1 0 0 1\n\x81\x80":                "c:2: the file ends at byte 16, in gate 1",
		"aig 2 1 0 0 1\n\x05\x00":                "c:2: at byte 14, gate 1 reads",
		"aag 1 1 0 0 0 0 0 1\n2\n999999999\n2\n": "c:5: the file ends where a literal of a justice property",
	} {
		_, err := aig.Parse(t.Context(), "c", text)
		require.ErrorContains(t, err, want, text)
	}
}

func TestAHeaderThatPromisesTooMuchAllocatesNothing(t *testing.T) {
	for _, text := range []string{"aig 900000000 900000000 0 0 0\n", "aag 900000000 0 0 0 900000000\n", "aig 0 0 0 900000000 0\n"} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := aig.Parse(t.Context(), "c", text)
		runtime.ReadMemStats(&after)
		require.ErrorContains(t, err, "c:1: the header promises")
		assert.Less(t, after.TotalAlloc-before.TotalAlloc, uint64(1<<16))
	}
}

func TestNoCutFileLosesADefinition(t *testing.T) {
	testkit.Check(t, 30, func(t *rapid.T) {
		c := testkit.RandomCircuit(t)
		for _, text := range [][]byte{c.Text(), c.Binary()} {
			whole, err := aig.Parse(t.Context(), "c", string(text))
			require.NoError(t, err)
			for end := range text {
				if cut, err := aig.Parse(t.Context(), "c", string(text[:end])); err == nil {
					require.Equal(t, whole.Gates, cut.Gates)
					require.Equal(t, whole.Outputs, cut.Outputs)
				}
			}
		}
	})
}

func FuzzParse(f *testing.F) {
	c, err := aig.Parse(f.Context(), "c", everything)
	require.NoError(f, err)
	f.Add(c.Text())
	f.Add(c.Binary())
	f.Fuzz(func(t *testing.T, text []byte) {
		c, err := aig.Parse(t.Context(), "c", string(text))
		if err != nil {
			require.ErrorAs(t, err, new(*domain.InputError))
			return
		}
		again, err := aig.Parse(t.Context(), "c", string(c.Text()))
		require.NoError(t, err)
		require.Equal(t, c.Gates, again.Gates)
		require.Equal(t, c.Latches, again.Latches)
	})
}
