package symbolic

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/base/chars"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/parser"
)

// Values are a symbolic substitution. The value of a connective is an atom that
// spells one, such as '&prod'. Under [ast.NoArity] it holds at every arity.
type Values map[ast.Symbol]ast.Term

// ParseValues reads symbols and their values as a user writes them: "#w" and "0.5",
// or "#&c" and "&prod". The # may be left out, and "#@m/2" means one arity alone.
func ParseValues(texts map[string]string, operators *ast.Operators) (Values, error) {
	values := Values{}
	for _, name := range slices.Sorted(maps.Keys(texts)) {
		if err := values.parse(name, texts[name], operators); err != nil {
			return nil, err
		}
	}
	return values, nil
}

func (v Values) parse(name, value string, operators *ast.Operators) error {
	symbol, ok := parseSymbol(name)
	if !ok {
		return fmt.Errorf("%q is no symbol: want one such as #w, #&c, #|d, #@m or #?k", name)
	}
	value = strings.TrimSpace(value)
	if symbol.Arity != 0 || chars.IsConnective(value) {
		return v.Add(symbol, ast.Atom(value))
	}
	t, _, err := parser.ParseTerm(&ast.File{Name: "value of " + symbol.Name, Text: value}, parser.Options{Operators: operators})
	if err != nil {
		return err
	}
	return v.Add(symbol, t)
}

func parseSymbol(text string) (symbol ast.Symbol, ok bool) {
	text = "#" + strings.TrimPrefix(strings.TrimSpace(text), "#")
	text = strings.NewReplacer("#/", "#|", "#<", "#&").Replace(text)
	name, arity, hasArity := strings.Cut(text, "/")
	if !hasArity && !chars.IsSymbolicConnective(name) {
		return ast.Symbol{Name: name}, chars.IsName(name[1:])
	}
	symbol = ast.Symbol{Name: name, Arity: ast.NoArity}
	if hasArity {
		symbol.Arity, _ = strconv.Atoi(arity) // 0 if it is no number
	}
	return symbol, chars.IsSymbolicConnective(name) && (!hasArity || symbol.Arity > 0)
}

// Add gives a symbol its value. A connective's may be a bare label, as in prod.
func (v Values) Add(symbol ast.Symbol, value ast.Term) error {
	if symbol.Arity == 0 {
		if !ast.Ground(value) || Occurs(value) {
			return fmt.Errorf("got %s for %s, want a degree", ast.Format(value), symbol.Name)
		}
		v[symbol] = value
		return nil
	}
	atom, _ := value.(ast.Atom)
	spelling := string(atom)
	if chars.IsName(spelling) {
		spelling = symbol.Name[1:2] + spelling
	}
	if len(spelling) < 2 || spelling[0] == '#' || !degree.IsConnective(spelling) || !isOfKind(symbol, spelling) {
		example := map[byte]string{'&': "&prod", '|': "|prod", '@': "@aver", '?': "&prod, |prod or @aver"}[symbol.Name[1]]
		return fmt.Errorf("got %s for %s, want a connective such as %s", strings.Trim(ast.Format(value), "'"), symbol.Name, example)
	}
	v[symbol] = ast.Atom(spelling)
	return nil
}

// NameDefaults lets the symbol of "~tnorm = #t." be given its value as #t, as it is
// written there, and not only as #&t. The symbols are those of the program.
func (v Values) NameDefaults(symbols []ast.Symbol) {
	for _, symbol := range symbols {
		written := ast.Symbol{Name: "#" + symbol.Name[2:]}
		if symbol.Arity == 2 && v[written] != nil && !slices.Contains(symbols, written) && v.Add(symbol, v[written]) == nil {
			delete(v, written)
		}
	}
}

// Of returns the value of a symbol, or nil.
func (v Values) Of(symbol ast.Symbol) ast.Term {
	if value := v[symbol]; value != nil {
		return value
	}
	return v[ast.Symbol{Name: symbol.Name, Arity: ast.NoArity}]
}

// Term returns t, which may be nil, with each symbol replaced by its value, if it has one.
func (v Values) Term(t ast.Term) ast.Term {
	if len(v) == 0 || !Occurs(t) {
		return t
	}
	return v.replace(t)
}

func (v Values) replace(t ast.Term) ast.Term {
	c, isCompound := t.(*ast.Compound)
	if !isCompound {
		return t
	}
	functor := c.Functor
	if symbol, ok := SymbolOf(t); ok && v.Of(symbol) != nil {
		if symbol.Arity == 0 {
			return v.Of(symbol)
		}
		functor = string(v.Of(symbol).(ast.Atom))
	}
	args := make([]ast.Term, len(c.Args))
	for i, arg := range c.Args {
		args[i] = v.replace(arg)
	}
	return ast.New(functor, args...)
}

// Clauses is [Values.Term] for clauses. It does not change those that it is given.
func (v Values) Clauses(clauses []ast.Clause) []ast.Clause {
	if len(v) == 0 {
		return clauses
	}
	replaced := slices.Clone(clauses)
	for i, clause := range clauses {
		if InClause(clause) != nil {
			replaced[i] = v.clause(clause)
		}
	}
	return replaced
}

func (v Values) clause(clause ast.Clause) ast.Clause {
	switch c := clause.(type) {
	case *ast.GrammarRule:
		return &ast.GrammarRule{Place: c.Place, Head: v.Term(c.Head), Body: v.Term(c.Body), Weight: v.Term(c.Weight)}
	case *ast.Rule:
		rule := *c
		rule.Head = v.Term(c.Head)
		rule.Body = v.Term(c.Body)
		rule.Weight = v.Term(c.Weight)
		if adjoint, ok := v.Of(ast.Symbol{Name: chars.Adjoint(c.Label), Arity: 2}).(ast.Atom); ok {
			rule.Label = string(adjoint[1:])
		}
		return &rule
	case *ast.Equation:
		equation := *c
		equation.Degree = v.Term(c.Degree)
		return &equation
	case *ast.Rewrite:
		return &ast.Rewrite{Place: c.Place, Left: v.Term(c.Left), Right: v.Term(c.Right)}
	case *ast.Setting:
		setting := *c
		symbol, _ := OfSetting(c)
		if connective, ok := v.Of(symbol).(ast.Atom); ok {
			setting.Value = connective[1:]
		}
		return &setting
	}
	return clause
}
