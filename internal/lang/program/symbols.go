package program

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/base/chars"
	"github.com/fuzzpe/fuzzpe/internal/base/spell"
	"github.com/fuzzpe/fuzzpe/internal/lang/arith"
	"github.com/fuzzpe/fuzzpe/internal/lang/symbolic"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/parser"
)

// A SymbolUse is a symbolic constant, and the clause that first has it.
type SymbolUse struct {
	ast.Symbol
	Place ast.Place
}

// SymbolsOf returns the distinct symbols of some uses, in order.
func SymbolsOf(uses []SymbolUse) (symbols []ast.Symbol) {
	seen := map[ast.Symbol]bool{}
	for _, use := range uses {
		if !seen[use.Symbol] {
			seen[use.Symbol] = true
			symbols = append(symbols, use.Symbol)
		}
	}
	return symbols
}

// symbolsIn returns the symbolic constants of clauses, in order of appearance.
func symbolsIn(lists ...[]ast.Clause) (uses []SymbolUse) {
	seen := map[ast.Symbol]bool{}
	for _, clauses := range lists {
		for _, clause := range clauses {
			for _, symbol := range symbolic.InClause(clause) {
				if !seen[symbol] {
					seen[symbol] = true
					uses = append(uses, SymbolUse{symbol, clause.Where()})
				}
			}
		}
	}
	return uses
}

// mayHaveSymbols spares most programs a walk of all their terms: their files have no #.
func mayHaveSymbols(clauses []ast.Clause) bool {
	var last *ast.File
	for _, clause := range clauses {
		file := clause.Where().Pos.File
		if file == nil || file != last && strings.Contains(file.Text, "#") {
			return true
		}
		last = file
	}
	return false
}

// ownClauses returns the clauses that p prints.
func (p *Program) ownClauses() []ast.Clause {
	clauses := slices.Clone(p.Preamble)
	for _, rule := range p.Listing() {
		clauses = append(clauses, rule.Clause)
	}
	return clauses
}

// Symbols returns the symbolic constants of p that have no value.
func (p *Program) Symbols() []SymbolUse {
	if symbolic.Of(p.Lattice) == nil {
		return nil
	}
	return symbolsIn(p.ownClauses(), p.input.Given)
}

// NeedValues returns the error of a job that takes no symbolic constants, if p
// or one of the terms has some.
func (p *Program) NeedValues(job string, terms ...ast.Term) error {
	uses := p.Symbols()
	for _, t := range terms {
		for symbol := range symbolic.InTerm(t) {
			uses = append(uses, SymbolUse{Symbol: symbol})
		}
	}
	missing := SymbolsOf(uses)
	if missing == nil {
		return nil
	}
	return Fault(uses[0].Place, fmt.Sprintf("%s needs a value for each symbolic constant, and has none for %s: give each with --set '%s=VALUE', or find them with tune",
		job, symbolic.List(missing), missing[0].Name))
}

// Reread checks the text of p anew, with values for some of its symbols. The
// lattice of the result is lifted for a purpose if a symbol is left, or if lift is set.
func (p *Program) Reread(values symbolic.Values, purpose symbolic.Purpose, lift bool) (*Program, error) {
	in := p.input
	in.Clauses = p.ownClauses()
	in.Values = symbolic.Values{}
	maps.Copy(in.Values, p.input.Values)
	maps.Copy(in.Values, values)
	in.Warnings, in.Purpose, in.Lift = nil, purpose, lift
	return Check(in)
}

// ForAnswers returns p as it gives the symbolic answers of a goal, or just p if
// neither has a symbolic constant.
func (p *Program) ForAnswers(goal ast.Term) (*Program, error) {
	lifted := symbolic.Of(p.Lattice) != nil
	if lifted && p.input.Purpose == symbolic.Answering || !lifted && !symbolic.Occurs(goal) {
		return p, nil
	}
	return p.Reread(nil, symbolic.Answering, true)
}

// Tuned returns p with a value for each symbol, so that its text has them all.
// Equations that came by flag join the text if one of them has a symbol.
func (p *Program) Tuned(values symbolic.Values) (*Program, error) {
	var equations, facts []ast.Clause
	for _, clause := range p.input.Given {
		switch clause.(type) {
		case *ast.Equation, *ast.Setting:
			equations = append(equations, clause)
		default:
			facts = append(facts, clause)
		}
	}
	tuned := *p
	tuned.Preamble = slices.Clone(p.Preamble)
	if symbolsIn(equations) != nil {
		tuned.Preamble = append(tuned.Preamble, equations...)
	}
	var pairs []ast.Term
	for _, use := range symbolsIn(facts) {
		pairs = append(pairs, ast.New("-", symbolic.Written(use.Symbol), values.Of(use.Symbol)))
	}
	if pairs != nil {
		tuned.Preamble = append(tuned.Preamble, &ast.Directive{Goal: ast.New("set_fasill_flag", ast.Atom(substitutionFlag), ast.List(pairs, ast.Nil))})
	}
	return tuned.Reread(values, symbolic.Transforming, false)
}

// ParseClauses reads a further file, such as one of tests, with the operators and
// the values of symbols that p has.
func (p *Program) ParseClauses(file *ast.File) ([]ast.Clause, error) {
	parsed, err := parser.ParseFile(file, parser.Options{Operators: p.Operators, Dialect: p.Dialect.String(), DoubleQuotes: p.doubleQuotes})
	if err != nil {
		return nil, err
	}
	return p.input.Values.Clauses(parsed.Clauses), nil
}

// substitutionFlag is the flag of FASILL that gives symbols their values.
const substitutionFlag = "symbolic_substitution"

// giveValues returns in with each symbol that has a value replaced by it. The
// values of in come before those of a directive.
func (c *checker) giveValues(in Input) Input {
	values := symbolic.Values{}
	for _, clause := range in.Clauses {
		if directive, ok := clause.(*ast.Directive); ok {
			c.readSubstitution(directive, values)
		}
	}
	maps.Copy(values, in.Values)
	var symbols []SymbolUse
	if len(values) > 0 || mayHaveSymbols(in.Clauses) || mayHaveSymbols(in.Given) {
		symbols = symbolsIn(in.Clauses, in.Given)
	}
	if symbols != nil {
		values.NameDefaults(SymbolsOf(symbols))
		c.warnOfUnused(in.Values, values, symbols)
		in.Clauses = values.Clauses(in.Clauses)
		in.Given = values.Clauses(withoutOverruled(in.Given, in.Clauses))
		in.Lift = in.Lift || symbolsIn(in.Clauses, in.Given) != nil
	}
	c.input = in
	c.input.Clauses, c.input.Values = nil, values
	return in
}

// readSubstitution reads ":- set_fasill_flag(symbolic_substitution, [#w - 0.5])."
func (c *checker) readSubstitution(directive *ast.Directive, values symbolic.Values) {
	args, ok := ast.Match(directive.Goal, "set_fasill_flag", 2)
	if !ok || args[0] != ast.Atom(substitutionFlag) {
		return
	}
	place := directive.Arg(0).Arg(1)
	pairs, end := ast.Items(args[1])
	const want = "want a list of symbols with their values, as in [#w - 0.5, #&c - prod]"
	if end != ast.Nil {
		c.fail(place, want)
	}
	for _, pair := range pairs {
		sides, _ := ast.Match(pair, "-", 2)
		if sides == nil {
			c.fail(place, want)
		} else if symbol, ok := symbolic.Read(sides[0]); !ok {
			c.fail(place, want)
		} else if err := values.Add(symbol, sides[1]); err != nil {
			c.fail(place, err.Error())
		}
	}
}

// warnOfUnused warns of a given value whose symbol is spelt nearly as one that has
// none. Any other may be meant for a goal, or for the program before a transformation.
func (c *checker) warnOfUnused(given, all symbolic.Values, symbols []SymbolUse) {
	var open []string
	for _, use := range symbols {
		if all.Of(use.Symbol) == nil {
			open = append(open, use.Name)
		}
	}
	for _, symbol := range slices.SortedFunc(maps.Keys(given), bySpelling) {
		used := all[symbol] == nil || slices.ContainsFunc(symbols, func(use SymbolUse) bool { return use.Name == symbol.Name })
		if !used && spell.Hint(symbol.Name, open) != "" {
			c.warn(ast.Place{}, fmt.Sprintf("the program has no symbol %s%s", symbol.Name, spell.Hint(symbol.Name, open)))
		}
	}
}

func bySpelling(a, b ast.Symbol) int { return strings.Compare(a.String(), b.String()) }

// withoutOverruled drops each symbolic equation or setting of given that the
// program's own clauses state with a value, as a tuned program does.
func withoutOverruled(given, own []ast.Clause) []ast.Clause {
	subject := func(clause ast.Clause) (sides [2]ast.Symbol, ok bool) {
		switch clause := clause.(type) {
		case *ast.Equation:
			return [2]ast.Symbol{clause.Left, clause.Right}, true
		case *ast.Setting:
			return [2]ast.Symbol{{Name: clause.Name}}, true
		}
		return sides, false
	}
	stated := map[[2]ast.Symbol]bool{}
	for _, clause := range own {
		if sides, ok := subject(clause); ok && symbolic.InClause(clause) == nil {
			stated[sides] = true
		}
	}
	return slices.DeleteFunc(slices.Clone(given), func(clause ast.Clause) bool {
		sides, ok := subject(clause)
		return ok && stated[sides] && symbolic.InClause(clause) != nil
	})
}

// checkValues makes sure that each value is one of the lattice, whose connectives
// are all declared by now. A number need not be a degree, since it may be data.
func (c *checker) checkValues() {
	for _, symbol := range slices.SortedFunc(maps.Keys(c.input.Values), bySpelling) {
		value := c.input.Values[symbol]
		_, isNumber := arith.FromTerm(value)
		if _, err := c.Degree(value, ast.Place{}); symbol.Arity == 0 && !isNumber && err != nil {
			c.fail(ast.Place{}, fmt.Sprintf("the value of %s: %v", symbol.Name, err))
		}
	}
}

// lift makes formulas degrees of the lattice, if the program is symbolic.
func (c *checker) lift() {
	c.checkValues()
	if c.input.Lift {
		c.Lattice = symbolic.Lift(c.Lattice, c.input.Purpose)
		c.degreeShapes = append(c.degreeShapes, ast.Symbol{Name: chars.SymbolicDegree, Arity: 1})
	}
}
