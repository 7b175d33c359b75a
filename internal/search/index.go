package search

// A cubeIndex finds the cubes that cover a state. Each cube that did not cover
// the last state watches a fact that was false there, so a query looks only at
// those whose fact has become true. A cube may gain facts while it is indexed.
type cubeIndex struct {
	cubes    []cube // a removed one has no state
	last     bitset
	watchers [][]int32 // by fact
	covering []int32   // the cubes that watch nothing
}

func newCubeIndex(t *task) *cubeIndex {
	return &cubeIndex{last: t.newMask(), watchers: make([][]int32, t.factCount())}
}

// add indexes a cube under the next number.
func (x *cubeIndex) add(c cube) {
	x.covering, x.cubes = append(x.covering, int32(len(x.cubes))), append(x.cubes, c)
}

func (x *cubeIndex) remove(id int32) { x.cubes[id] = cube{} }

// match returns, until the next call, the numbers of the cubes that cover s.
func (x *cubeIndex) match(s bitset) []int32 {
	suspects := x.covering
	for i, old := range x.last {
		for w := old ^ s[i]; w != 0; w &= w - 1 {
			a := lowest(i, w)
			woken := &x.watchers[factOf(a, s.has(a))]
			suspects, *woken = append(suspects, *woken...), (*woken)[:0]
		}
	}
	copy(x.last, s)
	x.covering = suspects[:0]
	for _, id := range suspects {
		c := &x.cubes[id]
		if f, conflicts := c.conflict(s); conflicts {
			x.watchers[f] = append(x.watchers[f], id)
		} else if c.state != nil {
			x.covering = append(x.covering, id)
		}
	}
	return x.covering
}
