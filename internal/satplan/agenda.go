package satplan

// An agenda is a heap of variables, with the one most involved in recent
// conflicts on top. It holds at least those that are open.
type agenda struct {
	heap      []int32
	place     []int32 // by variable; -1 if it is not in the heap
	activity  []float64
	increment float64
}

func (a *agenda) grow() {
	a.place, a.activity = append(a.place, -1), append(a.activity, 0)
	a.add(int32(len(a.place) - 1))
}

func (a *agenda) add(v int32) {
	if a.place[v] < 0 {
		a.heap = append(a.heap, v)
		a.raise(v, int32(len(a.heap)-1))
	}
}

func (a *agenda) bump(v int32) {
	const ceiling = 1e100
	a.activity[v] += a.increment
	if a.activity[v] > ceiling {
		for u := range a.activity {
			a.activity[u] /= ceiling
		}
		a.increment /= ceiling
	}
	if a.place[v] >= 0 {
		a.raise(v, a.place[v])
	}
}

// next removes and returns the most active variable that has no value.
func (a *agenda) next(value []int8) (int32, bool) {
	for len(a.heap) > 0 {
		top, last := a.heap[0], a.heap[len(a.heap)-1]
		a.heap, a.place[top] = a.heap[:len(a.heap)-1], -1
		if len(a.heap) > 0 {
			a.sink(last)
		}
		if value[2*top] == 0 {
			return top, true
		}
	}
	return 0, false
}

func (a *agenda) put(v, at int32) { a.heap[at], a.place[v] = v, at }

func (a *agenda) raise(v, at int32) {
	for at > 0 && a.activity[a.heap[(at-1)/2]] < a.activity[v] {
		a.put(a.heap[(at-1)/2], at)
		at = (at - 1) / 2
	}
	a.put(v, at)
}

// sink places v in a heap whose root is vacant.
func (a *agenda) sink(v int32) {
	at := int32(0)
	for child := int32(1); int(child) < len(a.heap); child = 2*at + 1 {
		if int(child+1) < len(a.heap) && a.activity[a.heap[child+1]] > a.activity[a.heap[child]] {
			child++
		}
		if a.activity[a.heap[child]] <= a.activity[v] {
			break
		}
		a.put(a.heap[child], at)
		at = child
	}
	a.put(v, at)
}
