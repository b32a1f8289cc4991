package lsp

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/base/chars"
	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/parser"
)

// A use is a term of a clause, with its place and the role of its root.
type use struct {
	term  ast.Term
	place ast.Place
	role  role
	// hidden counts the arguments that a grammar rule leaves out.
	hidden int
}

// grammarArguments are the two lists of words that each nonterminal gets.
const grammarArguments = 2

// index gives each name in the clauses its role and its symbol.
func (s *syntax) index(clauses []ast.Clause) {
	var open []use
	for _, clause := range clauses {
		s.markLabel(clause)
		for _, u := range partsOf(clause) {
			if u.role == head {
				s.mark(u)
			}
			open = append(open, u)
		}
	}
	// A stack, since a list may be longer than recursion should go.
	for len(open) > 0 {
		u := open[len(open)-1]
		open = open[:len(open)-1]
		s.mark(u)
		open = append(open, s.argumentsOf(u)...)
	}
}

func partsOf(clause ast.Clause) []use {
	place := clause.Where()
	switch c := clause.(type) {
	case *ast.Rule:
		if sides, ok := ast.Match(c.Head, "=>", 2); ok && c.Body == nil {
			return singleSidedParts(sides, place.Arg(0))
		}
		return []use{{term: c.Head, place: place.Arg(0), role: head}, {term: c.Body, place: place.Arg(1), role: goal}}
	case *ast.GrammarRule:
		nonterminal := use{term: c.Head, place: place.Arg(0), role: head, hidden: grammarArguments}
		if withPushback, ok := ast.Match(c.Head, ",", 2); ok {
			nonterminal.term = withPushback[0]
			nonterminal.place = nonterminal.place.Arg(0)
		}
		return []use{nonterminal, {term: c.Body, place: place.Arg(1), role: goal, hidden: grammarArguments}}
	case *ast.Rewrite:
		return []use{{term: c.Left, place: place.Arg(0), role: head}, {term: c.Right, place: place.Arg(1), role: data}}
	case *ast.Directive:
		return []use{{term: c.Goal, place: place.Arg(0), role: goal}}
	case *ast.Equation:
		return []use{
			{term: ast.Atom(c.Left.Name), place: place.Arg(0), role: indicator, hidden: max(c.Left.Arity, 0)},
			{term: ast.Atom(c.Right.Name), place: place.Arg(1), role: indicator, hidden: max(c.Right.Arity, 0)},
		}
	}
	return nil
}

// singleSidedParts returns those of SWI-Prolog's "Head, Guard => Body".
func singleSidedParts(sides []ast.Term, place ast.Place) []use {
	left := place.Arg(0)
	body := use{term: sides[1], place: place.Arg(1), role: goal}
	if guarded, ok := ast.Match(sides[0], ",", 2); ok {
		return []use{{term: guarded[0], place: left.Arg(0), role: head}, {term: guarded[1], place: left.Arg(1), role: goal}, body}
	}
	return []use{{term: sides[0], place: left, role: head}, body}
}

// markLabel makes the label in a rule's "<prod" a use of its conjunction, &prod.
func (s *syntax) markLabel(clause ast.Clause) {
	rule, isRule := clause.(*ast.Rule)
	if !isRule || !chars.IsName(rule.Label) {
		return
	}
	start := s.indexAt(rule.Pos.Offset)
	for i := start + 1; i < len(s.tokens) && s.tokens[i].clause == s.tokens[start].clause; i++ {
		arrow, t := s.tokens[i-1], &s.tokens[i]
		if t.Text == rule.Label && arrow.End == t.Start && slices.Contains([]string{"<", "<-", "←"}, arrow.Text) {
			t.role = connective
			t.Text = chars.Adjoint(rule.Label)
			return
		}
	}
}

func (s *syntax) argumentsOf(u use) []use {
	symbol, _ := ast.SymbolOf(u.term)
	args := ast.Args(u.term)
	if name, arity, ok := readIndicator(u.term); ok {
		return []use{{term: name, place: u.place.Arg(0), role: indicator, hidden: arity}}
	}
	info, isBuiltin := builtin.Describe(symbol)
	uses := make([]use, len(args))
	for i, arg := range args {
		uses[i] = use{term: arg, place: u.place.Arg(i), role: data}
		switch {
		case u.role != goal, symbol.Name == ast.Cons:
		case symbol.Name == "{}":
			uses[i].role = goal
		case symbol.Name == "phrase" && i == 0:
			uses[i].role = goal
			uses[i].hidden = grammarArguments
		case info.Control == builtin.Call && i == 0:
			uses[i].role = goal
			uses[i].hidden = len(args) - 1 + u.hidden
		case degree.IsConnective(symbol.Name) || slices.Contains(info.GoalArgs, i):
			uses[i].role = goal
			uses[i].hidden = u.hidden
		case !isBuiltin && s.heads[symbol] == nil:
			uses[i].role = closure
		}
	}
	return uses
}

// readIndicator reads "p/2", and "p//0" as the same.
func readIndicator(t ast.Term) (name ast.Atom, arity int, ok bool) {
	symbol, _ := ast.SymbolOf(t)
	if symbol.Arity != 2 || symbol.Name != "/" && symbol.Name != "//" {
		return "", 0, false
	}
	name, isAtom := ast.Args(t)[0].(ast.Atom)
	count, isInt := ast.Args(t)[1].(ast.Int)
	if symbol.Name == "//" {
		count += grammarArguments
	}
	return name, int(count), isAtom && isInt
}

// mark records a use on the token of its name, unless that has a role already.
func (s *syntax) mark(u use) {
	symbol, named := ast.SymbolOf(u.term)
	i := s.indexAt(u.place.Pos.Offset)
	if !named || i == len(s.tokens) {
		return
	}
	t := &s.tokens[i]
	if t.Kind != parser.NameSpan || t.Text != symbol.Name || t.role != unknown {
		return
	}
	symbol.Arity += u.hidden
	t.role = u.role
	t.symbol = symbol
	if u.role != head {
		return
	}
	if s.heads[symbol] == nil {
		s.arities[symbol.Name] = append(s.arities[symbol.Name], symbol.Arity)
	}
	s.heads[symbol] = append(s.heads[symbol], i)
}

// meanings returns the symbols that a name may stand for: its own, or else the
// defined ones that it could become with more arguments.
func (s *syntax) meanings(t token) (symbols []ast.Symbol) {
	if t.Kind != parser.NameSpan || t.role == connective {
		return nil
	}
	own := ast.Symbol{Name: t.Text, Arity: t.symbol.Arity}
	if t.role == unknown || t.role == closure && s.heads[own] == nil {
		for _, arity := range s.arities[t.Text] {
			if arity >= own.Arity {
				symbols = append(symbols, ast.Symbol{Name: t.Text, Arity: arity})
			}
		}
	}
	if symbols == nil {
		return []ast.Symbol{own}
	}
	return symbols
}
