package tabling

import (
	"slices"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/library"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// The Prolog library is written for depth-first search, and only some of its
// rules mean the same in a model.

// A libraryClass says how a library predicate takes part in a model.
type libraryClass uint8

const (
	// A pure predicate, such as append/3, is tabled like the program's own.
	pure libraryClass = iota + 1
	// A higherOrder one, such as maplist/2, is pure but for the goals that it
	// calls. Each call of it has its own copy, so that two calls are not taken for
	// a recursion, and an error has the place of the call.
	higherOrder
	// A choosing one, such as include/3, is higher-order and takes the first answer
	// of its goal. It is tabled only if that goal may need tables.
	choosing
	// An impure one cuts, tests or computes. It is run by depth-first search.
	impure
)

// classOf looks at all the rules that a library predicate can reach.
func (c *compiler) classOf(pred *program.Predicate) libraryClass {
	if c.classes[pred] != 0 {
		return c.classes[pred]
	}
	var calls, branches, computes bool
	reached := []*program.Predicate{pred}
	for i := 0; i < len(reached); i++ {
		for _, rule := range reached[i].Rules {
			for g := range c.program.Calls(rule.Body) {
				symbol, _ := ast.SymbolOf(g.Term)
				info, isBuiltin := c.program.Builtin(symbol)
				switch callee := c.program.Predicate(symbol); {
				case g.Late || info.Control == builtin.Call:
					calls = true
				case info.Control == builtin.Or || info.Control == builtin.IfThen:
					branches = true
				case isBuiltin:
					computes = computes || symbol.Name != "=" && symbol.Name != "true"
				case callee != nil && !slices.Contains(reached, callee):
					reached = append(reached, callee)
				}
			}
		}
	}
	switch {
	case computes || branches && !calls:
		c.classes[pred] = impure
	case calls && branches:
		c.classes[pred] = choosing
	case calls:
		c.classes[pred] = higherOrder
	default:
		c.classes[pred] = pure
	}
	return c.classes[pred]
}

// libraryCall reads an atom of a library predicate.
func (r *reader) libraryCall(n *node, pred *program.Predicate) *node {
	switch strings.TrimPrefix(pred.Symbol.String(), "$") {
	case "forall/2":
		return r.forall(n)
	case "aggregate_all/3":
		r.localize(n, 2, r.collected(n)...)
		return r.collector(n, n.args[1], n.args[0], false)
	case "bagof/3", "setof/3":
		return r.bagof(n)
	case "ignore/1":
		if !r.searchable(n.args[0]) {
			return r.inner(ast.New(";", ast.New("->", n.args[0], ast.Atom("true")), ast.Atom("true")), ast.Place{Pos: n.place.Pos})
		}
	}
	if twin := r.program.Predicate(library.Twin(pred.Symbol)); twin != nil && !r.program.LikeProlog() && r.classOf(twin) != impure {
		pred = twin // the public rules only add a failure step
	}
	switch class := r.classOf(pred); {
	case class == impure, class == choosing && r.searchable(n.args[0]):
		n.kind = searchNode
	case class != pure:
		n.kind = libraryNode
		n.callee = r.copyFor(pred.Symbol, n.place.Pos)
	default:
		n.kind = libraryNode
		n.callee = r.predicate(pred.Symbol)
	}
	return n
}

// A callSite is where a higher-order library predicate is called.
type callSite struct {
	symbol ast.Symbol
	pos    ast.Pos
}

func (c *compiler) copyFor(symbol ast.Symbol, pos ast.Pos) *predicate {
	site := callSite{symbol, pos}
	if c.copies[site] == nil {
		c.copies[site] = c.declare(&predicate{symbol: symbol, site: &site})
	}
	return c.copies[site]
}

// forall reads "forall(C, A)" as "\+ (C, \+ A)", so that the variables that
// occur nowhere else are local to it.
func (r *reader) forall(n *node) *node {
	r.localize(n, 2, n.args...)
	if r.searchable(n.args...) {
		return searched(n, nil, n.args)
	}
	condition := r.part(n, 0)
	unmet := negation(&node{term: ast.New(`\+`, n.args[1]), place: n.place.Arg(1)}, r.part(n, 1))
	return negation(n, r.apply(r.program.And, condition, unmet))
}

// localize renames apart, in the first arguments of n, those variables of the
// given terms that nothing before n can have bound. The X of
// "findall(X, p(X), L), member(X, L)" is two variables.
func (r *reader) localize(n *node, arguments int, quantified ...ast.Term) {
	seen := variables{}
	seen.add(r.before...)
	renaming := subst.Matching{}
	for _, v := range ast.Vars(quantified...) {
		if !seen[v.ID] {
			renaming[v.ID] = r.freshVar(v.Name)
		}
	}
	n.args = slices.Clone(n.args)
	for i := range arguments {
		n.args[i] = renaming.Apply(n.args[i])
	}
	n.term = ast.New(n.symbol().Name, n.args...)
}

// collected returns the terms whose new variables are local to a findall. In a fuzzy
// program one that only the goal has may get its value later in the body.
func (r *reader) collected(n *node) []ast.Term {
	if r.program.LikeProlog() {
		return n.args[:2]
	}
	return n.args[:1]
}

func (r *reader) findall(n *node) *node {
	r.localize(n, 2, r.collected(n)...)
	r.quantified.add(n.args[:2]...)
	if r.searchable(n.args[1]) {
		return searched(n, n.args[2:], n.args[1:2])
	}
	n.kind = findallNode
	n.parts = []*node{r.part(n, 1)}
	n.args = slices.Concat(n.args[:1], n.args[2:])
	return n
}

// bagof reads bagof/3 or setof/3, which bind the free variables of their goal.
func (r *reader) bagof(n *node) *node {
	_, prefix := unquantified(n.args[1])
	r.localize(n, 2, ast.List(prefix, n.args[0]))
	goal, prefix := unquantified(n.args[1])
	return r.collector(n, goal, ast.List(prefix, n.args[0]), true)
}

// unquantified takes "X^Y^Goal" apart.
func unquantified(t ast.Term) (goal ast.Term, prefix []ast.Term) {
	for {
		args, ok := ast.Match(t, "^", 2)
		if !ok {
			return t, prefix
		}
		prefix = append(prefix, args[0])
		t = args[1]
	}
}

// collector reads a library predicate "name(Template, Goal, Result)" that
// collects the solutions of goal. If it groups them, those variables of goal
// that are not in hidden are results too.
func (r *reader) collector(n *node, goal, hidden ast.Term, groups bool) *node {
	if _, isVar := goal.(ast.Var); isVar {
		n.kind = searchNode
		return n
	}
	searchable := r.searchable(goal)
	fault := r.fault
	part := r.inner(goal, n.place.Arg(1))
	results := n.args[2:3:3]
	if groups {
		n.free = variables{}
		n.free.addPositive(part)
		for _, v := range ast.Vars(hidden) {
			delete(n.free, v.ID)
		}
		results = append(results, terms(n.free.within(goal))...)
	}
	r.quantified.add(n.args[:2]...)
	if searchable {
		// A search may well run what a model has no meaning for.
		r.fault = fault
		return searched(n, results, []ast.Term{goal})
	}
	n.kind = findallNode
	n.collects = true
	n.parts = []*node{part}
	n.args = slices.Concat(n.args[:1], results)
	return n
}

// searched makes n a leaf that is run by depth-first search, once the rest of
// the body has given values to the variables that it shares with goals.
func searched(n *node, results, goals []ast.Term) *node {
	n.kind = searchNode
	n.args = results
	n.goals = goals
	return n
}

// searchable reports whether the solutions of some goals are to be collected as
// Prolog does it: in their order, with their duplicates. That is so in a plain
// Prolog program, if they reach none of its recursions, so that no table is needed.
func (c *compiler) searchable(goals ...ast.Term) bool {
	if c.program.Dialect != program.Prolog || c.program.Equations != nil {
		return false
	}
	return !slices.ContainsFunc(goals, func(goal ast.Term) bool {
		f, err := c.program.Formula(goal, ast.Place{})
		return err != nil || c.mayRecurse(f)
	})
}

// mayRecurse goes by names alone, since any term may be given to call/N.
func (c *compiler) mayRecurse(f program.Formula) bool {
	for g := range c.program.Calls(f) {
		if g.Late {
			return true
		}
	}
	for g := range program.Goals(f) {
		for t := range ast.Subterms(g.Term) {
			if symbol, ok := ast.SymbolOf(t); ok && c.leadsToRecursion(symbol.Name) {
				return true
			}
		}
	}
	return false
}

func (c *compiler) leadsToRecursion(name string) bool {
	if c.byName == nil {
		c.byName = map[string][]*program.Predicate{}
		for _, pred := range c.program.Predicates {
			if !pred.InLibrary() {
				c.byName[pred.Symbol.Name] = append(c.byName[pred.Symbol.Name], pred)
			}
		}
	}
	if known, ok := c.recursions[name]; ok || c.byName[name] == nil {
		return known
	}
	// A name that is met again while its rules are being read is on a cycle.
	c.recursions[name] = true
	c.recursions[name] = slices.ContainsFunc(c.byName[name], func(pred *program.Predicate) bool {
		return slices.ContainsFunc(pred.Rules, func(rule *program.Rule) bool { return c.mayRecurse(rule.Body) })
	})
	return c.recursions[name]
}
