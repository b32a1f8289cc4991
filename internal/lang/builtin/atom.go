package builtin

import (
	"strings"
	"unicode/utf8"

	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// MaxAtomBytes bounds the atoms that built-ins make, since a few dozen
// doublings would otherwise fill any memory.
const MaxAtomBytes = 1 << 22

func atomTooLong(context ast.Symbol) error {
	return raise(ast.New("resource_error", ast.Atom("atom_length")), context)
}

// text returns the characters of an atom or a number.
func text[T comparable](s Store[T], t T, context ast.Symbol) (string, error) {
	t = s.Deref(t)
	switch kind := s.Kind(t); {
	case kind == Atom:
		return s.Symbol(t).Name, nil
	case kind.isNumber():
		return numeral(s.Number(t)), nil
	}
	return "", want(s, t, "atom", context)
}

// optionalText is [text] for an argument that may be unbound.
func optionalText[T comparable](s Store[T], t T, context ast.Symbol) (name string, known bool, err error) {
	if s.Kind(s.Deref(t)) == Variable {
		return "", false, nil
	}
	name, err = text(s, t, context)
	return name, true, err
}

func atomLength[T comparable](s Store[T], args []T) (bool, error) {
	name, err := text(s, args[0], ast.Symbol{Name: "atom_length", Arity: 2})
	return err == nil && s.Unify(args[1], newInt(s, utf8.RuneCountInString(name))), err
}

// mappedAtom returns upcase_atom/2 or downcase_atom/2.
func mappedAtom[T comparable](context ast.Symbol, change func(string) string) run[T] {
	return func(s Store[T], args []T) (bool, error) {
		name, err := text(s, args[0], context)
		return err == nil && s.Unify(args[1], newAtom(s, change(name))), err
	}
}

// atomConcat is atom_concat/3. The cursor is the byte at which the whole is split.
func atomConcat[T comparable](s Store[T], args []T, at *Cursor) (ok, more bool, err error) {
	context := ast.Symbol{Name: "atom_concat", Arity: 3}
	front, hasFront, err := optionalText(s, args[0], context)
	if err != nil {
		return false, false, err
	}
	back, hasBack, err := optionalText(s, args[1], context)
	if err != nil {
		return false, false, err
	}
	if hasFront && hasBack {
		if len(front)+len(back) > MaxAtomBytes {
			return false, false, atomTooLong(context)
		}
		return s.Unify(args[2], newAtom(s, front+back)), false, nil
	}
	whole, err := text(s, args[2], context)
	switch {
	case err != nil:
		return false, false, err
	case hasFront:
		rest, fits := strings.CutPrefix(whole, front)
		return fits && s.Unify(args[1], newAtom(s, rest)), false, nil
	case hasBack:
		rest, fits := strings.CutSuffix(whole, back)
		return fits && s.Unify(args[0], newAtom(s, rest)), false, nil
	}
	split := int(at[0])
	at[0] = int64(skipCharacters(whole, split, 1))
	return s.Unify(args[0], newAtom(s, whole[:split])) && s.Unify(args[1], newAtom(s, whole[split:])), split < len(whole), nil
}

// skipCharacters returns the offset so many characters after another, or the end of the text.
func skipCharacters(text string, offset, characters int) int {
	for ; characters > 0 && offset < len(text); characters-- {
		_, size := utf8.DecodeRuneInString(text[offset:])
		offset += size
	}
	return offset
}

// atomicListConcat is atomic_list_concat/2 and /3. It splits if some part is unbound.
func atomicListConcat[T comparable](s Store[T], args []T) (ok bool, err error) {
	context := ast.Symbol{Name: "atomic_list_concat", Arity: len(args)}
	whole := args[len(args)-1]
	separator := ""
	if len(args) == 3 {
		separator, err = text(s, args[1], context)
		if err != nil {
			return false, err
		}
	}
	joined, complete, err := join(s, args[0], separator, context)
	switch {
	case err != nil || complete:
		return err == nil && s.Unify(whole, newAtom(s, joined)), err
	case len(args) == 2 || s.Kind(s.Deref(whole)) == Variable:
		return false, Instantiation(context)
	case separator == "":
		return false, domainError("non_empty_atom", ast.Atom(""), context)
	}
	joined, err = text(s, whole, context)
	if err == nil {
		err = charge(s, listArguments*strings.Count(joined, separator))
	}
	if err != nil {
		return false, err
	}
	var parts []T
	for part := range strings.SplitSeq(joined, separator) {
		parts = append(parts, newAtom(s, part))
	}
	return unifyList(s, args[0], parts)
}

// join returns the texts of a list with separator between them, unless some part is unbound.
func join[T comparable](s Store[T], list T, separator string, context ast.Symbol) (joined string, complete bool, err error) {
	if _, rest := skip(s, list); s.Kind(rest) == Variable {
		return "", false, nil
	}
	parts, err := listItems(s, list, context)
	var out strings.Builder
	for i, part := range parts {
		switch s.Kind(part) {
		case Variable:
			return "", false, nil
		case Compound:
			return "", false, TypeError("text", s.Export(part), context)
		}
		if i > 0 {
			out.WriteString(separator)
		}
		name, _ := text(s, part, context) // it is atomic
		out.WriteString(name)
		if out.Len() > MaxAtomBytes {
			return "", false, atomTooLong(context)
		}
	}
	return out.String(), true, err
}
