package fond

// A heap gives out values by least key. It stands in the innermost loops, where
// the calls through an interface that container/heap makes would dominate.
type heap[T any] []keyed[T]

type keyed[T any] struct {
	key   uint64
	value T
}

func (h *heap[T]) push(key uint64, value T) {
	items := append(*h, keyed[T]{})
	i := len(items) - 1
	for ; i > 0 && key < items[(i-1)/2].key; i = (i - 1) / 2 {
		items[i] = items[(i-1)/2]
	}
	items[i], *h = keyed[T]{key, value}, items
}

func (h *heap[T]) pop() T {
	items, n := *h, len(*h)-1
	least, last := items[0].value, items[n]
	i := 0
	for child := 1; child < n; i, child = child, 2*child+1 {
		if child+1 < n && items[child+1].key < items[child].key {
			child++
		}
		if last.key <= items[child].key {
			break
		}
		items[i] = items[child]
	}
	items[i], *h = last, items[:n]
	return least
}
