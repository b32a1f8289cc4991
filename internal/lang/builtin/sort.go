package builtin

import (
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// pairFunctor joins a key to its value.
const pairFunctor = "-"

// A sorting says how to sort. Items with equal keys keep their order.
type sorting struct {
	// path leads from an item to its key, by argument numbers from 1.
	path []int
	// pairs says that each item must be Key-Value.
	pairs bool
	// unique keeps only the first of the items with equal keys.
	descending, unique bool
}

// sorter returns sort/2, sort/4, msort/2 or keysort/2.
func sorter[T comparable](context ast.Symbol) run[T] {
	if context.Arity == 4 {
		return func(s Store[T], args []T) (bool, error) {
			how, err := readSorting(s, s.Deref(args[0]), s.Deref(args[1]), context)
			if err != nil {
				return false, err
			}
			return sortList(s, args[2], args[3], how, context)
		}
	}
	how := sorting{unique: context.Name == "sort"}
	if context.Name == "keysort" {
		how = sorting{path: []int{1}, pairs: true}
	}
	return func(s Store[T], args []T) (bool, error) { return sortList(s, args[0], args[1], how, context) }
}

// readSorting reads the first two arguments of sort/4.
func readSorting[T comparable](s Store[T], key, order T, context ast.Symbol) (how sorting, err error) {
	steps := []T{key}
	if s.Kind(key) == Compound {
		steps, err = listItems(s, key, context)
		if err != nil {
			return how, err
		}
	}
	for _, step := range steps {
		if err := want(s, step, "integer", context); err != nil {
			return how, err
		}
		switch n := s.Number(step).Float64(); {
		case n >= 1:
			how.path = append(how.path, int(min(n, maxCount)))
		case n < 0 || step != key:
			return how, domainError("not_less_than_one", s.Export(step), context)
		}
	}
	if err := want(s, order, "atom", context); err != nil {
		return how, err
	}
	switch s.Symbol(order).Name {
	case "@<", "<":
		how.unique = true
	case "@=<", "=<":
	case "@>", ">":
		how.unique = true
		how.descending = true
	case "@>=", ">=":
		how.descending = true
	default:
		return how, domainError("order", s.Export(order), context)
	}
	return how, nil
}

func sortList[T comparable](s Store[T], list, sorted T, how sorting, context ast.Symbol) (bool, error) {
	items, err := listItems(s, list, context)
	if err == nil {
		err = charge(s, (listArguments+2)*len(items))
	}
	if err != nil {
		return false, err
	}
	// Most lists are short enough to be sorted on the stack.
	var small [48]keyed[T]
	room := small[:]
	if needed := len(items) + len(items)/2; needed > len(room) {
		room = make([]keyed[T], needed)
	}
	entries := room[:len(items)]
	for i, item := range items {
		key, err := keyOf(s, item, how, context)
		if err != nil {
			return false, err
		}
		entries[i] = keyed[T]{key, item}
	}
	merge := merger[T]{store: s, order: comparer(s), direction: 1}
	if how.descending {
		merge.direction = -1
	}
	if err := merge.sort(entries, room[len(items):]); err != nil {
		return false, err
	}
	items = items[:0]
	for i, entry := range entries {
		if !how.unique || i == 0 || merge.order(entries[i-1].key, entry.key) != 0 {
			items = append(items, entry.item)
		}
	}
	return unifyList(s, sorted, items)
}

type keyed[T comparable] struct{ key, item T }

// A merger is a merge sort. It is stable, compares less often than a quicksort,
// and can be stopped by a limit.
type merger[T comparable] struct {
	store     Store[T]
	order     func(a, b T) int
	direction int
}

// sort needs spare room for half of the entries.
func (m *merger[T]) sort(entries, spare []keyed[T]) error {
	const few, many = 6, 1 << 12
	if len(entries) <= few {
		for i := 1; i < len(entries); i++ {
			for j := i; j > 0 && m.direction*m.order(entries[j-1].key, entries[j].key) > 0; j-- {
				entries[j-1], entries[j] = entries[j], entries[j-1]
			}
		}
		return nil
	}
	half := len(entries) / 2
	err := m.sort(entries[:half], spare)
	if err == nil {
		err = m.sort(entries[half:], spare)
	}
	if err == nil && len(entries) >= many {
		err = charge(m.store, many)
	}
	if err != nil || m.direction*m.order(entries[half-1].key, entries[half].key) <= 0 {
		return err
	}
	left := spare[:copy(spare, entries[:half])]
	for to, right := 0, half; len(left) > 0; to++ {
		if right < len(entries) && m.direction*m.order(left[0].key, entries[right].key) > 0 {
			entries[to] = entries[right]
			right++
		} else {
			entries[to] = left[0]
			left = left[1:]
		}
	}
	return nil
}

func keyOf[T comparable](s Store[T], item T, how sorting, context ast.Symbol) (key T, err error) {
	if how.pairs && s.Kind(item) != Variable && !isCompound(s, item, pairFunctor, 2) {
		return key, TypeError("pair", s.Export(item), context)
	}
	key = item
	for _, step := range how.path {
		if s.Kind(key) != Compound {
			return key, want(s, key, "compound", context)
		}
		if step > s.Symbol(key).Arity {
			return key, raise(ast.New("existence_error", ast.Atom("argument"), ast.Int(step), s.Export(key)), context)
		}
		key = s.Deref(s.Arg(key, step-1))
	}
	return key, nil
}
