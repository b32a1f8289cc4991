package program

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/base/dialect"
	"github.com/fuzzpe/fuzzpe/internal/base/spell"
	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/library"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// maxHints bounds the warnings that search all names for a near one.
const maxHints = 50

// Undefined returns a warning for the first call of each predicate that has no
// rules, is not dynamic, and is similar to no predicate.
func (p *Program) Undefined(formulas ...Formula) []*ast.Diagnostic {
	var warnings []*ast.Diagnostic
	calls, _, _ := p.surveyCalls(formulas)
	for _, g := range calls {
		symbol, _ := ast.SymbolOf(g.Term)
		message := fmt.Sprintf("%v has no rules, so %s", symbol, p.fateOfUndefined())
		if p.Lacks(symbol) {
			message = fmt.Sprintf("%v is a predicate of other Prolog systems, and calling it here is an error%s", symbol, absence(symbol))
		} else if len(warnings) < maxHints {
			message += cmp.Or(p.labelTakenForAtom(symbol), p.nearName(symbol), absence(symbol))
		}
		warnings = append(warnings, Fault(g.Place, message))
	}
	return warnings
}

// Lacks reports whether a goal with this symbol calls a predicate that other
// Prolog systems supply, and that neither fuzzpe nor p defines.
func (p *Program) Lacks(symbol ast.Symbol) bool {
	if p.predicates[symbol] != nil || !builtin.Lacking(symbol, p.LikeProlog()) {
		return false
	}
	return len(p.Matching(symbol)) == 0
}

// UndefinedError returns the error of calling a predicate that is not built in.
// It is nil if the predicate is defined, or if the call just fails.
func (p *Program) UndefinedError(symbol ast.Symbol) error {
	switch {
	case p.Lacks(symbol):
		return builtin.Unsupported(symbol)
	case p.Flags.UnknownIsError && len(p.Matching(symbol)) == 0:
		return builtin.Existence(symbol)
	}
	return nil
}

func (p *Program) fateOfUndefined() string {
	switch {
	case p.Flags.UnknownIsError:
		return "calling it is an error"
	case p.Flags.FailureSteps:
		return "it is bottom"
	}
	return "it fails"
}

// labelTakenForAtom explains "w <-mine &prod (s, t)", where mine starts the body.
func (p *Program) labelTakenForAtom(symbol ast.Symbol) string {
	if symbol.Arity > 0 || !slices.ContainsFunc(p.Lattice.Connectives(), func(c *degree.Connective) bool { return c.Name == "&"+symbol.Name }) {
		return ""
	}
	return fmt.Sprintf("; for the arrow with that label write <%s, or %s", symbol.Name, dialect.Floper.Advice())
}

// nearName suggests the same name at another arity, or a name spelt alike.
func (p *Program) nearName(symbol ast.Symbol) string {
	var known []ast.Symbol
	for _, pred := range p.Predicates {
		known = append(known, pred.Symbol)
	}
	for _, d := range p.Lattice.Samples {
		if atom, ok := p.Lattice.Term(d).(ast.Atom); ok {
			known = append(known, ast.Symbol{Name: string(atom)})
		}
	}
	for _, other := range builtin.Symbols() {
		if _, isBuiltin := p.Builtin(other); isBuiltin {
			known = append(known, other)
		}
	}
	var names []string
	for _, other := range known {
		if other.Name == symbol.Name {
			return fmt.Sprintf("; did you mean %v?", other)
		}
		if other.Arity == symbol.Arity {
			names = append(names, other.Name)
		}
	}
	return spell.Hint(symbol.Name, names)
}

// absence explains why a predicate that Prolog systems have is missing.
func absence(symbol ast.Symbol) string {
	switch symbol.String() {
	case "assert/1", "asserta/1", "assertz/1", "retract/1", "retractall/1", "clause/2":
		return "; a program cannot read or change its own rules here"
	case "read/1", "open/3", "open/4", "see/1", "tell/1", "consult/1", "shell/1", "shell/2", "halt/0", "halt/1":
		return "; a program has no access to files or processes here"
	}
	if symbol.String() == "td/1" {
		return "; in FLOPER it is a degree: " + dialect.Floper.Advice()
	}
	if library.NewLibrary().Prints(symbol) {
		return "; a program's only output is its answers"
	}
	return ""
}
