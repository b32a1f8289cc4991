package compiler

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/arith"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// maxWork bounds the compilation of one predicate, and so the size of its tree.
// It is enough for some dozens of clauses; recursion on an input uses it up.
const maxWork = 1000

// A Program returns the rules of a predicate, in order.
type Program func(ast.Symbol) (rules []*ast.Rule, defined bool)

// A Call says how a predicate is called.
type Call struct {
	Predicate ast.Symbol
	// IsFunction says that the last argument is a function of the others. Otherwise
	// the predicate is a test, whose arguments are all inputs.
	IsFunction bool
	// Fixed, if not nil, has the term that each input is, or nil for any number.
	Fixed []ast.Term
	// Bounds are the results, other than numbers, that a tree may give.
	Bounds map[degree.Degree]ast.Term
}

// Compile returns the tree of a call.
func Compile(p Program, call Call) *Tree {
	c := &compiler{program: p, bounds: call.Bounds, nextVar: 1}
	args := make([]ast.Term, call.Predicate.Arity)
	copy(args, call.Fixed)
	if call.IsFunction {
		c.output = ast.Var{ID: 0}
		args[len(args)-1] = c.output
	}
	for i, arg := range args {
		if arg == nil {
			args[i] = c.hold(&expr{input: i + 1})
		}
	}
	return c.run(&state{goals: &goal{term: ast.New(call.Predicate.Name, args...)}}, nil)
}

type compiler struct {
	program Program
	output  ast.Term
	bounds  map[degree.Degree]ast.Term
	// held are the numbers known only at run time. In a term, held[i] is
	// written as the variable with ID -1-i.
	held    []*expr
	nextVar int
	work    int
}

// A state is a Prolog machine. All its parts are immutable lists, so that both
// sides of a branch can go on from it.
type state struct {
	goals    *goal
	bindings *binding
	retry    *state // where to go on failure
}

type goal struct {
	term ast.Term
	cut  *state // the retry that a cut in term leaves
	next *goal
}

// A fact says which outcomes of comparing two expressions are left on this path.
type fact struct {
	left, right string
	possible    arith.Comparison
	next        *fact
}

// run compiles the search for the first solution from s.
func (c *compiler) run(s *state, facts *fact) *Tree {
	c.work++
	switch {
	case s == nil:
		return &Tree{outcome: Fails}
	case c.work > maxWork:
		return &Tree{}
	case s.goals == nil:
		return c.solution(s.bindings)
	}
	term := s.bindings.deref(s.goals.term)
	symbol, callable := ast.SymbolOf(term)
	if !callable {
		return &Tree{}
	}
	if next, ok := s.control(symbol, ast.Args(term)); ok {
		return c.run(next, facts)
	}
	if rules, defined := c.program(symbol); defined {
		return c.run(c.resolve(s, term, rules), facts)
	}
	return c.primitive(s, facts, symbol, ast.Args(term))
}

func (c *compiler) solution(b *binding) *Tree {
	if c.output == nil {
		return &Tree{outcome: Succeeds}
	}
	if value := c.number(b.deref(c.output)); value != nil {
		return &Tree{outcome: Succeeds, value: value}
	}
	for bound, term := range c.bounds {
		if ast.Equal(b.deref(c.output), term) {
			return &Tree{outcome: Succeeds, bound: &bound}
		}
	}
	return &Tree{}
}

// then returns s with its first goal replaced by terms.
func (s *state) then(terms ...ast.Term) *state {
	next := &state{s.goals.next, s.bindings, s.retry}
	for _, term := range slices.Backward(terms) {
		next.goals = &goal{term, s.goals.cut, next.goals}
	}
	return next
}

// control takes a step that depends on no input, if the first goal is one.
func (s *state) control(symbol ast.Symbol, args []ast.Term) (next *state, ok bool) {
	const succeed, fail = ast.Atom("true"), ast.Atom("fail")
	switch symbol.String() {
	case "true/0":
		return s.then(), true
	case "fail/0", "false/0":
		return s.retry, true
	case "!/0":
		return &state{s.goals.next, s.bindings, s.goals.cut}, true
	case ",/2":
		return s.then(args...), true
	case ";/2":
		if parts, ok := ast.Match(args[0], "->", 2); ok {
			return s.ifThenElse(parts[0], parts[1], args[1]), true
		}
		next = s.then(args[0])
		next.retry = s.then(args[1])
		return next, true
	case "->/2":
		return s.ifThenElse(args[0], args[1], fail), true
	case `\+/1`:
		return s.ifThenElse(args[0], fail, succeed), true
	case "once/1":
		return s.ifThenElse(args[0], succeed, fail), true
	case `\=/2`, `\==/2`:
		return s.ifThenElse(ast.New(symbol.Name[1:], args...), fail, succeed), true
	}
	return nil, false
}

func (s *state) ifThenElse(condition, then, otherwise ast.Term) *state {
	retry := s.then(otherwise)
	commit := &goal{ast.Atom("!"), s.retry, s.then(then).goals}
	return &state{&goal{condition, retry, commit}, s.bindings, retry}
}

// resolve returns the state that tries each rule in turn.
func (c *compiler) resolve(s *state, call ast.Term, rules []*ast.Rule) *state {
	next := s.retry
	for _, rule := range slices.Backward(rules) {
		c.work++
		base := c.nextVar
		rename := func(v ast.Var) ast.Term {
			c.nextVar = max(c.nextVar, base+v.ID+1)
			return ast.Var{ID: base + v.ID}
		}
		goals := s.goals.next
		if rule.Body != nil {
			goals = &goal{ast.Substitute(rule.Body, rename), s.retry, goals}
		}
		match := ast.New("=", ast.Substitute(rule.Head, rename), call)
		next = &state{&goal{term: match, next: goals}, s.bindings, next}
	}
	return next
}

// branch compiles both outcomes of the first goal of s, which is test t.
// It leaves out one that the tests before it exclude.
func (c *compiler) branch(s *state, facts *fact, t *test) *Tree {
	if t.left.isConstant() && (t.right == nil || t.right.isConstant()) {
		if holds, known := t.holds(nil); !known {
			return &Tree{}
		} else if holds {
			return c.run(s.then(), facts)
		}
		return c.run(s.retry, facts)
	}
	if t.kind != comparison {
		return &Tree{test: t, then: c.run(s.then(), facts), otherwise: c.run(s.retry, facts)}
	}
	left, right := t.left.form(), t.right.form()
	possible := facts.outcomes(left, right)
	yes, no := possible&t.relation, possible&^t.relation
	switch {
	case no == 0:
		return c.run(s.then(), facts)
	case yes == 0:
		return c.run(s.retry, facts)
	}
	return &Tree{
		test:      t,
		then:      c.run(s.then(), &fact{left, right, yes, facts}),
		otherwise: c.run(s.retry, &fact{left, right, no, facts}),
	}
}

func (f *fact) outcomes(left, right string) arith.Comparison {
	for ; f != nil; f = f.next {
		if f.left == left && f.right == right {
			return f.possible
		}
		if f.left == right && f.right == left {
			return f.possible.Mirrored()
		}
	}
	return arith.Less | arith.Equal | arith.Greater
}
