package picture

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/holdfast-mc/holdfast/internal/report"
)

// An Overview stands in for a graph of too many states. It counts the states by their level
// and by what the policy does in them, and holds enough of them to step on from each count.
type Overview struct {
	Scale    string // what the levels measure
	Conducts []conduct
	Rows     []overviewRow
	Nodes    []overviewNode // stepping starts at the first
	Remarks  []string
}

// An overviewRow counts the states of one level or several, the farthest from the goal first.
type overviewRow struct {
	Levels, Fill string
	All          tally
	Cells        []tally // by conduct
}

// A tally counts some states, and names one of them.
type tally struct {
	Count int
	Node  int
	Share int // of the row, in percent
}

// An overviewNode is a node with the cell that counts it.
type overviewNode struct {
	Node
	Row     int `json:"row"`
	Conduct int `json:"conduct"` // -1 if the policy offers nothing
}

// otherConduct stands for all those that are too rare for a column.
var otherConduct = conduct{Action: "others"}

// conducts returns the columns, and that of each state or -1.
func (c *closure) conducts() (columns []conduct, columnOf []int) {
	all, counts := make([]conduct, len(c.states)), map[conduct]int{}
	for id := range c.states {
		all[id] = c.conductIn(id)
		counts[all[id]]++
	}
	delete(counts, conduct{})
	byName := func(a, b conduct) int { return cmp.Or(a.Rule-b.Rule, cmp.Compare(a.Action, b.Action)) }
	columns = slices.SortedFunc(maps.Keys(counts), func(a, b conduct) int { return cmp.Or(counts[b]-counts[a], byName(a, b)) })
	columns = columns[:min(len(columns), maxConducts)]
	slices.SortFunc(columns, byName)
	if len(counts) > len(columns) {
		columns = append(columns, otherConduct)
	}
	for _, how := range all {
		column := slices.Index(columns, how)
		if column < 0 && how != (conduct{}) {
			column = len(columns) - 1
		}
		columnOf = append(columnOf, column)
	}
	return columns, columnOf
}

// bands returns the rows without their counts, and that of each state. The states without a level come first, and the goal last.
func (c *closure) bands() (rows []overviewRow, rowOf []int) {
	top := 0
	for _, s := range c.states {
		top = max(top, s.level)
	}
	width := max(1, (top+maxLevelRows-1)/maxLevelRows)
	bandOf := func(s reached) int {
		switch {
		case s.goal:
			return 0
		case s.level == NoLevel:
			return top + 1
		}
		return (s.level + width - 1) / width
	}
	present := map[int]bool{}
	for _, s := range c.states {
		present[bandOf(s)] = true
	}
	bands := slices.Sorted(maps.Keys(present))
	slices.Reverse(bands)
	for _, band := range bands {
		lo, hi := (band-1)*width+1, min(band*width, top)
		row := overviewRow{Levels: strconv.Itoa(lo), Fill: shade(lo-1, top-1)}
		switch {
		case band == 0:
			row = overviewRow{Levels: "goal", Fill: goalFill}
		case band > top && c.knowsFailure():
			row = overviewRow{Levels: "fails", Fill: failFill}
		case band > top:
			row = overviewRow{Levels: "not known", Fill: plainFill}
		case lo < hi:
			row.Levels += "–" + strconv.Itoa(hi)
		}
		rows = append(rows, row)
	}
	for _, s := range c.states {
		rowOf = append(rowOf, slices.Index(bands, bandOf(s)))
	}
	return rows, rowOf
}

// overview counts all the states. The first few, such as those of a failing run, are sure to be kept for stepping.
func (c *closure) overview(first int, taken map[[2]int]bool) *Overview {
	conducts, columnOf := c.conducts()
	rows, rowOf := c.bands()
	kept := &selection{places: map[int]int{}}
	for id := range first {
		kept.add(id)
	}
	count := func(at *tally, id int) {
		if at.Count == 0 {
			at.Node = kept.add(id)
		}
		at.Count++
	}
	for i := range rows {
		rows[i].Cells = make([]tally, len(conducts))
	}
	for id := range c.states {
		count(&rows[rowOf[id]].All, id)
		if column := columnOf[id]; column >= 0 {
			count(&rows[rowOf[id]].Cells[column], id)
		}
	}
	for _, row := range rows {
		for i := range row.Cells {
			row.Cells[i].Share = 100 * row.Cells[i].Count / max(row.All.Count, 1)
		}
	}
	c.extend(kept)

	o := &Overview{Scale: c.scale(), Conducts: conducts, Rows: rows}
	for _, id := range kept.ids {
		o.Nodes = append(o.Nodes, overviewNode{c.node(id, kept, taken), rowOf[id], columnOf[id]})
	}
	o.Remarks = []string{fmt.Sprintf("The runs of the policy reach %s, too many to draw as a graph.", report.Plural(len(c.states), "state"))}
	if !c.whole {
		o.Remarks = []string{fmt.Sprintf("The runs are too many to follow. These are the first %d states that were met.", len(c.states))}
	}
	if len(o.Nodes) < len(c.states) {
		o.Remarks = append(o.Remarks, fmt.Sprintf("The page holds %d states to step through.", len(o.Nodes)))
	}
	return o
}

// A selection numbers the states that a picture holds.
type selection struct {
	ids    []int
	places map[int]int
}

func (s *selection) add(id int) int {
	if _, known := s.places[id]; !known {
		s.places[id] = len(s.ids)
		s.ids = append(s.ids, id)
	}
	return s.places[id]
}

// place returns the number of a state, or LeftOut.
func (s *selection) place(id int) int {
	if at, known := s.places[id]; known {
		return at
	}
	return LeftOut
}

// extend adds a way to the goal from each selected state, and then their successors with theirs, while there is room.
func (c *closure) extend(kept *selection) {
	descend := func(id int) {
		for len(kept.ids) < maxSteppable {
			kept.add(id)
			here := c.states[id]
			closer := slices.IndexFunc(here.out, func(t transition) bool {
				level := c.states[t.to].level
				return !t.environment && level != NoLevel && level < here.level
			})
			if closer < 0 || kept.place(here.out[closer].to) != LeftOut {
				return
			}
			id = here.out[closer].to
		}
	}
	for _, id := range slices.Clone(kept.ids) {
		descend(id)
	}
	for i := 0; i < len(kept.ids); i++ {
		out := c.states[kept.ids[i]].out
		for _, t := range out[:min(len(out), maxOutcomes)] {
			descend(t.to)
		}
	}
}
