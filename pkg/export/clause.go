package export

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A clause is one that is being written, and the supply of its variables.
type clause struct {
	*exporter
	fresh subst.Store
	// source is the rule that is being translated, if any.
	source *program.Rule
}

// newClause starts a clause in which the first IDs are taken.
func (e *exporter) newClause(taken int) *clause {
	return &clause{exporter: e, fresh: subst.Store{Next: taken}}
}

func (c *clause) variable(name string) ast.Term { return c.fresh.Fresh(name) }

func (c *clause) degree() ast.Term { return c.variable("D") }

func (e *exporter) constant(d degree.Degree) ast.Term { return e.Lattice.Term(d) }

func (e *exporter) top() ast.Term { return e.constant(e.Lattice.Top) }

func (e *exporter) bottom() ast.Term { return e.constant(e.Lattice.Bottom) }

// generalCall returns an atom with a new variable for each argument.
func (c *clause) generalCall(symbol ast.Symbol) ast.Term {
	args := make([]ast.Term, symbol.Arity)
	for i := range args {
		args[i] = c.variable(string(rune('A' + i%3)))
	}
	return ast.New(symbol.Name, args...)
}

// extended returns an atom under another name, with more arguments.
func extended(name string, atom ast.Term, more ...ast.Term) ast.Term {
	return ast.New(name, slices.Concat(ast.Args(atom), more)...)
}

// conjunction joins goals, and those of any conjunctions among them, to the right.
func conjunction(goals ...ast.Term) (joined ast.Term) {
	for open := slices.Clone(goals); len(open) > 0; {
		last := open[len(open)-1]
		open = open[:len(open)-1]
		if parts, isConjunction := ast.Match(last, ",", 2); isConjunction {
			open = append(open, parts...)
		} else if joined == nil {
			joined = last
		} else {
			joined = ast.New(",", last, joined)
		}
	}
	if joined == nil {
		return ast.Atom("true")
	}
	return joined
}

// grouped returns goals as at most one, without looking into any.
func grouped(goals []ast.Term) []ast.Term {
	if len(goals) < 2 {
		return goals
	}
	return []ast.Term{ast.New(",", goals[0], grouped(goals[1:])[0])}
}

// text prints the clause, with its newline.
func (c *clause) text(head ast.Term, goals ...ast.Term) string {
	rule := &ast.Rule{Head: head}
	if len(goals) > 0 {
		rule.Body = conjunction(goals...)
	}
	return c.printer.Clause(ast.Tidy(rule)) + "\n"
}

// head returns the head of a rule as a call of symbol sees it, the goals that
// finish the match, and the degree of the match. Prolog's own unification does
// all that similarity cannot affect, and so still indexes on it; the other
// parts, and repeated variables, are left to weak unification, in order.
func (c *clause) head(symbol ast.Symbol, rule *program.Rule) (head ast.Term, match []ast.Term, degree ast.Term) {
	degree = c.top()
	if c.Similarity == nil {
		return rule.Head, nil, degree
	}
	if own, _ := ast.SymbolOf(rule.Head); own != symbol {
		d, _ := c.Similarity.Between(symbol, own)
		degree = c.constant(d)
	}
	s := splitter{clause: c, seen: map[int]bool{}}
	head = ast.New(symbol.Name, s.each(ast.Args(rule.Head))...)
	if s.holes == nil {
		return head, nil, degree
	}
	matched := c.variable("R")
	return head, []ast.Term{ast.New("fz_match", ast.List(s.holes, ast.Nil), ast.List(s.parts, ast.Nil), degree, matched)}, matched
}

// A splitter takes out of a head the parts that weak unification must see.
type splitter struct {
	*clause
	seen         map[int]bool
	holes, parts []ast.Term
}

func (s *splitter) each(terms []ast.Term) []ast.Term {
	kept := make([]ast.Term, len(terms))
	for i, t := range terms {
		kept[i] = s.split(t)
	}
	return kept
}

func (s *splitter) split(t ast.Term) ast.Term {
	v, isVar := t.(ast.Var)
	symbol, hasSymbol := ast.SymbolOf(t)
	switch {
	case isVar && !s.seen[v.ID]:
		s.seen[v.ID] = true
		return t
	case hasSymbol && s.Similarity.Rigid(symbol):
		return ast.New(symbol.Name, s.each(ast.Args(t))...)
	case !isVar && !hasSymbol:
		return t
	}
	for _, inner := range ast.Vars(t) {
		s.seen[inner.ID] = true
	}
	hole := s.variable("A")
	s.holes = append(s.holes, hole)
	s.parts = append(s.parts, t)
	return hole
}
