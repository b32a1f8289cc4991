package builtin

import (
	"math/big"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/fuzzpe/fuzzpe/internal/lang/arith"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// The built-ins of this file serve the library of package library. Their names
// start with "$", so as to take no name from programs.

// codesOf is '$codes'(+Atomic, ?Codes).
func codesOf[T comparable](s Store[T], args []T) (bool, error) {
	name, err := text(s, s.Deref(args[0]), ast.Symbol{Name: "atom_codes", Arity: 2})
	list := s.NewTerm(string(ast.Nil), nil)
	for _, r := range slices.Backward([]rune(name)) {
		list = s.NewTerm(ast.Cons, []T{newInt(s, int(r)), list})
	}
	return err == nil && s.Unify(args[1], list), err
}

// atomOf is '$atom'(+Codes, ?Atom).
func atomOf[T comparable](s Store[T], args []T) (bool, error) {
	name, err := spelt(s, args[0], ast.Symbol{Name: "atom_codes", Arity: 2})
	return err == nil && s.Unify(args[1], s.NewTerm(name, nil)), err
}

// numberOf is '$number'(+Codes, ?Number). It fails unless they spell a decimal number.
func numberOf[T comparable](s Store[T], args []T) (bool, error) {
	numeral, err := spelt(s, args[0], ast.Symbol{Name: "number_codes", Arity: 2})
	const longest = arith.MaxIntegerBits / 4 // a digit is less than four bits
	digits := strings.TrimLeft(numeral, "+-")
	if err != nil || len(numeral) > longest || strings.Trim(digits, "0123456789.eE+-") != "" || strings.Trim(digits, ".") != digits {
		return false, err
	}
	if n, ok := new(big.Int).SetString(numeral, 10); ok {
		return s.Unify(args[1], s.NewNumber(arith.Big(n))), nil
	}
	f, malformed := strconv.ParseFloat(numeral, 64)
	return malformed == nil && s.Unify(args[1], s.NewNumber(arith.Float(f))), nil
}

// spelt returns the text of a list of character codes.
func spelt[T comparable](s Store[T], list T, context ast.Symbol) (string, error) {
	codes, err := listItems(s, list, context)
	var out strings.Builder
	for _, item := range codes {
		item = s.Deref(item)
		if err := want(s, item, "integer", context); err != nil {
			return "", err
		}
		code, small := s.Number(item).Int64()
		if !small || code != int64(rune(code)) || !utf8.ValidRune(rune(code)) {
			return "", TypeError("character_code", s.Export(item), context)
		}
		out.WriteRune(rune(code))
	}
	return out.String(), err
}
