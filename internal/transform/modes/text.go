package modes

import (
	"slices"
	"strings"

	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// text runs a built-in on text that has several modes. It returns nil for any other.
func (c builtinCall) text(symbol ast.Symbol) *Block {
	switch symbol.String() {
	case "atom_concat/3":
		return c.atomConcat()
	case "sub_atom/5":
		return c.subAtom()
	case "atom_codes/2", "atom_chars/2", "number_codes/2", "number_chars/2":
		return c.spelling(symbol.Name)
	case "atom_number/2":
		return c.atomNumber()
	case "char_code/2":
		return c.charCode()
	case "char_type/2", "code_type/2":
		return c.characterType(symbol.Name == "code_type")
	case "atomic_list_concat/3":
		if c.isFree(0) || c.known(0) != nil && c.startsWithFree(c.known(0)) {
			return c.split()
		}
	}
	return nil
}

func (c builtinCall) startsWithFree(list ast.Term) bool {
	items, end := ast.Items(c.s.resolve(list))
	if _, isOpen := c.asFree(c.s, end); len(items) == 0 || !isOpen && end != ast.Nil {
		return false
	}
	_, isFree := c.asFree(c.s, items[0])
	return isFree
}

// textOf returns the characters of an atom or a number.
func textOf(value *Expr) *Expr {
	if value.Type.Is(Atom) {
		return value
	}
	return raising(primitive("textOf", Type{Kind: Atom}, value.asTerm()))
}

func lengthOfText(text *Expr) *Expr { return primitive("atomLength", Type{Kind: Int}, text) }

func textPart(text, before, length *Expr) *Expr {
	return primitive("textPart", Type{Kind: Atom}, text, before, length)
}

func difference(a, b *Expr) *Expr { return arithmetic("-", Int, Int, []*Expr{a, b}) }

// upTo adds a step that defines a variable for each integer from 0 to high.
func (u *unifier) upTo(name string, high *Expr) *Expr {
	each := &Range{variable(name, Type{Kind: Int}), constant(ast.Int(0)), high}
	u.steps = append(u.steps, each)
	return each.Var
}

// eachSolution goes on from a built-in whose steps may succeed several times.
func (c builtinCall) eachSolution(u *unifier) *Block {
	if refused := u.refused(c.goal); refused != nil || u.failed {
		return c.conclude(u)
	}
	choice := &Choice{Otherwise: c.fail()}
	choice.Alternatives = []*Block{then(append(u.finish(), &Matched{choice}), c.k(u.state, c.top()))}
	return &Block{End: choice}
}

func (c builtinCall) atomConcat() *Block {
	atom := Type{Kind: Atom}
	if parts := c.given(0, 1); parts != nil {
		return c.results(c.args[2:], raising(primitive("concatAtoms", atom, textOf(parts[0]), textOf(parts[1]))))
	}
	u := c.unifier(c.s, nil)
	for known, side := range []string{"Prefix", "Suffix"} {
		if values := c.given(known, 2); values != nil && c.isFree(1-known) {
			part := u.define(side, textOf(values[0]))
			whole := u.define("Whole", textOf(values[1]))
			u.require(primitive("strings.Has"+side, Type{Kind: Bool}, whole, part))
			return c.resultsOf(u, c.args[1-known:], primitive("strings.Trim"+side, atom, whole, part))
		}
	}
	values := c.given(2)
	if values == nil || !c.isFree(0) || !c.isFree(1) {
		return c.unsupportedMode()
	}
	whole := u.define("Whole", textOf(values[0]))
	front := u.define("Front", textPart(whole, constant(ast.Int(0)), u.upTo("Length", lengthOfText(whole))))
	u.unify(c.args[0], c.term(front))
	u.unify(c.args[1], c.term(primitive("strings.TrimPrefix", atom, whole, front)))
	return c.eachSolution(u)
}

// subAtom tries each start and each length that the given arguments leave open.
func (c builtinCall) subAtom() *Block {
	if c.isFree(0) || slices.ContainsFunc([]int{0, 1, 2, 3, 4}, func(i int) bool { return !c.isFree(i) && c.given(i) == nil }) {
		return c.unsupportedMode()
	}
	u := c.unifier(c.s, nil)
	given := func(position int, name string, checked func(*Expr) *Expr) *Expr {
		if values := c.given(position); values != nil {
			return u.define(name, checked(values[0]))
		}
		return nil
	}
	whole := given(0, "Whole", textOf)
	before := given(1, "Before", asCount)
	length := given(2, "Length", asCount)
	after := given(3, "After", asCount)
	part := given(4, "Part", textOf)
	total := u.define("Total", lengthOfText(whole))
	if part != nil {
		length = u.define("Length", lengthOfText(part))
	}
	switch {
	case before == nil && length != nil && after != nil:
		before = u.define("Before", difference(difference(total, length), after))
	case before == nil:
		before = u.upTo("Before", total)
	}
	rest := u.define("Rest", difference(total, before))
	switch {
	case length == nil && after != nil:
		length = u.define("Length", difference(rest, after))
	case length == nil:
		length = u.upTo("Length", rest)
	}
	u.require(primitive("isWithin", Type{Kind: Bool}, before, length, total))
	for i, count := range []*Expr{before, length, u.define("After", difference(rest, length))} {
		u.unify(c.args[1+i], c.term(count))
	}
	if part != nil {
		u.require(equal(textPart(whole, before, length), part))
	} else {
		u.unify(c.args[4], c.term(textPart(whole, before, length)))
	}
	return c.eachSolution(u)
}

// spelling runs atom_codes/2, atom_chars/2, number_codes/2 or number_chars/2, in either direction.
func (c builtinCall) spelling(name string) *Block {
	ofNumber := strings.HasPrefix(name, "number")
	if values := c.given(0); values != nil {
		value := values[0]
		if ofNumber && !value.Type.isNumeric() {
			value = raising(primitive("properNumber", Type{Kind: Term}, value.asTerm()))
		}
		if strings.HasSuffix(name, "codes") {
			return c.results(c.args[1:], primitive("codesOf", ListOf(Type{Kind: Int}), textOf(value)))
		}
		return c.results(c.args[1:], primitive("charsOf", ListOf(Type{Kind: Atom}), textOf(value)))
	}
	values := c.given(1)
	if values == nil || !c.isFree(0) {
		return c.unsupportedMode()
	}
	text := raising(primitive("spelt", Type{Kind: Atom}, values[0].asTerm()))
	if ofNumber {
		return c.results(c.args, raising(primitive("speltNumber", Type{Kind: Number}, text)))
	}
	return c.results(c.args, text)
}

func (c builtinCall) atomNumber() *Block {
	if values := c.given(1); values != nil && c.isFree(0) {
		return c.results(c.args, textOf(raising(primitive("properNumber", Type{Kind: Term}, values[0].asTerm()))))
	}
	values := c.given(0)
	if values == nil {
		return c.unsupportedMode()
	}
	u := c.unifier(c.s, nil)
	text := values[0]
	if !text.Type.Is(Atom) {
		text = u.define("Text", raising(primitive("properAtom", Type{Kind: Atom}, text.asTerm())))
	}
	u.require(raising(primitive("isNumeral", Type{Kind: Bool}, text)))
	return c.resultsOf(u, c.args[1:], raising(primitive("speltNumber", Type{Kind: Number}, text)))
}

func (c builtinCall) charCode() *Block {
	char, code := c.given(0), c.given(1)
	switch {
	case char != nil && code != nil:
		return c.test(equal(asInteger(code[0]), raising(primitive("charCode", Type{Kind: Int}, char[0].asTerm()))))
	case char != nil && c.isFree(1):
		return c.results(c.args[1:], raising(primitive("charCode", Type{Kind: Int}, char[0].asTerm())))
	case code != nil && c.isFree(0):
		return c.results(c.args, raising(primitive("codeChar", Type{Kind: Atom}, asInteger(code[0]))))
	}
	return c.unsupportedMode()
}

// characterType runs char_type/2 or code_type/2 on a given character, for a class that is known.
func (c builtinCall) characterType(asCodes bool) *Block {
	const plain = "alpha alnum csym csymf ascii white space cntrl graph print punct end_of_line newline period quote digit upper lower"
	values := c.given(0)
	class, _ := ast.SymbolOf(c.known(1))
	args := ast.Args(c.known(1))
	if values == nil {
		return c.unsupportedMode()
	}
	u := c.unifier(c.s, nil)
	code := u.define("Code", raising(primitive("characterOf", Type{Kind: Int}, values[0].asTerm())))
	hasClass := primitive("hasClass", Type{Kind: Bool}, code, constant(ast.Atom(class.Name)))
	changedCase := map[string]string{"upper/1": "downcase", "lower/1": "upcase", "to_lower/1": "upcase", "to_upper/1": "downcase"}[class.String()]
	switch {
	case class.Arity == 0 && slices.Contains(strings.Fields(plain), class.Name):
		u.require(hasClass)
		return c.conclude(u)
	case class.String() == "digit/1":
		u.require(hasClass)
		return c.resultsOf(u, args, difference(code, constant(ast.Int('0'))))
	case changedCase != "":
		if _, isFree := c.asFree(c.s, args[0]); !isFree {
			break
		}
		if !strings.HasPrefix(class.Name, "to_") {
			u.require(hasClass)
		}
		other := primitive(changedCase, Type{Kind: Atom}, primitive("codeChar", Type{Kind: Atom}, code))
		if asCodes {
			other = primitive("charCode", Type{Kind: Int}, other.asTerm())
		}
		return c.resultsOf(u, args, other)
	}
	return c.refuse(c.goal, "tests for a class of characters that only the engine has")
}

// split is atomic_list_concat/3 from right to left.
func (c builtinCall) split() *Block {
	values := c.given(1, 2)
	if values == nil {
		return c.unsupportedMode()
	}
	return c.results(c.args, raising(primitive("splitAtom", ListOf(Type{Kind: Atom}), textOf(values[1]), textOf(values[0]))))
}
