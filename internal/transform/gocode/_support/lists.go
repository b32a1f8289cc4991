package support

// A list is an immutable linked list. The empty list is nil.
type list[T any] struct {
	head T
	tail *list[T]
}

func listOf[T any](items ...T) *list[T] {
	if len(items) == 0 {
		return nil
	}
	cells := make([]list[T], len(items))
	for i, item := range items {
		cells[i].head = item
		if i > 0 {
			cells[i-1].tail = &cells[i]
		}
	}
	return &cells[0]
}

func (l *list[T]) slice() []T {
	items := []T{}
	for ; l != nil; l = l.tail {
		items = append(items, l.head)
	}
	return items
}

func lengthOf[T any](l *list[T]) (n int64) {
	for ; l != nil; l = l.tail {
		n++
	}
	return n
}

// A listBuilder makes a list from its first item to its last.
type listBuilder[T any] struct {
	first, last *list[T]
	// cells are allocated several at a time, more as the list grows.
	cells []list[T]
	used  int
}

func (b *listBuilder[T]) add(item T) {
	if b.used == len(b.cells) {
		b.cells, b.used = make([]list[T], min(2*b.used+1, 31)), 0
	}
	b.used++
	b.reuse(&b.cells[b.used-1], item)
}

// reuse adds an item in a cell that nothing else refers to.
func (b *listBuilder[T]) reuse(cell *list[T], item T) {
	cell.head = item
	if b.last == nil {
		b.first = cell
	} else {
		b.last.tail = cell
	}
	b.last = cell
}

// finish returns the items so far, followed by those of rest.
func (b *listBuilder[T]) finish(rest *list[T]) *list[T] {
	if b.last == nil {
		return rest
	}
	b.last.tail = rest
	return b.first
}

// appendLists copies the cells of front, and shares those of rest.
func appendLists[T any](front, rest *list[T]) *list[T] {
	var copied listBuilder[T]
	for ; front != nil; front = front.tail {
		copied.add(front.head)
	}
	return copied.finish(rest)
}

func reversed[T any](l *list[T]) (result *list[T]) {
	for ; l != nil; l = l.tail {
		result = &list[T]{l.head, result}
	}
	return result
}

func mapList[From, To any](l *list[From], convert func(From) To) *list[To] {
	var converted listBuilder[To]
	for ; l != nil; l = l.tail {
		converted.add(convert(l.head))
	}
	return converted.finish(nil)
}

func mapSlice[From, To any](items []From, convert func(From) To) []To {
	converted := make([]To, len(items))
	for i, item := range items {
		converted[i] = convert(item)
	}
	return converted
}

func equalLists[T comparable](a, b *list[T]) bool {
	for a != nil && b != nil && a.head == b.head {
		a, b = a.tail, b.tail
	}
	return a == nil && b == nil
}
