package codegen

import "slices"

// A branch is taken if all its conditions hold. It leads to further branches, or else to a leaf.
type branch[Condition comparable, Leaf any] struct {
	conditions []Condition
	branches   []branch[Condition, Leaf]
	leaf       Leaf
}

// maxNesting bounds the depth of branches, which a reader and a compiler must follow.
const maxNesting = 8

// factor gathers each longest run of leaves that have conditions in common under one
// branch, which tests those once. The leaves keep their order.
func factor[Condition comparable, Leaf any](leaves []branch[Condition, Leaf], depth int) []branch[Condition, Leaf] {
	if depth == maxNesting {
		return leaves
	}
	var branches []branch[Condition, Leaf]
	for len(leaves) > 0 {
		common, length := leaves[0].conditions, 1
		for ; length < len(leaves); length++ {
			both, _ := partition(common, leaves[length].conditions)
			if len(both) == 0 {
				break
			}
			common = both
		}
		run := slices.Clone(leaves[:length])
		leaves = leaves[length:]
		if length == 1 {
			branches = append(branches, run[0])
			continue
		}
		for i := range run {
			_, run[i].conditions = partition(run[i].conditions, common)
		}
		branches = append(branches, branch[Condition, Leaf]{conditions: common, branches: factor(run, depth+1)})
	}
	return branches
}

// partition splits a list into what is among the others and what is not.
func partition[T comparable](list, others []T) (among, rest []T) {
	set := make(map[T]bool, len(others))
	for _, x := range others {
		set[x] = true
	}
	for _, x := range list {
		if set[x] {
			among = append(among, x)
		} else {
			rest = append(rest, x)
		}
	}
	return among, rest
}
