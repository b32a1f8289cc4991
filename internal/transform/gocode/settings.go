package gocode

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/base/budget"
	"github.com/fuzzpe/fuzzpe/internal/base/chars"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/transform/modes"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// offerSettings adds what the support takes from the program, apart from its lattice.
func (f *file) offerSettings() {
	limits := budget.Effective(f.Limits)
	unlimited := func(limit int64) string {
		if limit < 0 {
			limit = math.MaxInt64
		}
		return strconv.FormatInt(limit, 10)
	}
	f.offer(func() string {
		return "// MaxSteps bounds the work of one call.\nconst MaxSteps = " + unlimited(limits.Steps)
	}, "MaxSteps")
	f.offer(func() string {
		return "// MaxMemory bounds the bytes by which the live heap of the process may grow during one long call.\nconst MaxMemory = " + unlimited(limits.Memory)
	}, "MaxMemory")
	f.offer(func() string {
		return "// MaxDepth bounds the recursive calls in progress. Last calls do not count.\nconst MaxDepth = " + strconv.Itoa(f.maxDepth)
	}, "MaxDepth")
	f.offer(func() string { return f.operatorTable("prefixOperators", f.Program.Operators.Prefix) }, "prefixOperators")
	f.offer(func() string { return f.operatorTable("infixOperators", f.Program.Operators.Infix) }, "infixOperators")
	f.offer(func() string { return f.operatorTable("postfixOperators", f.Program.Operators.Postfix) }, "postfixOperators")
	f.offer(func() string { return f.functionTable("unaryFunction", "x number", 1) }, "unaryFunction")
	f.offer(func() string { return f.functionTable("binaryFunction", "x, y number", 2) }, "binaryFunction")
	f.offer(f.doubleQuoted, "doubleQuoted")
	f.offer(f.similarNames, "similarNames")
	f.offer(func() string {
		least := f.lattice.Bottom
		if cut := f.Program.Equations.Cut(); cut != nil {
			least = *cut
		}
		return sprintf("// leastSimilarity is the lambda cut.\nvar leastSimilarity %s = %s", f.lattice.goType(), f.degreeLiteral(least))
	}, "leastSimilarity")
	f.offer(func() string {
		value := f.expressions().combine(f.tnorm, []operand{atomic("a"), atomic("b")})
		return sprintf("// conjoin is the t-norm of similarity.\nfunc conjoin(a, b %s) %s { return %s }", f.lattice.goType(), f.lattice.goType(), value.text)
	}, "conjoin")
}

// doubleQuoted writes the function that reads a string as the program's goals do.
func (f *file) doubleQuoted() string {
	value := `NewList(mapSlice([]rune(text), func(r rune) Term { return Atom(string(r)) })...)`
	sample, _, _ := f.Program.ParseTerm("sample", `"a"`) // it parses in every dialect
	switch {
	case sample == ast.Atom("a"):
		value = "Atom(text)"
	case ast.Equal(sample, ast.List([]ast.Term{ast.Int('a')}, ast.Nil)):
		value = `NewList(mapSlice([]rune(text), func(r rune) Term { return Int(r) })...)`
	}
	return "// doubleQuoted returns what text in double quotes stands for.\nfunc doubleQuoted(text string) Term {\nreturn " + value + "\n}"
}

// operatorTable lists the operators of one fixity. The bare & and | stand for all their labels.
func (f *file) operatorTable(name string, lookup func(string) (ast.Operator, bool)) string {
	var text strings.Builder
	for _, candidate := range operatorCandidates(f.Program) {
		if op, ok := lookup(candidate); ok && (len(candidate) == 1 || !chars.IsConnective(candidate)) {
			if text.Len()-strings.LastIndex(text.String(), "\n") > 80 {
				text.WriteString("\n")
			}
			fmt.Fprintf(&text, "%q: {%d, %d, %d}, ", candidate, op.Priority, op.Left, op.Right)
		}
	}
	return sprintf("var %s = map[string]operator{\n%s\n}", name, text.String())
}

// standardOperators holds the names that are operators unless a directive says otherwise.
const standardOperators = `:- ?- dynamic discontiguous initialization multifile table \+ - + \ with <- --> ; -> *-> , & |
	~ \~ on = \= == \== @< @> @=< @>= =.. =@= \=@= is =:= =\= < > =< >= /\ \/ xor * / // mod rem div << >> ** ^ :`

// operatorCandidates returns the standard operators and the dialect's, and every name in the program and its lattice file.
func operatorCandidates(p *program.Program) []string {
	names := map[string]bool{}
	for name := range strings.FieldsSeq(standardOperators) {
		names[name] = true
	}
	for _, op := range p.Dialect.Operators() {
		for name := range strings.FieldsSeq(op.Names) {
			names[name] = true
		}
	}
	if file := p.Lattice.File; file != nil {
		for name := range strings.FieldsFuncSeq(file.Text, func(r rune) bool { return strings.ContainsRune(" \t\r\n,()[]'", r) }) {
			names[name] = true
		}
	}
	note := func(t ast.Term) {
		for sub := range ast.Subterms(t) {
			if symbol, ok := ast.SymbolOf(sub); ok {
				names[symbol.Name] = true
			}
		}
	}
	for _, clause := range p.Preamble {
		if directive, ok := clause.(*ast.Directive); ok {
			note(directive.Goal)
		}
	}
	for _, rule := range p.Rules {
		note(rule.Head)
		for g := range program.Goals(rule.Body) {
			note(g.Term)
		}
	}
	return slices.Sorted(maps.Keys(names))
}

// functionTable writes the evaluable functions of one arity, for expressions that are data.
func (f *file) functionTable(name, params string, arity int) string {
	x := f.expressions()
	args := []*modes.Expr{modes.Input("x", modes.Type{Kind: modes.Number}), modes.Input("y", modes.Type{Kind: modes.Number})}[:arity]
	for _, arg := range args {
		x.variables[arg] = arg.Name
	}
	var cases strings.Builder
	for function, value := range modes.Functions(args) {
		cases.WriteString(sprintf("case %s:\nreturn func(%s) number { return %s }\n", strconv.Quote(function), params, x.as(value, args[0].Type).text))
	}
	return sprintf("func %s(name string) func(%s) number {\nswitch name {\n%s}\nreturn nil\n}", name, params, cases.String())
}

// similarNames writes the closed similarity relation.
func (f *file) similarNames() string {
	relation := f.Program.Equations
	var rows strings.Builder
	for _, head := range relation.Symbols() {
		var names []string
		for _, neighbour := range relation.Neighbours(head) {
			if d, ok := relation.Between(ast.Symbol{Name: neighbour.Name, Arity: head.Arity}, head); ok {
				names = append(names, strconv.Quote(neighbour.Name)+": "+f.degreeLiteral(d))
			}
		}
		fmt.Fprintf(&rows, "{%q, %d}: {%s},\n", head.Name, head.Arity, strings.Join(names, ", "))
	}
	return sprintf("// similarNames is the closed similarity relation. The arity -1 stands for any other.\nvar similarNames = map[symbol]map[string]%s{\n%s}",
		f.lattice.goType(), rows.String())
}
