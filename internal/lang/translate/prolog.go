package translate

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// Module returns the module that the clauses of a Prolog file go into.
func Module(clauses []ast.Clause) ast.Term {
	for _, clause := range clauses {
		directive, isDirective := clause.(*ast.Directive)
		if !isDirective {
			break
		}
		if args, ok := ast.Match(directive.Goal, "module", 2); ok {
			return args[0]
		}
	}
	return ast.Atom("user")
}

// Clauses returns the clauses that SWI-Prolog would keep of a Prolog file, as plain
// rules, grammar rules and directives: a clause in brackets is that clause, a head
// loses the file's own module, and a rule with "=>" becomes one with a cut. It
// reuses the slice that it is given.
func Clauses(clauses []ast.Clause, operators *ast.Operators) []ast.Clause {
	module := Module(clauses)
	arrow, _ := operators.Infix("=>")
	const clausePriority = 1200
	plain := clauses[:0]
	// last holds, for each predicate that has rules with "=>", the rule for the calls
	// that match none, and where it goes.
	type ending struct {
		rule  *ast.Rule
		index int
	}
	last := map[ast.Symbol]ending{}
	for _, clause := range clauses {
		clause = plainClause(clause, module)
		if rule, isRule := clause.(*ast.Rule); isRule && rule.Body == nil && arrow.Priority == clausePriority {
			if sides, ok := headOf(rule).match("=>", 2); ok {
				matching, unmatched := singleSided(rule, withoutModule(sides[0], module), sides[1])
				last[headOf(matching).symbol()] = ending{unmatched, len(plain) + 1}
				clause = matching
			}
		}
		plain = append(plain, clause)
	}
	endings := make([]ending, 0, len(last))
	for _, e := range last {
		if e.rule != nil {
			endings = append(endings, e)
		}
	}
	slices.SortFunc(endings, func(a, b ending) int { return b.index - a.index })
	for _, e := range endings {
		plain = slices.Insert(plain, e.index, ast.Clause(e.rule))
	}
	return plain
}

func plainClause(clause ast.Clause, module ast.Term) ast.Clause {
	switch clause := clause.(type) {
	case *ast.GrammarRule:
		changed := *clause
		changed.Head = withoutModule(node{term: clause.Head}, module).term
		return &changed
	case *ast.Rule:
		if symbol, _ := ast.SymbolOf(clause.Head); symbol.Arity != 2 || !slices.Contains([]string{":", ",", ":-", "-->"}, symbol.Name) {
			return clause
		}
		head := withoutModule(headOf(clause), module)
		if clause.Body != nil || clause.Weight != nil {
			return withParts(clause, head, bodyOf(clause))
		}
		if sides, ok := head.match(":-", 2); ok {
			return plainClause(withParts(clause, sides[0], sides[1]), module)
		}
		if sides, ok := head.match("-->", 2); ok {
			return plainClause(&ast.GrammarRule{Place: head.place, Head: sides[0].term, Body: sides[1].term}, module)
		}
		return withParts(clause, head, bodyOf(clause))
	}
	return clause
}

// withoutModule drops module from a head, which a guard or a pushback list may follow.
func withoutModule(head node, module ast.Term) node {
	if parts, ok := head.match(",", 2); ok {
		return head.with([]node{withoutModule(parts[0], module), parts[1]})
	}
	if parts, ok := head.match(":", 2); ok && parts[0].term == module {
		return withoutModule(parts[1], module)
	}
	return head
}

// singleSided translates "Head, Guard => Body", which is for the calls that are instances
// of Head. It also returns the rule that raises the error of a call that no rule is for,
// or nil if this one is for all.
func singleSided(rule *ast.Rule, left, body node) (matching, unmatched *ast.Rule) {
	s := new(Translator).scope(rule.Head)
	parts := left.operands(",")
	head, guards := parts[0], parts[1:]
	uses := countUses(head.term)
	args := head.args()
	var tests []node
	var patterns, actuals []ast.Term
	for i, arg := range args {
		if v, isVar := arg.term.(ast.Var); isVar && uses[v.ID] == 1 {
			continue
		}
		args[i] = s.fresh("Arg")
		if ast.Ground(arg.term) {
			tests = append(tests, arg.like("==", args[i], arg))
		} else {
			patterns = append(patterns, arg.term)
			actuals = append(actuals, args[i].term)
		}
	}
	if patterns != nil {
		pattern, actual := tuple(patterns), tuple(actuals)
		tests = append(tests, head.like("subsumes_term", pattern, actual), head.like("=", actual, pattern))
	}
	tests = append(tests, guards...)
	head = head.with(args)
	matching = withParts(rule, head, conjunction(append(tests, head.like("!"), body)...))
	if len(tests) == 0 {
		return matching, nil
	}
	for i := range args {
		args[i] = s.fresh("Arg")
	}
	call := head.with(args)
	formal := head.like("existence_error", head.like("matching_rule"), call)
	return matching, withParts(rule, call, head.like("throw", head.like("error", formal, s.fresh("_"))))
}

func tuple(items []ast.Term) node {
	if len(items) == 1 {
		return node{term: items[0]}
	}
	return node{term: ast.List(items, ast.Nil)}
}
