package latticefile

import (
	"errors"
	"slices"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/base/source"
	"github.com/fuzzpe/fuzzpe/internal/lang/arith"
	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/library"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/parser"
)

// A text is what a Prolog system would keep of a file: it passes over a clause
// that is broken, and goes on.
type text struct {
	file      *ast.File
	operators *ast.Operators
	rules     map[ast.Symbol][]*ast.Rule
	// symbols are the keys of rules in textual order.
	symbols []ast.Symbol
	dynamic []*ast.Directive
	skipped []*ast.Diagnostic
}

func read(file *ast.File) *text {
	parsed, err := parser.ParseFile(file, parser.Options{Prolog: true})
	t := &text{file: file, operators: parsed.Operators, rules: map[ast.Symbol][]*ast.Rule{}}
	for _, fault := range source.Diagnostics(err) {
		t.skip(fault.Pos, fault.Message)
	}
	for _, clause := range parsed.Clauses {
		switch clause := clause.(type) {
		case *ast.Rule:
			t.add(clause)
		case *ast.Directive:
			// The parser has obeyed op/3. No other directive is run.
			t.declareDynamic(clause.Goal)
		}
	}
	return t
}

func (t *text) skip(pos ast.Pos, reason string) {
	if pos.File != nil {
		reason = "this clause is left out: " + reason
	}
	t.skipped = append(t.skipped, &ast.Diagnostic{Pos: pos, Message: reason})
}

func definable(symbol ast.Symbol) bool {
	info, _ := builtin.Describe(symbol)
	return !info.ISO && !degree.IsConnective(symbol.Name)
}

func (t *text) add(rule *ast.Rule) {
	symbol, callable := ast.SymbolOf(rule.Head)
	switch {
	case !callable:
		t.skip(rule.Pos, "its head is not an atom such as p(X)")
	case !definable(symbol):
		t.skip(rule.Pos, symbol.String()+" is built in and cannot be defined")
	default:
		if t.rules[symbol] == nil {
			t.symbols = append(t.symbols, symbol)
		}
		t.rules[symbol] = append(t.rules[symbol], &ast.Rule{Place: rule.Place, Head: rule.Head, Body: library.MapGoals(rule.Body, adapt)})
	}
}

// declareDynamic keeps the well-formed part of a dynamic directive.
func (t *text) declareDynamic(goal ast.Term) {
	if symbol, _ := ast.SymbolOf(goal); symbol.Name != "dynamic" {
		return
	}
	for part := range ast.Subterms(goal) {
		if args, ok := ast.Match(part, "/", 2); ok {
			name, isName := args[0].(ast.Atom)
			if arity, isCount := args[1].(ast.Int); isName && isCount && arity >= 0 && definable(ast.Symbol{Name: string(name), Arity: int(arity)}) {
				t.dynamic = append(t.dynamic, &ast.Directive{Goal: ast.New("dynamic", part)})
			}
		}
	}
}

// adapt readies a goal for the engine. Its arithmetic forgives rounding, and if
// it is no Prolog goal at all, it raises an error only when it is reached.
func adapt(goal ast.Term) ast.Term {
	symbol, callable := ast.SymbolOf(goal)
	_, isVar := goal.(ast.Var)
	_, compares := arith.LookupComparison(symbol.Name)
	args := ast.Args(goal)
	switch {
	case isVar:
	case !callable || degree.IsConnective(symbol.Name):
		return ast.New("throw", builtin.TypeError("callable", goal, ast.Symbol{Name: "call", Arity: 1}).Ball)
	case symbol.Arity == 2 && compares:
		return ast.New(symbol.Name, tolerant(args[0]), tolerant(args[1]))
	case symbol.Arity == 2 && symbol.Name == "is":
		return ast.New(symbol.Name, args[0], tolerant(args[1]))
	}
	return goal
}

func tolerant(t ast.Term) ast.Term {
	return renamed(t, map[string]string{"+": arith.TolerantSum, "-": arith.TolerantDifference})
}

func intolerant(t ast.Term) ast.Term {
	return renamed(t, map[string]string{arith.TolerantSum: "+", arith.TolerantDifference: "-"})
}

// renamed gives the binary functions of an expression other names.
func renamed(expression ast.Term, names map[string]string) ast.Term {
	c, ok := expression.(*ast.Compound)
	if !ok || len(c.Args) > 2 || c.Functor == ast.Cons {
		return expression
	}
	functor := c.Functor
	args := slices.Clone(c.Args)
	for i, arg := range args {
		args[i] = renamed(arg, names)
	}
	if name, ok := names[functor]; ok && len(args) == 2 {
		functor = name
	}
	return ast.New(functor, args...)
}

// require returns an error unless the predicates of every lattice are there.
// Clauses that were left out are then part of the error, as its likely cause.
func (t *text) require() error {
	var missing []string
	for _, symbol := range []ast.Symbol{{Name: "member", Arity: 1}, {Name: "bot", Arity: 1}, {Name: "top", Arity: 1}, {Name: "leq", Arity: 2}} {
		if t.rules[symbol] == nil {
			missing = append(missing, symbol.String())
		}
	}
	if missing == nil {
		return nil
	}
	var faults []error
	for _, skipped := range t.skipped {
		faults = append(faults, skipped)
	}
	return errors.Join(append(faults, diagnose(ast.Pos{File: t.file},
		"a lattice file defines member/1, bot/1, top/1 and leq/2; this one lacks %s", strings.Join(missing, ", ")))...)
}
