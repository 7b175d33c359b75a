package space

import (
	"context"
	"math"

	"github.com/holdfast-mc/holdfast/internal/limit"
)

// A Digraph is a directed graph whose arcs are numbered by their tails: those
// of vertex v run from First[v] up to First[v+1].
type Digraph struct {
	First []uint32
	Heads []ID
}

// Len returns the number of vertices.
func (d Digraph) Len() int { return len(d.First) - 1 }

// Components partitions the vertices of a digraph into strongly connected sets.
// No arc leads from a component to one with a greater number.
type Components struct {
	Of    []uint32 // by vertex
	Count int
}

// Components finds the components under the arcs that are marked, or under all
// if arcs is nil. It is the path-based algorithm, without recursion.
func (d Digraph) Components(ctx context.Context, arcs []bool) (Components, error) {
	// A vertex has place 0 before it is found, its height on the stack while it is
	// there, and then the complement of its component.
	place, err := Allocate[uint32](ctx, d.Len())
	if err != nil {
		return Components{}, err
	}
	type frame struct {
		vertex ID
		arc    uint32
	}
	var (
		path   []frame
		stack  []ID
		bases  []uint32 // the heights at which the open components begin
		count  uint32
		ticker = limit.NewTicker(ctx)
	)
	push := func(v ID) {
		stack, path = append(stack, v), append(path, frame{v, d.First[v]})
		place[v] = uint32(len(stack))
		bases = append(bases, place[v])
	}
	for root := range ID(d.Len()) {
		if place[root] == 0 {
			push(root)
		}
		for len(path) > 0 {
			if err := ticker.Tick(); err != nil {
				return Components{}, err
			}
			top := &path[len(path)-1]
			if arc := top.arc; arc < d.First[top.vertex+1] {
				top.arc++
				switch head := d.Heads[arc]; {
				case arcs != nil && !arcs[arc]:
				case place[head] == 0:
					push(head)
				default:
					for place[head] < bases[len(bases)-1] {
						bases = bases[:len(bases)-1]
					}
				}
				continue
			}
			path = path[:len(path)-1]
			if base := bases[len(bases)-1]; base == place[top.vertex] {
				for _, v := range stack[base-1:] {
					place[v] = math.MaxUint32 - count
				}
				stack, bases, count = stack[:base-1], bases[:len(bases)-1], count+1
			}
		}
	}
	for v := range place {
		place[v] = math.MaxUint32 - place[v]
	}
	return Components{Of: place, Count: int(count)}, nil
}
