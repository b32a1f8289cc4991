package builtin

import "slices"

// acyclic is acyclic_term/1.
func acyclic[T comparable](s Store[T], args []T) (bool, error) {
	node := func(_ T, parts []bool) (bool, error) { return !slices.Contains(parts, false), nil }
	cycle := func(T) (bool, error) { return false, nil }
	return folder[T, bool]{node, cycle}.fold(s, args[0])
}
