package translate

import (
	"strconv"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/base/chars"
	"github.com/fuzzpe/fuzzpe/internal/base/dialect"
	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// Nonterminal returns the head of the rule that a grammar rule stands for, with
// placeholders for its last two arguments. A head that is no atom stays as it is.
func Nonterminal(rule *ast.GrammarRule) ast.Term {
	head := node{term: rule.Head}.operands(",")[0]
	return extendNonterminal(head, node{term: ast.Nil}, node{term: ast.Nil}).term
}

func extendNonterminal(n, in, out node) node {
	if parts, ok := n.match(":", 2); ok {
		return n.like(":", parts[0], extendNonterminal(parts[1], in, out))
	}
	if _, callable := ast.SymbolOf(n.term); !callable {
		return n
	}
	return n.extend(in, out)
}

// Grammar returns the rule that a grammar rule stands for. It has two more arguments:
// the words before the nonterminal, and those that are left after it. This is the
// translation of ISO/IEC TS 13211-3, with leading terminals moved into the head.
//
// The arguments of a conjunction or an aggregator read words one after another, those
// of a labelled disjunction all read the same words, and a degree reads none.
func (t *Translator) Grammar(rule *ast.GrammarRule) (*ast.Rule, error) {
	g := grammar{scope: t.scope(rule.Head, rule.Body, rule.Weight)}
	heads := node{rule.Head, rule.Arg(0)}.operands(",")
	if _, isList := g.words(heads[0]); isList || heads[0].symbol().Name == "" {
		g.fail(heads[0], "the head of a grammar rule is a nonterminal, such as noun(N)")
	}
	in := g.position()
	leading, body := g.leadingWords(node{rule.Body, rule.Arg(1)})
	out := g.fresh("S")
	var goal node
	switch {
	case len(heads) > 1:
		goal = g.pushBack(body, join(",", heads[1:]...), in, out)
	case body.term == nil:
		in = out
	default:
		goal, _ = g.body(body, in, out)
	}
	head := extendNonterminal(heads[0], node{term: ast.List(leading, in.term)}, out)
	place := ast.Place{Pos: rule.Pos, Args: []ast.Place{head.place, goal.place, rule.Arg(2)}}
	return &ast.Rule{Place: place, Head: head.term, Body: goal.term, Weight: rule.Weight}, g.err
}

// A grammar translates one grammar body.
type grammar struct {
	*scope
	positions int
}

// position returns a new variable for the words that are left at some point.
func (g *grammar) position() node {
	g.positions++
	return g.fresh("S" + strconv.Itoa(g.positions-1))
}

// words returns the terminals of a list or a string. As in SWI-Prolog, those of a
// string are codes.
func (g *grammar) words(n node) (words []ast.Term, isList bool) {
	list := n.term
	if text, isString := stringText(list); isString {
		list = codes(text)
	}
	words, tail := ast.Items(list)
	if len(words) > 0 && tail != ast.Nil {
		g.fail(n, "a list of terminals must have a known length; to read any words, call a nonterminal")
	}
	return words, len(words) > 0 || tail == ast.Nil
}

// isOpenList reports whether n is a list that ends in a variable, in a dialect that reads
// such terminals as SWI-Prolog does: by append/3.
func (g *grammar) isOpenList(n node) bool {
	words, tail := ast.Items(n.term)
	return len(words) > 0 && node{term: tail}.isVariable() && g.Dialect.Has(dialect.PrologSyntax)
}

// openTerminals calls the system's append/3 by its private name if the program has its own.
func (g *grammar) openTerminals(n, in, out node) (goal, left node) {
	name := "append"
	if g.Defines(ast.Symbol{Name: name, Arity: 3}) {
		name = builtin.Private + name
	}
	out = g.orPosition(out)
	return n.like(name, n, out, in), out
}

// leadingWords splits a body into the terminals that it starts with, and the rest.
func (g *grammar) leadingWords(body node) (leading []ast.Term, rest node) {
	parts := body.operands(",")
	for ; len(parts) > 0 && !g.isOpenList(parts[0]); parts = parts[1:] {
		words, isList := g.words(parts[0])
		if !isList {
			break
		}
		leading = append(leading, words...)
	}
	return leading, join(",", parts...)
}

func (g *grammar) pushBack(body, pushed, in, out node) node {
	words, rest := g.leadingWords(pushed)
	if rest.term != nil {
		g.fail(rest, "what a grammar rule pushes back is a list of terminals")
	}
	var goal node
	if body.term != nil {
		goal, in = g.body(body, in, node{})
	}
	return conjunction(goal, pushed.like("=", out, node{term: ast.List(words, in.term)}))
}

// body returns the goal that reads n from in, if it takes one, and what is left
// afterwards. That is out, unless out is left out.
func (g *grammar) body(n, in, out node) (goal, left node) {
	if n.isVariable() {
		out = g.orPosition(out)
		return n.like("phrase", n, in, out), out
	}
	if g.isOpenList(n) {
		return g.openTerminals(n, in, out)
	}
	if words, isList := g.words(n); isList {
		return g.terminals(n, words, in, out)
	}
	args := n.args()
	switch symbol := n.symbol(); {
	case n.term == ast.Atom("!"):
		return g.readsNothing(n, n, in, out)
	case n.term == ast.Atom("{}"):
		return g.readsNothing(n, node{}, in, out)
	case symbol == ast.Symbol{Name: "{}", Arity: 1}:
		return g.readsNothing(n, args[0], in, out)
	case symbol == ast.Symbol{Name: `\+`, Arity: 1}:
		negated, _ := g.body(args[0], in, g.fresh("_"))
		return g.readsNothing(n, n.like(`\+`, negated), in, out)
	case symbol.Arity == 2 && (symbol.Name == ";" || symbol.Name == "|"):
		return g.alternatives(n.like(";", args...), in, out)
	case n.isCondition():
		return g.sequence(n, in, out)
	case g.Defines(ast.Symbol{Name: symbol.Name, Arity: symbol.Arity + 2}):
	case g.IsDegree(n.term):
		return g.readsNothing(n, n, in, out)
	case symbol.Arity > 0 && degree.IsConnective(symbol.Name) && strings.TrimPrefix(symbol.Name, "#")[0] == '|':
		return g.alternatives(n, in, out)
	case symbol.Arity > 0 && degree.IsConnective(symbol.Name):
		return g.sequence(n, in, out)
	case symbol.Name == "":
		g.fail(n, "this is no part of a grammar rule: put a terminal in a list, and a goal in braces")
	}
	out = g.orPosition(out)
	return extendNonterminal(n, in, out), out
}

func (g *grammar) orPosition(out node) node {
	if out.term == nil {
		return g.position()
	}
	return out
}

// terminals reads words as a head would: by similarity, if there is one.
func (g *grammar) terminals(at node, words []ast.Term, in, out node) (goal, left node) {
	if len(words) == 0 {
		return g.readsNothing(at, node{}, in, out)
	}
	out = g.orPosition(out)
	list := node{term: ast.List(words, out.term)}
	if !g.Weak || g.Defines(ast.Symbol{Name: "~", Arity: 2}) {
		return at.like("=", in, list), out
	}
	goal = at.like("~", in, list)
	if g.Dialect.Has(dialect.Relations) {
		goal = at.like(verbatim, goal)
	}
	return goal, out
}

// readsNothing binds out only after goal has run, so that a cut or an effect does not
// depend on what the caller wants left.
func (g *grammar) readsNothing(at, goal, in, out node) (whole, left node) {
	if out.term == nil {
		return goal, in
	}
	return conjunction(goal, at.like("=", out, in)), out
}

func (g *grammar) alternatives(n, in, out node) (goal, left node) {
	out = g.orPosition(out)
	args := n.args()
	for i, arg := range args {
		args[i], _ = g.body(arg, in, out)
	}
	args[0] = stillNoCondition(n.arg(0), args[0])
	return n.with(args), out
}

func (g *grammar) sequence(n, in, out node) (goal, left node) {
	args := n.args()
	last := len(args) - 1
	for i, arg := range args[:last] {
		args[i], in = g.body(arg, in, node{})
	}
	args[last], left = g.body(args[last], in, out)
	if n.symbol().Name == "," {
		return conjunction(args...), left
	}
	// After a failure step the next part would read from an unbound position. A
	// conjunction ends there, but an aggregator would go on.
	goesOn := strings.ContainsAny(n.symbol().Name, "@?") && !g.Dialect.Has(dialect.PrologControl)
	for i, arg := range args {
		args[i] = arg.orTrue()
		if goesOn && !g.IsDegree(args[i].term) {
			args[i] = arg.like("+", args[i])
		}
	}
	return n.with(args), left
}

// expandPhrase spells out a call of phrase/2,3 whose body is known. A body that is no
// grammar is left for the library's phrase to refuse, if the call is reached.
func (s *scope) expandPhrase(goal node) node {
	symbol := goal.symbol()
	if symbol.Name != "phrase" || symbol.Arity != 2 && symbol.Arity != 3 || s.Defines(symbol) || goal.arg(0).isVariable() {
		return goal
	}
	args := append(goal.args(), node{term: ast.Nil})
	if text, isString := stringText(args[1].term); isString {
		args[1].term = codes(text)
	}
	g := grammar{scope: s}
	earlier := s.err
	expanded, _ := g.body(args[0], args[1], args[2])
	if s.err != earlier {
		s.err = earlier
		return goal
	}
	expanded = s.mapGoals(expanded, s.expand)
	if hasCut(expanded.term) {
		return goal.like("call", expanded)
	}
	return expanded
}

func hasCut(t ast.Term) bool {
	for sub := range ast.Subterms(t) {
		if sub == ast.Atom("!") {
			return true
		}
	}
	return false
}

func stringText(t ast.Term) (text string, isString bool) {
	name, _ := t.(ast.Atom)
	return chars.StringText(string(name))
}
