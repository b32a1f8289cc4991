// Package symbolic gives meaning to FASILL's symbolic constants: the degree #w,
// and the connectives #&c, #|d, #@m and #?k, whose values are left open.
//
// A symbol is an [ast.Symbol] whose name has its sign, so #a, #&a, #@a/1 and
// #@a/2 are four symbols. [Values] replace symbols in the text of a program.
// Where some are left, [Lift] adds formulas over them to the degrees of the
// lattice, so that engines and transformations handle them as they do any degree.
package symbolic

import (
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/base/chars"
	"github.com/fuzzpe/fuzzpe/internal/base/plaintext"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// SymbolOf returns the symbol at the root of t, if there is one.
func SymbolOf(t ast.Term) (ast.Symbol, bool) {
	c, ok := t.(*ast.Compound)
	switch {
	case !ok:
	case c.Functor == chars.SymbolicDegree && len(c.Args) == 1:
		name, isAtom := c.Args[0].(ast.Atom)
		return ast.Symbol{Name: "#" + string(name)}, isAtom
	case chars.IsSymbolicConnective(c.Functor):
		return ast.Symbol{Name: c.Functor, Arity: len(c.Args)}, true
	}
	return ast.Symbol{}, false
}

// InTerm yields each occurrence of a symbol in t, which may be nil.
func InTerm(t ast.Term) iter.Seq[ast.Symbol] {
	return func(yield func(ast.Symbol) bool) {
		for sub := range ast.Subterms(t) {
			if symbol, ok := SymbolOf(sub); ok && !yield(symbol) {
				return
			}
		}
	}
}

// Occurs reports whether t has a symbol.
func Occurs(t ast.Term) bool {
	for range InTerm(t) {
		return true
	}
	return false
}

// InClause returns each occurrence of a symbol in a clause. A directive has none.
func InClause(clause ast.Clause) (symbols []ast.Symbol) {
	switch c := clause.(type) {
	case *ast.Rule:
		if strings.HasPrefix(c.Label, "#") {
			symbols = append(symbols, ast.Symbol{Name: chars.Adjoint(c.Label), Arity: 2})
		}
	case *ast.Setting:
		if symbol, ok := OfSetting(c); ok {
			symbols = append(symbols, symbol)
		}
	}
	for _, t := range partsOf(clause) {
		symbols = slices.AppendSeq(symbols, InTerm(t))
	}
	return symbols
}

// partsOf returns the terms of a clause that may hold symbols, or nil for each
// other part, in the order of the arguments of its place.
func partsOf(clause ast.Clause) (parts [3]ast.Term) {
	switch c := clause.(type) {
	case *ast.Rule:
		return [3]ast.Term{c.Head, c.Body, c.Weight}
	case *ast.GrammarRule:
		return [3]ast.Term{c.Head, c.Body, c.Weight}
	case *ast.Rewrite:
		return [3]ast.Term{c.Left, c.Right}
	case *ast.Equation:
		parts[2] = c.Degree
	}
	return parts
}

// OfSetting returns #&t for "~tnorm = #t.", and #|t for "~tconorm = #t."
// The setting may also spell the symbol in full.
func OfSetting(setting *ast.Setting) (ast.Symbol, bool) {
	written, ok := SymbolOf(setting.Value)
	sign := map[string]string{"tnorm": "#&", "tconorm": "#|"}[setting.Name]
	if atom, _ := setting.Value.(ast.Atom); chars.IsSymbolicConnective(string(atom)) && string(atom[:2]) == sign {
		return ast.Symbol{Name: string(atom), Arity: 2}, true
	}
	if !ok || written.Arity > 0 || sign == "" {
		return ast.Symbol{}, false
	}
	return ast.Symbol{Name: sign + written.Name[1:], Arity: 2}, true
}

// Spell returns the name of a symbol, with its arity if one of the others has
// the same name.
func Spell(symbol ast.Symbol, others []ast.Symbol) string {
	if slices.ContainsFunc(others, func(other ast.Symbol) bool { return other.Name == symbol.Name && other != symbol }) {
		return symbol.String()
	}
	return symbol.Name
}

// List returns the symbols for a message: "#w, #&c".
func List(symbols []ast.Symbol) string {
	const most = 20
	var names []string
	for _, symbol := range symbols[:min(len(symbols), most)] {
		names = append(names, Spell(symbol, symbols))
	}
	if len(symbols) > most {
		names = append(names, fmt.Sprintf("and %d more", len(symbols)-most))
	}
	return strings.Join(names, ", ")
}

// isOfKind reports whether a symbolic connective may stand for the one so spelt.
func isOfKind(symbol ast.Symbol, spelling string) bool {
	return symbol.Name[1] == '?' || symbol.Name[1] == spelling[0]
}

// Connectives returns the connectives of l that a symbolic one may be given.
func Connectives(l *degree.Lattice, symbol ast.Symbol) []*degree.Connective {
	return slices.DeleteFunc(l.Connectives(), func(c *degree.Connective) bool {
		meant, err := l.Connective(c.Name, symbol.Arity)
		return err != nil || meant != c || !isOfKind(symbol, c.Name)
	})
}

// Candidates returns those of the [Connectives] that tuning tries.
func Candidates(l *degree.Lattice, symbol ast.Symbol) []*degree.Connective {
	withholds := l.Tuning.Withholds
	return slices.DeleteFunc(Connectives(l, symbol), func(c *degree.Connective) bool { return withholds != nil && withholds(c, symbol.Arity) })
}

// Written returns a symbol as a directive names it: #w, or the atom '#&c'.
func Written(symbol ast.Symbol) ast.Term {
	if symbol.Arity == 0 {
		return ast.New(chars.SymbolicDegree, ast.Atom(symbol.Name[1:]))
	}
	return ast.Atom(symbol.Name)
}

// Read undoes [Written]. A connective has [ast.NoArity].
func Read(t ast.Term) (ast.Symbol, bool) {
	if name, ok := t.(ast.Atom); ok {
		return ast.Symbol{Name: string(name), Arity: ast.NoArity}, chars.IsSymbolicConnective(string(name))
	}
	symbol, ok := SymbolOf(t)
	return symbol, ok && symbol.Arity == 0
}

// NeedCandidates returns an error that says why a symbol has no candidates in l, if it has none.
func NeedCandidates(l *degree.Lattice, symbol ast.Symbol) (err error) {
	if symbol.Arity == 0 {
		_, err = l.Tuning.Degrees(symbol.Name[1:])
	} else if len(Candidates(l, symbol)) == 0 {
		kind := map[byte]string{'&': "conjunction", '|': "disjunction", '@': "aggregator", '?': "connective"}[symbol.Name[1]]
		err = fmt.Errorf("the lattice %s offers no %s of %s", l.Name, kind, plaintext.Count(symbol.Arity, "argument"))
	}
	if err != nil {
		return fmt.Errorf("%s has no candidates: %w", symbol.Name, err)
	}
	return nil
}
