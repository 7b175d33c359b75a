package rules

import (
	"regexp"
	"strconv"

	"github.com/holdfast-mc/holdfast/domain"
)

// A Range is the integers from First to Last, over which an index or a variable of a rule runs.
type Range struct{ First, Last int }

var subscript = regexp.MustCompile(`\[(-?[0-9]{1,9})\]`)

// SplitIndices takes the name of an element apart: cell[2].next[0] is cell[].next[] at 2 and 0.
func SplitIndices(name string) (array string, indices []int) {
	array = subscript.ReplaceAllStringFunc(name, func(bracketed string) string {
		index, _ := strconv.Atoi(bracketed[1 : len(bracketed)-1])
		indices = append(indices, index)
		return "[]"
	})
	return array, indices
}

// Arrays returns the range of each index of each array among the variables and definitions of
// a domain. An array is named as by [SplitIndices].
func Arrays(d *domain.Domain) map[string][]Range {
	arrays := make(map[string][]Range)
	add := func(name string) {
		array, indices := SplitIndices(name)
		for i, index := range indices {
			if i == len(arrays[array]) {
				arrays[array] = append(arrays[array], Range{index, index})
			}
			r := &arrays[array][i]
			r.First, r.Last = min(r.First, index), max(r.Last, index)
		}
	}
	for _, vars := range [][]*domain.Var{d.Fluents, d.Inputs} {
		for _, v := range vars {
			add(v.Name)
		}
	}
	for _, definition := range d.Definitions {
		add(definition.Name)
	}
	return arrays
}
