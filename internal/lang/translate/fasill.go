package translate

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

func newFasillIdioms() []idiom {
	return []idiom{
		newIdiom(`(If -> Then ; Else) :- (truth_degree(+(If), _) -> Then ; Else)`,
			func(s *scope, goal node) bool { return !s.isCrisp(goal.arg(0).arg(0)) },
			"the degree of a condition counts here; in FASILL, an if-then-else has the degree of its branch alone"),

		// The fold starts from top, so that under a disjunction any answer gives top.
		newIdiom(`findall(Connective, Template, Goal, List) :-
			(   findall(Template-Degree, truth_degree(+(Goal), Degree), Pairs), '$combined_'(Pairs, Connective, List, Whole)
			->  Whole
			;   List = [], fail
			)`, nil,
			"the last argument of findall/4 is the tail of the list here; in FASILL, the first is a connective"),

		newIdiom(`catch(Goal, Catcher, Recovery) :- catch(Goal, Ball, (
			(   Ball = error(evaluation_error(zero_divisor), Where)
			->  Named = error(evaluation_error(zero_division), Where)
			;   Named = Ball
			), ( Named ~ Catcher -> Recovery ; throw(Ball) )))`,
			func(s *scope, goal node) bool { return s.Weak || mayCatchDivision(goal.arg(1).term) },
			"catch/3 unifies exactly here, and a division by zero is zero_divisor; in FASILL, it unifies weakly, and that is zero_division"),

		newIdiom(`Term =.. List :- (nonvar(Term) -> Term =.. Parts, Parts ~ List ; Term =.. List)`,
			func(s *scope, _ node) bool { return s.Weak },
			"=.. unifies exactly here; in FASILL, it unifies weakly"),

		newIdiom(`atom_length(Atom, Length) :-
			(   nonvar(Atom), \+ atom(Atom) -> throw(error(type_error(atom, Atom), atom_length/2))
			;   nonvar(Length), \+ integer(Length) -> throw(error(type_error(integer, Length), atom_length/2))
			;   atom_length(Atom, Length)
			)`, nil, ""),
	}
}

// mayCatchDivision reports whether a catcher could tell what a division by zero is called.
func mayCatchDivision(catcher ast.Term) bool {
	for _, functor := range []string{"error", "evaluation_error"} {
		c, isCompound := catcher.(*ast.Compound)
		if !isCompound || c.Functor != functor {
			v, isVar := catcher.(ast.Var)
			return isVar && v.Name != "_"
		}
		catcher = c.Args[0]
	}
	return true
}

// floatArithmetic makes each / and ** of an "is" give a float, as FASILL's do.
func floatArithmetic(goal node) node {
	if sides, ok := goal.match("is", 2); ok {
		return goal.with([]node{sides[0], withFloats(sides[1])})
	}
	return goal
}

func withFloats(expression node) node {
	args := expression.args()
	for i, arg := range args {
		args[i] = withFloats(arg)
	}
	if symbol := expression.symbol(); isFloatOperation(symbol) && !isFloat(args[0].term) && !isFloat(args[1].term) {
		args[0] = args[0].like("float", args[0])
	}
	return expression.with(args)
}

func isFloatOperation(symbol ast.Symbol) bool {
	return symbol.Arity == 2 && (symbol.Name == "/" || symbol.Name == "**")
}

// isFloat reports whether it is plain that an expression gives a float.
func isFloat(expression ast.Term) bool {
	c, isCompound := expression.(*ast.Compound)
	if !isCompound {
		_, is := expression.(ast.Float)
		return is
	}
	switch c.Functor {
	case "float", "sqrt", "exp":
		return true
	case "+", "-", "*", "/", "**":
		return isFloat(c.Args[0]) || isFloat(c.Args[len(c.Args)-1])
	}
	return false
}

const (
	guardsFunctor      = "guards"
	occursCheckFunctor = "weakly_unify_with_occurs_check"
)

// readFasillGoal reads the goals of FASILL that clash with nothing, and so hold in
// every fuzzy dialect.
func (s *scope) readFasillGoal(goal node) (core node, ok bool) {
	switch symbol := goal.symbol(); {
	case symbol == ast.Symbol{Name: guardsFunctor, Arity: 1} && !s.Defines(symbol):
		if parts, ok := goal.arg(0).match("on", 2); ok {
			return s.guards(goal, parts[0], parts[1]), true
		}
	case symbol == ast.Symbol{Name: occursCheckFunctor, Arity: 2} && !s.Defines(symbol):
		sides := goal.args()
		return goal.like("once", conjunction(goal.like("~", sides...), goal.like("$acyclic_term", goal.like("-", sides...)))), true
	}
	return goal, false
}

// guards translates "guards (Guard -> Body ; ... ; ^(Guard) -> Body) on D", which FASILL's
// unfolding writes. Each branch gives its body for each answer of its guard, with D
// bound to that answer's degree. One with ^ is tried only if no earlier one without
// has an answer. If no guard has any, the whole takes one failure step.
func (s *scope) guards(whole, branches, measure node) node {
	if !measure.isVariable() {
		s.fail(measure, "guards needs a variable after on, for the degree of each guard")
	}
	var all, ordinary, choices []node
	for _, branch := range alternativesOf(branches) {
		parts, ok := branch.match("->", 2)
		if !ok {
			s.fail(branch, "a branch of guards is Guard -> Body")
			return whole
		}
		guard, isDefault := parts[0], false
		if inner, ok := guard.match("^", 1); ok {
			guard = inner[0]
			isDefault = true
		}
		guard = s.toCore(guard)
		test := guard.like("truth_degree", guard.like("+", guard), measure)
		if isDefault && ordinary != nil {
			test = conjunction(guard.like(`\+`, anyOf(ordinary)), test)
		}
		choices = append(choices, branch.like("&", guard.like("+", test), s.afterGuard(s.toCore(parts[1]))))
		all = append(all, guard)
		if !isDefault {
			ordinary = append(ordinary, guard)
		}
	}
	s.needBuiltins(whole, ast.New("truth_degree", ast.New("+", ast.New("~", ast.Nil, ast.Nil)), ast.Nil))
	none := whole.like("->", whole.like(`\+`, anyOf(all)), whole.like("fail"))
	return join(";", append([]node{none}, choices...)...)
}

// afterGuard keeps the bottom in a body from abandoning the derivation before the guard
// has run. Inside truth_degree, that would be an answer of a branch that is not taken.
func (s *scope) afterGuard(body node) node {
	if s.isDoomed(body) {
		return body.like("call", body)
	}
	return body
}

// isDoomed reports whether bottom may be all that a formula can come to, as far as its
// degrees and connectives show.
func (s *scope) isDoomed(formula node) bool {
	name := formula.symbol().Name
	if ast.Args(formula.term) == nil || !degree.IsConnective(name) {
		return s.IsBottom(formula.term)
	}
	if name[0] == '&' || name == "," {
		return slices.ContainsFunc(formula.args(), s.isDoomed)
	}
	return !slices.ContainsFunc(formula.args(), func(arg node) bool { return !s.isDoomed(arg) })
}

// alternativesOf takes choices apart, however they are grouped.
func alternativesOf(n node) []node {
	if sides, ok := n.match(";", 2); ok {
		return append(alternativesOf(sides[0]), alternativesOf(sides[1])...)
	}
	return []node{n}
}

// anyOf is the choice of goals, none of which is read as a condition.
func anyOf(goals []node) node {
	choices := make([]node, len(goals))
	for i, goal := range goals {
		choices[i] = goal
		if goal.isCondition() || goal.isVariable() {
			choices[i] = goal.like("call", goal)
		}
	}
	return join(";", choices...)
}
