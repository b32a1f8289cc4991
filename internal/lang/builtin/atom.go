package builtin

import (
	"strings"
	"unicode/utf8"

	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// MaxAtomBytes bounds the atoms that atom_concat/3 builds, since a few dozen
// doublings would otherwise fill any memory.
const MaxAtomBytes = 1 << 22

// text returns the characters of an atom or a number.
func text[T comparable](s Store[T], t T, context ast.Symbol) (string, error) {
	if s.Kind(t).isNumber() {
		return ast.Format(s.Number(t).Term()), nil
	}
	if err := want(s, t, "atom", context); err != nil {
		return "", err
	}
	return s.Symbol(t).Name, nil
}

func atomLength[T comparable](s Store[T], args []T) (bool, error) {
	name, err := text(s, s.Deref(args[0]), ast.Symbol{Name: "atom_length", Arity: 2})
	return err == nil && s.Unify(args[1], newInt(s, utf8.RuneCountInString(name))), err
}

func atomConcat[T comparable](s Store[T], args []T) ([][]T, error) {
	context := ast.Symbol{Name: "atom_concat", Arity: 3}
	atom := func(name string) T { return s.NewTerm(name, nil) }
	var known [2]bool
	var parts [2]string
	for i := range parts {
		part := s.Deref(args[i])
		known[i] = s.Kind(part) != Variable
		if known[i] {
			var err error
			parts[i], err = text(s, part, context)
			if err != nil {
				return nil, err
			}
		}
	}
	if known[0] && known[1] {
		if len(parts[0])+len(parts[1]) > MaxAtomBytes {
			return nil, raise(ast.New("resource_error", ast.Atom("atom_length")), context)
		}
		return [][]T{{args[0], args[1], atom(parts[0] + parts[1])}}, nil
	}
	whole, err := text(s, s.Deref(args[2]), context)
	if err != nil {
		return nil, err
	}
	var splits [][]T
	switch {
	case known[0]:
		if rest, ok := strings.CutPrefix(whole, parts[0]); ok {
			splits = [][]T{{args[0], atom(rest), args[2]}}
		}
	case known[1]:
		if rest, ok := strings.CutSuffix(whole, parts[1]); ok {
			splits = [][]T{{atom(rest), args[1], args[2]}}
		}
	default:
		for i := range whole + "." { // each boundary between characters, and both ends
			splits = append(splits, []T{atom(whole[:i]), atom(whole[i:]), args[2]})
		}
	}
	return splits, nil
}
