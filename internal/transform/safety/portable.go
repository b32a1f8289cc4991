package safety

import (
	"errors"
	"slices"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/lang/arith"
	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// ErrRunTime stops a search at a goal that must be left for run time.
var ErrRunTime = errors.New("does what is only known at run time, or differs from one Prolog to another")

// Admit returns [ErrRunTime] if running g now, under store, may not show what it
// does when the transformed program runs. It suits [reference.Stepper.Admit].
func (a *Analysis) Admit(g *program.Goal, store *subst.Store) error {
	symbol, _ := ast.SymbolOf(g.Term)
	fixed := func(pred *program.Predicate) bool { return a.WhyFixed(pred) != "" }
	if _, isBuiltin := a.Program.Builtin(symbol); isBuiltin {
		if !portable(a.Program, g.Term, store) {
			return ErrRunTime
		}
	} else if symbol.Name == ":" && a.Program.Dialect == program.Prolog || a.Foreign(symbol) && a.Program.UndefinedError(symbol) == nil || slices.ContainsFunc(a.matching(g.Term), fixed) {
		return ErrRunTime
	}
	return nil
}

// Portable reports whether a call of a built-in, as it stands, does the same here
// as in SWI-Prolog. That is only asked of Prolog programs.
func Portable(p *program.Program, goal ast.Term) bool { return portable(p, goal, &subst.Store{}) }

// maxInspected is the most symbols of an argument that is looked through.
const maxInspected = 100_000

func portable(p *program.Program, goal ast.Term, store *subst.Store) bool {
	if p.Dialect != program.Prolog {
		return true
	}
	symbol, _ := ast.SymbolOf(goal)
	symbol = builtin.Public(symbol)
	args := ast.Args(goal)
	whole := func(check func([]ast.Term) bool) bool {
		resolved, finite := store.Resolve(goal)
		_, fits := Size(maxInspected, resolved)
		return finite && fits && check(ast.Args(resolved))
	}
	switch symbol.Name {
	case builtin.String, "catch":
		// The error terms of built-ins differ in their details.
		return false
	case "atom", "callable":
		return store.Deref(args[0]) != ast.Nil
	case "functor":
		return !isCons(store.Deref(args[0])) && !namesList(store.Deref(args[1]), store.Deref(args[2]) != ast.Int(0))
	case "=..":
		parts, isList := ast.Match(store.Deref(args[1]), ast.Cons, 2)
		return !isCons(store.Deref(args[0])) && !(isList && namesList(store.Deref(parts[0]), store.Deref(parts[1]) != ast.Nil))
	case "@<", "@>", "@=<", "@>=", "compare":
		return whole(func(args []ast.Term) bool { return sameOrder(args[len(args)-2:]) })
	case "sort", "msort", "keysort":
		return whole(func(args []ast.Term) bool { return sameOrder(sortKeys(symbol, args)) })
	case "atom_length", "atom_concat", "atom_codes", "atom_chars", "number_codes", "number_chars", "atom_number", "name",
		"upcase_atom", "downcase_atom", "atomic_list_concat", "sub_atom", "char_type", "code_type":
		return whole(func(args []ast.Term) bool { return sameText(symbol, args) })
	}
	if !IsArithmetic(symbol) {
		return true
	}
	return whole(func(args []ast.Term) bool {
		return (symbol.Name == "is" || PortableExpression(p, args[0])) && PortableExpression(p, args[1])
	})
}

func isCons(t ast.Term) bool {
	_, is := ast.Match(t, ast.Cons, 2)
	return is
}

// namesList reports whether a compound with this name is a list, or none, in just one of the Prologs.
func namesList(name ast.Term, isCompound bool) bool {
	return isCompound && (name == ast.Atom(ast.Cons) || name == ast.Atom("[|]") || name == ast.Nil)
}

func sortKeys(symbol ast.Symbol, args []ast.Term) []ast.Term {
	items, _ := ast.Items(args[len(args)-2])
	key := ast.Int(0)
	if symbol.Name == "keysort" {
		key = 1
	} else if symbol.Arity == 4 {
		key, _ = args[0].(ast.Int)
	}
	for i, item := range items {
		if parts := ast.Args(item); key > 0 && int(key) <= len(parts) {
			items[i] = parts[key-1]
		}
	}
	return items
}

// sameOrder reports whether both Prologs put terms in the same order. They differ
// on variables, on [] among atoms, and on lists among other terms of two arguments.
func sameOrder(terms []ast.Term) bool {
	if !slices.ContainsFunc(terms, func(t ast.Term) bool { return !ast.Equal(t, terms[0]) }) {
		return true
	}
	groups := map[ast.Symbol][]ast.Term{}
	var variables []ast.Term
	for _, t := range terms {
		if symbol, hasSymbol := ast.SymbolOf(t); hasSymbol {
			groups[symbol] = append(groups[symbol], t)
		} else if IsVar(t) {
			variables = append(variables, t)
		}
	}
	empty, cons := ast.Symbol{Name: string(ast.Nil)}, ast.Symbol{Name: ast.Cons, Arity: 2}
	for symbol, group := range groups {
		disputed := symbol.Arity == 0 && symbol != empty && groups[empty] != nil || symbol.Arity == 2 && symbol != cons && groups[cons] != nil
		if disputed || !sameOrderOfArguments(group, symbol.Arity) {
			return false
		}
	}
	return len(ast.Vars(variables...)) < 2
}

func sameOrderOfArguments(group []ast.Term, arity int) bool {
	for i := range arity {
		column := make([]ast.Term, len(group))
		for j, t := range group {
			column[j] = ast.Args(t)[i]
		}
		if !sameOrder(column) {
			return false
		}
		if len(column) == 2 && !ast.Equal(column[0], column[1]) {
			break
		}
	}
	return true
}

// sameText reports whether both Prologs spell the arguments of a built-in on text
// alike. They differ on floats, on the text "[]", and on what is not ASCII.
func sameText(symbol ast.Symbol, args []ast.Term) bool {
	spells := strings.HasSuffix(symbol.Name, "_codes") || strings.HasSuffix(symbol.Name, "_chars") || symbol.Name == "name"
	classifies := strings.HasSuffix(symbol.Name, "_type") || strings.HasSuffix(symbol.Name, "case_atom")
	var text strings.Builder
	for i, arg := range args {
		items := []ast.Term{arg}
		if isCons(arg) || spells && i == 1 {
			items, _ = ast.Items(arg)
		}
		for _, item := range items {
			switch item := item.(type) {
			case ast.Float:
				return false
			case ast.Atom:
				text.WriteString(string(item))
			case ast.Int:
				text.WriteRune(rune(item))
			}
		}
	}
	foreign := func(r rune) bool { return r > '~' }
	return !strings.Contains(text.String(), "[]") && !(classifies && strings.ContainsFunc(text.String(), foreign))
}

// PortableExpression reports whether an arithmetic expression has the same value
// here as in SWI-Prolog, to the last digit. That is only asked of Prolog programs.
func PortableExpression(p *program.Program, t ast.Term) bool {
	symbol, isFunction := ast.SymbolOf(t)
	args := ast.Args(t)
	if !isFunction || p.Dialect != program.Prolog {
		return true
	}
	if slices.ContainsFunc(args, func(arg ast.Term) bool { return !PortableExpression(p, arg) }) {
		return false
	}
	switch symbol.Name {
	case "+", "-", "*", "//", "mod", "rem", "div", "abs", "sign", "succ", "gcd", "msb", "<<", ">>", `/\`, `\/`, `\`, "xor",
		"float", "integer", "round", "truncate", "floor", "ceiling", "float_integer_part", "float_fractional_part", "sqrt", "pi", "e":
		return true
	case "/":
		return !setsArithmetic(p)
	}
	if symbol.Arity != 2 {
		return false
	}
	x, xErr := arith.Eval(args[0], nil)
	y, yErr := arith.Eval(args[1], nil)
	switch {
	case xErr != nil || yErr != nil:
		return false
	case symbol.Name == "min" || symbol.Name == "max":
		return arith.Compare(x, y) != 0 || ast.Equal(x.Term(), y.Term()) && (!x.IsFloat() || x.Float64() != 0)
	case symbol.Name == "^" || symbol.Name == "**":
		return !x.IsFloat() && !y.IsFloat() && y.Float64() >= 0 && !setsArithmetic(p)
	}
	return false
}

// setsArithmetic reports whether p sets a flag that changes what SWI-Prolog computes.
func setsArithmetic(p *program.Program) bool {
	return slices.ContainsFunc(Directives(p), func(goal ast.Term) bool {
		args, sets := ast.Match(goal, "set_prolog_flag", 2)
		return sets && (args[0] == ast.Atom("prefer_rationals") || args[0] == ast.Atom("iso"))
	})
}
