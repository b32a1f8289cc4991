package modes

import (
	"cmp"

	"github.com/fuzzpe/fuzzpe/internal/base/chars"
	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// structural runs a built-in that takes terms apart or puts them together.
func (c builtinCall) structural(symbol ast.Symbol) *Block {
	switch symbol.String() {
	case "functor/3":
		return c.functor()
	case "arg/3":
		return c.arg()
	case "=../2":
		return c.univ()
	case builtin.String + "/2":
		return c.stringValue()
	case "term_variables/2":
		return c.termVariables()
	case "=@=/2", `\=@=/2`:
		if c.given(0, 1) == nil {
			return c.unsupportedMode()
		}
		if symbol.Name == "=@=" {
			return c.conclude(c.identical())
		}
		return c.concludeNot(c.identical())
	case "copy_term/2":
		return c.copyTerm()
	}
	return c.library(symbol)
}

// given returns the values of some arguments, or nil unless all of them are ground.
func (c builtinCall) given(positions ...int) (values []*Expr) {
	for _, i := range positions {
		if !c.isGround(c.s, c.args[i]) {
			return nil
		}
		values = append(values, c.build(c.s, c.args[i]))
	}
	return values
}

func (c builtinCall) isFree(position int) bool {
	_, free := c.asFree(c.s, c.args[position])
	return free
}

func (c builtinCall) unsupportedMode() *Block {
	return c.refuse(c.goal, "is called with arguments that are not ground")
}

// known returns an argument if its root is known at compile time, and else nil.
func (c builtinCall) known(position int) ast.Term {
	t := c.s.store.Deref(c.args[position])
	if _, isVar := t.(ast.Var); isVar {
		return nil
	}
	return t
}

// rootAndArgs returns the functor of a compound as an atom, or any other term itself.
func rootAndArgs(t ast.Term) (root ast.Term, args []ast.Term) {
	if c, ok := t.(*ast.Compound); ok {
		return ast.Atom(c.Functor), c.Args
	}
	return t, nil
}

func (c builtinCall) functor() *Block {
	if t := c.known(0); t != nil {
		root, args := rootAndArgs(t)
		return c.conclude(c.unified(nil, ast.New("-", c.args[1:]...), ast.New("-", root, ast.Int(len(args)))))
	}
	if values := c.given(0); values != nil {
		t := values[0].asTerm()
		return c.results(c.args[1:], primitive("rootOf", Type{Kind: Term}, t), primitive("arityOf", Type{Kind: Int}, t))
	}
	name, isAtom := c.known(1).(ast.Atom)
	arity, isInt := c.known(2).(ast.Int)
	if !isAtom || !isInt || arity < 0 || arity > maxOutputs {
		return c.unsupportedMode()
	}
	return c.conclude(c.unified(nil, c.args[0], ast.New(string(name), c.fresh(int(arity))...)))
}

// fresh returns n new variables.
func (w *walker) fresh(n int) []ast.Term {
	variables := make([]ast.Term, n)
	for i := range variables {
		variables[i] = ast.Var{ID: w.reserve(1)}
	}
	return variables
}

func (c builtinCall) arg() *Block {
	n, isInt := c.known(0).(ast.Int)
	if args := ast.Args(c.known(1)); isInt && args != nil {
		if n < 1 || int(n) > len(args) {
			return c.fail()
		}
		return c.conclude(c.unified(nil, c.args[2], args[n-1]))
	}
	values := c.given(0, 1)
	if values == nil {
		return c.unsupportedMode()
	}
	u := c.unifier(c.s, nil)
	position, t := values[0].asTerm(), u.define("Whole", values[1].asTerm())
	u.require(raising(primitive("hasArg", Type{Kind: Bool}, position, t)))
	return c.resultsOf(u, c.args[2:], primitive("nthArg", Type{Kind: Term}, position, t))
}

func (c builtinCall) univ() *Block {
	if t := c.known(0); t != nil {
		root, args := rootAndArgs(t)
		return c.conclude(c.unified(nil, c.args[1], ast.New(ast.Cons, root, ast.List(args, ast.Nil))))
	}
	if values := c.given(0); values != nil {
		return c.results(c.args[1:], primitive("takeApart", ListOf(Type{Kind: Term}), values[0].asTerm()))
	}
	if items, end := ast.Items(c.s.resolve(c.args[1])); end == ast.Nil && items != nil {
		if name, isAtom := items[0].(ast.Atom); isAtom {
			return c.conclude(c.unified(nil, c.args[0], ast.New(string(name), items[1:]...)))
		}
	}
	if values := c.given(1); values != nil {
		return c.results(c.args[:1], raising(primitive("putTogether", Type{Kind: Term}, values[0].asTerm())))
	}
	return c.unsupportedMode()
}

func (c builtinCall) termVariables() *Block {
	if !c.isFree(1) {
		return c.refuse(c.goal, "is called with a result that is already bound")
	}
	var variables []ast.Term
	for _, v := range c.freeVars(c.s, c.args[0]) {
		variables = append(variables, v)
	}
	return c.conclude(c.unified(nil, c.args[1], ast.List(variables, ast.Nil)))
}

func (c builtinCall) copyTerm() *Block {
	copies := map[int]ast.Term{}
	copied := ast.Substitute(c.s.resolve(c.args[0]), func(v ast.Var) ast.Term {
		if c.values[v.ID] != nil {
			return v
		}
		if copies[v.ID] == nil {
			copies[v.ID] = ast.Var{ID: c.reserve(1), Name: v.Name}
		}
		return copies[v.ID]
	})
	return c.conclude(c.unified(nil, copied, c.args[1]))
}

// stringValue reads a string of a Prolog file, which is a list of characters here.
func (c builtinCall) stringValue() *Block {
	value := c.known(0)
	if value == nil {
		return c.refuse(c.goal, unknownBuiltin)
	}
	if atom, isAtom := value.(ast.Atom); isAtom {
		if text, isString := chars.StringText(string(atom)); isString {
			var characters []ast.Term
			for _, r := range text {
				characters = append(characters, ast.Atom(r))
			}
			value = ast.List(characters, ast.Nil)
		}
	}
	return c.conclude(c.unified(nil, value, c.args[1]))
}

// throw raises a ground ball. Of an error(Formal, Context), no catcher reads the parts.
func (c builtinCall) throw() *Block {
	if c.isFree(0) {
		return raise(builtin.Instantiation(ast.Symbol{Name: "throw", Arity: 1}))
	}
	ball := c.s.resolve(c.args[0])
	if _, isError := ast.Match(ball, "error", 2); !isError && !c.isGround(c.s, ball) {
		return c.unsupportedMode()
	}
	ball = ast.Substitute(ball, func(v ast.Var) ast.Term {
		if c.values[v.ID] == nil {
			return ast.Atom("_")
		}
		return v
	})
	return &Block{Steps: []Step{&Raise{Ball: c.build(c.s, ball).asTerm()}}}
}

// catch runs its goal in a procedure, whose call answers once more if that raises an exception.
func (c builtinCall) catch() *Block {
	if !c.ignoresErrorTerms(c.args[1], c.args[2]) {
		return c.refuse(c.goal, "reads the term of an error, which only the engine builds")
	}
	inner := c.s.search()
	inner.context.Reports = true
	site, refusal := c.partSite(&program.Goal{Term: c.args[0], Place: c.goal.Place.Arg(0), Late: true}, inner)
	if refusal != nil {
		return &Block{End: refusal}
	}
	caught := variable("Caught", Type{Kind: Exception})
	site.call.Caught = caught
	answered := c.returned(site, inner, func(end state, d *Expr) *Block { return c.k(c.s.after(end), d) })
	u := c.unified(nil, c.args[1], c.term(primitive("ballOf", Type{Kind: Term}, caught)))
	steps := u.finish()
	recovered := c.solve(&program.Goal{Term: c.args[2], Place: c.goal.Place.Arg(2), Late: true}, u.state, c.k)
	handled := &Block{End: &If{steps, recovered, &Block{Steps: []Step{&Raise{Caught: caught}}}}}
	isCaught := primitive("isCaught", Type{Kind: Bool}, caught)
	return then([]Step{site.call}, &Block{End: &If{tests(isCaught), cmp.Or(u.refused(c.goal), handled), answered}})
}

// ignoresErrorTerms reports whether a catcher takes all errors of built-ins or
// none, and nothing reads what it would bind to their parts.
func (c builtinCall) ignoresErrorTerms(catcher, recovery ast.Term) bool {
	catcher = c.s.store.Deref(catcher)
	parts, isError := ast.Match(catcher, "error", 2)
	if _, isVar := catcher.(ast.Var); isVar {
		parts = []ast.Term{catcher}
	} else if !isError {
		return true
	}
	live := c.live(c.s.needing(recovery))
	for _, part := range parts {
		v, isFree := c.asFree(c.s, part)
		if !isFree || hasVar(live, v) {
			return false
		}
		live = append(live, v)
	}
	return true
}
