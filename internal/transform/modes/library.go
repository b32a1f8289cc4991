package modes

import (
	"math"

	"github.com/fuzzpe/fuzzpe/internal/lang/arith"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// library runs a built-in on lists, integers or text, in the modes where its inputs are ground.
func (c builtinCall) library(symbol ast.Symbol) *Block {
	switch symbol.String() {
	case "between/3":
		return c.between()
	case "succ/2":
		return c.successor()
	case "plus/3":
		return c.addition()
	case "length/2":
		return c.length()
	case "callable/1":
		return c.test(Conjunction(boolean(!c.isFree(0)), c.hasKind(c.args[0], numberKinds()).Negated()))
	case "sort/4":
		return c.sortBy()
	}
	if code := c.text(symbol); code != nil {
		return code
	}
	f, ok := libraryFunction(symbol)
	if !ok {
		return c.refuse(c.goal, unknownBuiltin)
	}
	values := c.given(f.inputs...)
	if values == nil || f.needsFreeResult && !c.isFree(f.result) {
		return c.unsupportedMode()
	}
	if f.result < 0 {
		return c.test(f.apply(values))
	}
	return c.results(c.args[f.result:], f.apply(values))
}

// A functional is a built-in that computes one argument from others or, if result is -1, tests them.
type functional struct {
	inputs []int
	result int
	apply  func(values []*Expr) *Expr
	// needsFreeResult marks one that does more than unify with a result that is given.
	needsFreeResult bool
}

func libraryFunction(symbol ast.Symbol) (functional, bool) {
	atom, integer := Type{Kind: Atom}, Type{Kind: Int}
	ofText := func(name string, result Type) functional {
		return functional{inputs: []int{0}, result: 1, apply: func(v []*Expr) *Expr { return primitive(name, result, textOf(v[0])) }}
	}
	ofList := func(apply func(list *Expr) *Expr) functional {
		return functional{inputs: []int{0}, result: 1, apply: func(v []*Expr) *Expr { return apply(asList(v[0])) }}
	}
	var f functional
	switch symbol.String() {
	case "is_list/1":
		f = functional{inputs: []int{0}, result: -1, apply: func(v []*Expr) *Expr {
			if v[0].Type.IsList() {
				return boolean(true)
			}
			return primitive("isList", Type{Kind: Bool}, v[0].asTerm())
		}}
	case "sort/2", "msort/2":
		f = ofList(func(list *Expr) *Expr { return sorted(list, 0, false, symbol.Name == "sort") })
	case "keysort/2":
		f = ofList(func(list *Expr) *Expr {
			pairs := ListOf(Type{Kind: Term})
			return sorted(raising(primitive("onlyPairs", pairs, list.As(join(list.Type, pairs)))), 1, false, false)
		})
	case "compare/3":
		f = functional{inputs: []int{1, 2}, needsFreeResult: true, apply: func(v []*Expr) *Expr {
			return primitive("orderSign", atom, v[0].asTerm(), v[1].asTerm())
		}}
	case "atom_length/2":
		f = ofText("atomLength", integer)
	case "upcase_atom/2":
		f = ofText("upcase", atom)
	case "downcase_atom/2":
		f = ofText("downcase", atom)
	case "atomic_list_concat/2":
		f = ofList(func(list *Expr) *Expr {
			return raising(primitive("joinAtoms", atom, list.asTerm(), constant(ast.Atom(""))))
		})
	case "atomic_list_concat/3":
		f = functional{inputs: []int{0, 1}, result: 2, apply: func(v []*Expr) *Expr {
			return raising(primitive("joinAtoms", atom, v[0].asTerm(), textOf(v[1])))
		}}
	}
	return f, f.apply != nil
}

// asList returns what must be a list as one.
func asList(value *Expr) *Expr {
	if value.Type.IsList() {
		return value
	}
	return raising(primitive("properList", ListOf(Type{Kind: Term}), value.asTerm()))
}

// notIntegers is why between/3, succ/2 and plus/3, which also take floats and expressions, are left to the engine.
const notIntegers = "is called with arguments that may not be integers"

func isInteger(value *Expr) bool { return value.Type.Is(Int) || value.Type.Is(None) }

// asInteger returns what must be an integer as one.
func asInteger(value *Expr) *Expr {
	if value.Type.Is(Int) {
		return value
	}
	return raising(primitive("properInteger", Type{Kind: Int}, value.asTerm()))
}

// asCount returns what must be an integer that is not negative as one.
func asCount(value *Expr) *Expr {
	return raising(primitive("notNegative", Type{Kind: Int}, asInteger(value)))
}

// sorted sorts a list stably by argument key of its items, or by the items if that is 0.
func sorted(list *Expr, key int, descending, unique bool) *Expr {
	if item := list.Type.Item(); key == 0 && (item.Is(Int) || item.Is(Atom)) {
		return primitive("sortPlain", list.Type, list, boolean(descending), boolean(unique))
	}
	terms := ListOf(Type{Kind: Term})
	return raising(primitive("sortTerms", terms, list.As(terms), constant(ast.Int(key)), boolean(descending), boolean(unique)))
}

func (c builtinCall) sortBy() *Block {
	key, isInt := c.known(0).(ast.Int)
	order, _ := c.known(1).(ast.Atom)
	values := c.given(2)
	isUnique := order == "@<" || order == "@>"
	if !isInt || key < 0 || key > math.MaxInt32 || values == nil || !isUnique && order != "@=<" && order != "@>=" {
		return c.refuse(c.goal, "needs a known key and order, and a ground list")
	}
	return c.results(c.args[3:], sorted(asList(values[0]), int(key), order[1] == '>', isUnique))
}

func (c builtinCall) length() *Block {
	values := c.given(0)
	if n, isInt := c.known(1).(ast.Int); isInt && 0 <= n && n <= maxOutputs && c.isFree(0) {
		return c.conclude(c.unified(nil, c.args[0], ast.List(c.fresh(int(n)), ast.Nil)))
	}
	if items, end := ast.Items(c.s.resolve(c.args[0])); values == nil && end == ast.Nil && c.isFree(1) {
		return c.results(c.args[1:], constant(ast.Int(len(items))))
	}
	if values == nil || !c.isFree(1) && c.given(1) == nil {
		return c.unsupportedMode()
	}
	length := primitive("lengthOf", Type{Kind: Int}, asList(values[0]))
	if wanted := c.given(1); wanted != nil {
		return c.test(equal(length, asCount(wanted[0])))
	}
	return c.results(c.args[1:], length)
}

func (c builtinCall) successor() *Block {
	one := constant(ast.Int(1))
	before, after := c.given(0), c.given(1)
	switch {
	case before != nil && !isInteger(before[0]), after != nil && !isInteger(after[0]):
		return c.refuse(c.goal, notIntegers)
	case before != nil && after != nil:
		return c.test(equal(arithmetic("+", Int, Int, []*Expr{asCount(before[0]), one}), asCount(after[0])))
	case before != nil && c.isFree(1):
		return c.results(c.args[1:], arithmetic("+", Int, Int, []*Expr{asCount(before[0]), one}))
	case after != nil && c.isFree(0):
		u := c.unifier(c.s, nil)
		n := u.define("Successor", asCount(after[0]))
		u.require(compare(arith.Greater, n, constant(ast.Int(0))))
		return c.resultsOf(u, c.args, arithmetic("-", Int, Int, []*Expr{n, one}))
	}
	return c.unsupportedMode()
}

// addition is plus/3.
func (c builtinCall) addition() *Block {
	for i := range c.args {
		if given := c.given(i); given != nil && !isInteger(given[0]) {
			return c.refuse(c.goal, notIntegers)
		}
	}
	if terms := c.given(0, 1); terms != nil {
		sum := arithmetic("+", Int, Int, []*Expr{asInteger(terms[0]), asInteger(terms[1])})
		if given := c.given(2); given != nil {
			return c.test(equal(sum, asInteger(given[0])))
		}
		if c.isFree(2) {
			return c.results(c.args[2:], sum)
		}
	}
	for known := range 2 {
		if values := c.given(2, known); values != nil && c.isFree(1-known) {
			return c.results(c.args[1-known:], difference(asInteger(values[0]), asInteger(values[1])))
		}
	}
	return c.unsupportedMode()
}

func (c builtinCall) between() *Block {
	limits := c.given(0, 1)
	if limits == nil || !c.isFree(2) && c.given(2) == nil {
		return c.unsupportedMode()
	}
	isEndless := c.known(1) == ast.Atom("inf") || c.known(1) == ast.Atom("infinite")
	if !isInteger(limits[0]) || !isInteger(limits[1]) && !isEndless {
		return c.refuse(c.goal, notIntegers)
	}
	u := c.unifier(c.s, nil)
	low, high := u.define("Low", asInteger(limits[0])), limits[1]
	if !high.Type.Is(Int) {
		high = u.define("High", raising(primitive("upperLimit", Type{Kind: Int}, high.asTerm())))
	}
	if given := c.given(2); given != nil {
		n := u.define("N", asInteger(given[0]))
		u.require(Conjunction(compareNumbers(arith.Less|arith.Equal, low, n), compareNumbers(arith.Less|arith.Equal, n, high)))
		return c.conclude(u)
	}
	v, _ := c.asFree(c.s, c.args[2])
	each := &Range{variable(v.Name, Type{Kind: Int}), low, high}
	u.steps = append(u.steps, each)
	u.unify(v, c.term(each.Var))
	return c.eachSolution(u)
}
