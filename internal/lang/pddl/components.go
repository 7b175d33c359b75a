package pddl

import "slices"

// components returns the strongly connected components of a graph, each after
// those that it reaches. It is Tarjan's algorithm, on a stack of its own.
func components(edges [][]int) [][]int {
	type frame struct{ node, edge, height int }
	var (
		result [][]int
		open   []int
		path   []frame
		low    = make([]int, len(edges)) // 0 if unseen; otherwise a height in open, or closed
		closed = len(edges) + 1
	)
	enter := func(v int) {
		open = append(open, v)
		low[v], path = len(open), append(path, frame{node: v, height: len(open)})
	}
	for root := range edges {
		if low[root] == 0 {
			enter(root)
		}
		for len(path) > 0 {
			f := &path[len(path)-1]
			if f.edge < len(edges[f.node]) {
				if next := edges[f.node][f.edge]; low[next] == 0 {
					enter(next)
				} else {
					low[f.node] = min(low[f.node], low[next])
					f.edge++
				}
				continue
			}
			if low[f.node] == f.height {
				component := slices.Clone(open[f.height-1:])
				for _, v := range component {
					low[v] = closed
				}
				open, result = open[:f.height-1], append(result, component)
			}
			path = path[:len(path)-1]
		}
	}
	return result
}
