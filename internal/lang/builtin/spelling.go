package builtin

import (
	"strings"
	"unicode/utf8"

	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A spelling is a way to write a character as a term.
type spelling uint8

const (
	asCodes spelling = iota
	// asChars writes an atom of one character.
	asChars
)

func newCharacter[T comparable](s Store[T], r rune, as spelling) T {
	if as == asCodes {
		return newInt(s, int(r))
	}
	return newAtom(s, string(r))
}

// character reads a dereferenced term as a character in either spelling.
func character[T comparable](s Store[T], t T) (r rune, as spelling, ok bool) {
	switch s.Kind(t) {
	case Integer:
		code, small := s.Number(t).Int64()
		return rune(code), asCodes, small && code == int64(rune(code)) && utf8.ValidRune(rune(code))
	case Atom:
		name := s.Symbol(t).Name
		r, size := utf8.DecodeRuneInString(name)
		return r, asChars, size > 0 && size == len(name)
	}
	return 0, asCodes, false
}

func notACharacter[T comparable](s Store[T], t T, as spelling, context ast.Symbol) error {
	switch {
	case s.Kind(t) == Variable:
		return Instantiation(context)
	case as == asChars:
		return TypeError("character", s.Export(t), context)
	}
	return TypeError("character_code", s.Export(t), context)
}

// unifySpelt unifies t with the list of the characters of a text.
func unifySpelt[T comparable](s Store[T], t T, text string, as spelling) (bool, error) {
	length := utf8.RuneCountInString(text)
	if err := charge(s, (listArguments+1)*length); err != nil {
		return false, err
	}
	items := scratch(s, length)[:0]
	for _, r := range text {
		items = append(items, newCharacter(s, r, as))
	}
	return unifyList(s, t, items)
}

// spelt returns the text of a list of characters, which are all spelt as the first is.
func spelt[T comparable](s Store[T], list T, context ast.Symbol) (string, error) {
	items, err := listItems(s, list, context)
	var out strings.Builder
	out.Grow(len(items))
	expected := asCodes
	for i, item := range items {
		r, as, ok := character(s, item)
		if ok && i == 0 {
			expected = as
		}
		if !ok || as != expected {
			return "", notACharacter(s, item, expected, context)
		}
		out.WriteRune(r)
	}
	return out.String(), err
}

// atomText returns atom_codes/2 or atom_chars/2.
func atomText[T comparable](context ast.Symbol, as spelling) run[T] {
	return func(s Store[T], args []T) (bool, error) {
		name, known, err := optionalText(s, args[0], context)
		if err != nil {
			return false, err
		}
		if known {
			return unifySpelt(s, args[1], name, as)
		}
		name, err = spelt(s, args[1], context)
		return err == nil && s.Unify(args[0], newAtom(s, name)), err
	}
}

// numberText returns number_codes/2 or number_chars/2.
func numberText[T comparable](context ast.Symbol, as spelling) run[T] {
	return func(s Store[T], args []T) (bool, error) {
		number := s.Deref(args[0])
		if err := wantOrUnbound(s, number, "number", context); err != nil {
			return false, err
		}
		if s.Kind(number) != Variable {
			return unifySpelt(s, args[1], numeral(s.Number(number)), as)
		}
		written, err := spelt(s, args[1], context)
		if err != nil {
			return false, err
		}
		n, isNumber := readNumber(strings.TrimLeft(written, " \t\n\v\f\r"))
		if !isNumber {
			return false, raise(ast.New("syntax_error", ast.Atom("illegal_number")), context)
		}
		return s.Unify(number, s.NewNumber(n)), nil
	}
}

// nameText is name/2.
func nameText[T comparable](s Store[T], args []T) (bool, error) {
	context := ast.Symbol{Name: "name", Arity: 2}
	atomic := s.Deref(args[0])
	if err := wantOrUnbound(s, atomic, "atomic", context); err != nil {
		return false, err
	}
	if name, known, _ := optionalText(s, atomic, context); known {
		return unifySpelt(s, args[1], name, asCodes)
	}
	name, err := spelt(s, args[1], context)
	if err != nil {
		return false, err
	}
	if n, isNumber := readNumber(name); isNumber {
		return s.Unify(atomic, s.NewNumber(n)), nil
	}
	return s.Unify(atomic, newAtom(s, name)), nil
}

func atomNumber[T comparable](s Store[T], args []T) (bool, error) {
	context := ast.Symbol{Name: "atom_number", Arity: 2}
	atom := s.Deref(args[0])
	number := s.Deref(args[1])
	switch s.Kind(atom) {
	case Atom:
		n, isNumber := readNumber(s.Symbol(atom).Name)
		return isNumber && s.Unify(number, s.NewNumber(n)), nil
	case Variable:
		err := want(s, number, "number", context)
		return err == nil && s.Unify(atom, newAtom(s, numeral(s.Number(number)))), err
	}
	return false, want(s, atom, "atom", context)
}

func charCode[T comparable](s Store[T], args []T) (bool, error) {
	context := ast.Symbol{Name: "char_code", Arity: 2}
	char := s.Deref(args[0])
	code := s.Deref(args[1])
	if err := wantOrUnbound(s, code, "integer", context); err != nil {
		return false, err
	}
	given, wanted := char, asChars
	if s.Kind(char) == Variable {
		given, wanted = code, asCodes
	}
	r, as, ok := character(s, given)
	if !ok || as != wanted {
		return false, notACharacter(s, given, wanted, context)
	}
	if as == asChars {
		return s.Unify(code, newCharacter(s, r, asCodes)), nil
	}
	return s.Unify(char, newCharacter(s, r, asChars)), nil
}
