package translate

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/base/dialect"
	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A node is a term with its place, which a translation carries along so that errors
// still point at what was written. A node without a term is a goal that is left out.
type node struct {
	term  ast.Term
	place ast.Place
}

func (n node) symbol() ast.Symbol {
	symbol, _ := ast.SymbolOf(n.term)
	return symbol
}

func (n node) isVariable() bool {
	_, is := n.term.(ast.Var)
	return is
}

func (n node) arg(i int) node { return node{ast.Args(n.term)[i], n.place.Arg(i)} }

func (n node) args() []node {
	args := make([]node, len(ast.Args(n.term)))
	for i := range args {
		args[i] = n.arg(i)
	}
	return args
}

func (n node) match(functor string, arity int) ([]node, bool) {
	if _, ok := ast.Match(n.term, functor, arity); !ok {
		return nil, false
	}
	return n.args(), true
}

// like returns functor(args...) at the position of n.
func (n node) like(functor string, args ...node) node {
	terms := make([]ast.Term, len(args))
	places := make([]ast.Place, len(args))
	for i, arg := range args {
		terms[i], places[i] = arg.term, arg.place
	}
	return node{ast.New(functor, terms...), ast.Place{Pos: n.place.Pos, Args: places}}
}

// with returns n with other arguments, or n itself if they are its own.
func (n node) with(args []node) node {
	if slices.EqualFunc(args, ast.Args(n.term), func(arg node, own ast.Term) bool { return arg.term == own }) {
		return n
	}
	return n.like(n.symbol().Name, args...)
}

// extend adds arguments to an atom or a compound.
func (n node) extend(more ...node) node { return n.like(n.symbol().Name, append(n.args(), more...)...) }

// operands returns the parts of "a op b op c", which groups to the right.
func (n node) operands(op string) []node {
	var parts []node
	for sides, ok := n.match(op, 2); ok; sides, ok = n.match(op, 2) {
		parts = append(parts, sides[0])
		n = sides[1]
	}
	return append(parts, n)
}

// join undoes [node.operands]. It passes over the parts that are left out.
func join(op string, parts ...node) (joined node) {
	for _, part := range slices.Backward(parts) {
		switch {
		case part.term == nil:
		case joined.term == nil:
			joined = part
		default:
			joined = part.like(op, part, joined)
		}
	}
	return joined
}

// conjunction joins goals by commas into one flat chain.
func conjunction(goals ...node) node {
	if len(goals) == 0 {
		return node{}
	}
	var flat []node
	for _, goal := range goals[:len(goals)-1] {
		flat = append(flat, goal.operands(",")...)
	}
	return join(",", append(flat, goals[len(goals)-1])...)
}

// orTrue returns a goal that can be written in place of n.
func (n node) orTrue() node {
	if n.term == nil {
		n.term = ast.Atom("true")
	}
	return n
}

// goalArguments returns the positions of the arguments of a goal that are whole goals,
// as it is written in the dialect or else in the core.
func (t *Translator) goalArguments(symbol ast.Symbol, written bool) []int {
	if symbol.Arity == 0 || symbol.Name != "," && t.Defines(symbol) {
		return nil
	}
	if written && symbol == (ast.Symbol{Name: "findall", Arity: 4}) && t.Dialect.Has(dialect.FasillBuiltins) {
		return []int{2}
	}
	if degree.IsConnective(symbol.Name) {
		all := make([]int, symbol.Arity)
		for i := range all {
			all[i] = i
		}
		return all
	}
	switch symbol {
	case ast.Symbol{Name: "{}", Arity: 1}, ast.Symbol{Name: "ignore", Arity: 1}:
		return []int{0}
	case ast.Symbol{Name: "*->", Arity: 2}, ast.Symbol{Name: "forall", Arity: 2}:
		return []int{0, 1}
	case ast.Symbol{Name: "^", Arity: 2}, ast.Symbol{Name: "bagof", Arity: 3}, ast.Symbol{Name: "setof", Arity: 3}, ast.Symbol{Name: "aggregate_all", Arity: 3}:
		return []int{1}
	}
	if info, _ := builtin.Describe(symbol); info.Control != builtin.Call || symbol.Arity == 1 {
		return info.GoalArgs
	}
	return nil
}

// mapGoals changes each goal of a formula, those inside a construct before the construct.
func (s *scope) mapGoals(formula node, change func(node) node) node {
	return change(s.mapParts(formula, func(part node) node { return s.mapGoals(part, change) }))
}

// mapParts changes the goals that stand directly inside a connective or a control construct.
func (s *scope) mapParts(formula node, change func(node) node) node {
	symbol := formula.symbol()
	positions := s.goalArguments(symbol, true)
	if positions == nil {
		return formula
	}
	var args []node
	for _, i := range positions {
		written := formula.arg(i)
		changed := change(written)
		if changed.term == written.term {
			continue
		}
		if args == nil {
			args = formula.args()
		}
		if symbol.Name == "bagof" || symbol.Name == "setof" {
			changed = quantifyNew(written, changed)
		}
		args[i] = changed
	}
	if args == nil {
		return formula
	}
	if symbol == (ast.Symbol{Name: ";", Arity: 2}) || symbol == (ast.Symbol{Name: "|", Arity: 2}) && s.Dialect.Has(dialect.PrologSyntax) {
		args[0] = stillNoCondition(formula.arg(0), args[0])
	}
	if symbol == (ast.Symbol{Name: ",", Arity: 2}) && args[0].symbol() == symbol && formula.arg(0).symbol() != symbol {
		return conjunction(args...) // a goal has become several
	}
	return formula.with(args)
}

// stillNoCondition keeps a choice from becoming an if-then-else by a change of its left side.
func stillNoCondition(written, changed node) node {
	if changed.isCondition() && !written.isCondition() {
		return changed.like(",", changed.like("true"), changed)
	}
	return changed
}

func (n node) isCondition() bool {
	symbol := n.symbol()
	return symbol.Arity == 2 && (symbol.Name == "->" || symbol.Name == "*->")
}

// quantifyNew keeps bagof and setof from grouping by the variables that a change of
// their goal has brought in.
func quantifyNew(written, changed node) node {
	for _, v := range ast.Vars(written.term, changed.term)[len(ast.Vars(written.term)):] {
		changed = changed.like("^", node{term: v}, changed)
	}
	return changed
}
