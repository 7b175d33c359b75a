package reactive

import (
	"slices"

	"github.com/holdfast-mc/holdfast/bdd"
	"github.com/holdfast-mc/holdfast/internal/reactive"
)

// graph lists at most so many of the reached classes, with the edges between them.
func (r *runs) graph(listed int, levels []bdd.BDD) (nodes []reactive.Node, edges []reactive.Edge) {
	points := r.nearest(listed)
	numbers := map[bdd.ID]int{}
	for i, point := range points {
		numbers[point.ID()] = i
		nodes = append(nodes, reactive.Node{Class: r.class(point), Depth: slices.IndexFunc(r.layers, point.Intersects), Level: levelOf(point, levels)})
	}
	all := r.Manager.OrAll(points...)
	for from, point := range points {
		r.Report("listing", from)
		drawn := map[[2]int]bool{}
		for _, o := range r.options {
			if !point.Intersects(o.from) {
				continue
			}
			only := *r
			only.options = []option{o}
			for next := range r.space.each(only.image(point).And(all)) {
				if to := numbers[next.ID()]; !drawn[[2]int{to, o.target}] {
					drawn[[2]int{to, o.target}] = true
					plan, _ := r.toward(r.space, next, false).follow(point, o.plans)
					edges = append(edges, reactive.Edge{From: from, To: to, Target: o.target, Plan: plan})
				}
			}
		}
	}
	return nodes, edges
}

// nearest returns the first so many reached points, by depth.
func (r *runs) nearest(n int) []bdd.BDD {
	var points []bdd.BDD
	for _, layer := range r.layers {
		for point := range r.space.each(layer) {
			if len(points) == n {
				return points
			}
			points = append(points, point)
		}
	}
	return points
}
