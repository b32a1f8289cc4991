package program

import (
	"slices"
	"strconv"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/base/dialect"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/translate"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// Term returns f as it is written in a program.
func (p *Program) Term(f Formula) ast.Term {
	switch f := f.(type) {
	case *Goal:
		return f.Term
	case *Apply:
		args := make([]ast.Term, len(f.args))
		for i, arg := range f.args {
			args[i] = p.Term(arg)
		}
		return ast.New(f.spelling, args...)
	}
	return p.Lattice.Source(degree.Degree(f.(Const)))
}

// Printer prints terms and clauses as this program's source.
func (p *Program) Printer() ast.Printer {
	return ast.Printer{Operators: p.Operators, Prolog: p.LikeProlog()}
}

// longestShown is how many characters of a term a message quotes.
const longestShown = 120

// Show returns t as a message quotes it.
func (p *Program) Show(t ast.Term) string {
	text := []rune(p.Printer().Term(t))
	if len(text) > longestShown {
		return string(text[:longestShown]) + "..."
	}
	return string(text)
}

// String returns the source of p: its preamble, then its rules, with a blank
// line between predicates.
func (p *Program) String() string {
	var out strings.Builder
	out.WriteString(p.entryComments())
	printer := p.Printer()
	first, last := p.splitPreamble()
	for _, clause := range first {
		if equation, isRule := clause.(*ast.Rule); isRule {
			out.WriteString(printer.Term(equation.Head) + ".\n") // a head with "=" would get brackets
		} else {
			out.WriteString(printer.Clause(clause) + "\n")
		}
	}
	var previous ast.Symbol
	write := func(head ast.Term, comment string, clause ast.Clause) {
		if symbol, _ := ast.SymbolOf(head); symbol != previous {
			previous = symbol
			if out.Len() > 0 {
				out.WriteByte('\n')
			}
		}
		for line := range strings.Lines(comment) {
			out.WriteString("% " + strings.TrimSuffix(line, "\n") + "\n")
		}
		out.WriteString(printer.Clause(clause) + "\n")
	}
	for _, rule := range p.Rules {
		if !rule.Hidden {
			write(rule.Head, rule.Comment, rule.Source)
		}
	}
	for _, rewrite := range p.Rewrites {
		write(rewrite.Left, "", rewrite)
	}
	if last != nil {
		out.WriteByte('\n')
	}
	for _, clause := range last {
		out.WriteString(printer.Clause(clause) + "\n")
	}
	return out.String()
}

// splitPreamble returns what is printed before the rules, and what after them. SWI-Prolog
// runs a directive as it loads, so a goal must follow the rules that it calls; and the
// flag double_quotes must follow any string that was read without it.
func (p *Program) splitPreamble() (first, last []ast.Clause) {
	if !p.Dialect.Has(dialect.PrologSyntax) {
		return p.Preamble, nil
	}
	var flags []ast.Clause
	hasString := false
	for _, clause := range p.Preamble {
		directive, isDirective := clause.(*ast.Directive)
		switch {
		case !isDirective:
			first = append(first, clause)
			continue
		case p.doubleQuotes != "" && setsDoubleQuotes(directive.Goal):
			flags = append(flags, clause)
		case p.isGoalToRun(directive.Goal):
			last = append(last, clause)
		default:
			first = append(first, clause)
		}
		hasString = hasString || translate.HasString(directive.Goal)
	}
	if flags != nil && (hasString || slices.ContainsFunc(p.Rules, func(rule *Rule) bool {
		return translate.HasString(rule.Source.Head) || translate.HasString(rule.Source.Body)
	})) {
		return first, append(last, flags...)
	}
	return append(first, flags...), last
}

func setsDoubleQuotes(goal ast.Term) bool {
	args, ok := ast.Match(goal, "set_prolog_flag", 2)
	return ok && args[0] == ast.Atom("double_quotes")
}

// isGoalToRun reports whether a directive declares nothing.
func (p *Program) isGoalToRun(goal ast.Term) bool {
	symbol, _ := ast.SymbolOf(goal)
	if sides, ok := ast.Match(goal, ",", 2); ok {
		return p.isGoalToRun(sides[0]) && p.isGoalToRun(sides[1])
	}
	_, isOperator := p.Operators.Prefix(symbol.Name)
	switch {
	case p.predicates[symbol] != nil, symbol.Name == "initialization" && symbol.Arity == 2, symbol.Name == `\+`:
		return true
	case isOperator:
		return false
	}
	return !slices.Contains(ownDirectives(), symbol.Name) && !slices.Contains([]string{
		"op", "module", "use_module", "ensure_loaded", "autoload", "reexport", "include", "consult", "import", ast.Cons, ":",
		"set_prolog_flag", "style_check", "encoding", "expects_dialect", "mode", "det",
	}, symbol.Name)
}

// Pair returns a degree or a goal with its bindings: "<0.504, {X/a}>".
func (p *Program) Pair(t ast.Term, bindings []ast.Binding) string {
	return "<" + p.AnswerPrinter().Term(t) + ", " + p.Substitution(bindings) + ">"
}

// Substitution returns bindings as the papers write them: "{X/a, Y/f(b)}".
func (p *Program) Substitution(bindings []ast.Binding) string {
	printer := p.AnswerPrinter()
	shown := make([]string, len(bindings))
	for i, binding := range bindings {
		shown[i] = binding.Name + "/" + printer.Term(binding.Value)
	}
	return "{" + strings.Join(shown, ", ") + "}"
}

// RuleLabel names a rule by its number, as the papers do: "R3".
func RuleLabel(number int) string { return "R" + strconv.Itoa(number) }

// A Listed rule is a printed one, of a logic or a functional program.
type Listed struct {
	Clause     ast.Clause
	Head, Body ast.Term
}

// Listing returns the rules that p prints. Users number them in this order, from 1.
func (p *Program) Listing() (rules []Listed) {
	for _, rule := range p.Rules {
		if !rule.Hidden {
			rules = append(rules, Listed{rule.Source, rule.Head, rule.Source.Body})
		}
	}
	for _, rewrite := range p.Rewrites {
		rules = append(rules, Listed{rewrite, rewrite.Left, rewrite.Right})
	}
	return rules
}
