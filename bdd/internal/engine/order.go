package engine

// Order is the arrangement of the variables, with level 0 at the root.
type Order struct {
	VarAt   []Var
	LevelOf []uint32
	// Tied[v] holds if v must stay directly below the variable above it.
	Tied []bool
}

// Insert adds one variable for each of the ascending levels, just above the variable now there.
// A variable that lands inside a group joins it. Insert returns the new level of each old level,
// or nil if none moved.
func (o *Order) Insert(levels []int) (moved []uint32) {
	old := o.VarAt
	if len(levels) == 0 || levels[0] == len(old) {
		for range levels {
			o.appendNew(false)
		}
		return nil
	}
	moved = make([]uint32, len(old))
	o.VarAt = make([]Var, 0, len(old)+len(levels))
	for level := 0; level <= len(old); level++ {
		for ; len(levels) > 0 && levels[0] == level; levels = levels[1:] {
			o.appendNew(level < len(old) && o.Tied[old[level]])
		}
		if level < len(old) {
			moved[level] = uint32(len(o.VarAt))
			o.LevelOf[old[level]] = moved[level]
			o.VarAt = append(o.VarAt, old[level])
		}
	}
	return moved
}

func (o *Order) appendNew(tied bool) {
	v := Var(len(o.LevelOf))
	o.LevelOf = append(o.LevelOf, uint32(len(o.VarAt)))
	o.VarAt = append(o.VarAt, v)
	o.Tied = append(o.Tied, tied)
}

// Tie keeps the variables of n levels from the given one together.
func (o *Order) Tie(level, n int) {
	for _, v := range o.VarAt[level+1 : level+n] {
		o.Tied[v] = true
	}
}
