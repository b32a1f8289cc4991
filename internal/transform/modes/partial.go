package modes

import (
	"cmp"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// An answer may bind an output to a term with free variables in it. Its caller
// then learns the shape of that term at compile time, and gets the ground parts
// as further outputs. Each shape is an exit of its own.

// A partial is the shape of the outputs of some answers.
type partial struct {
	// terms has an argument for each output that is not ground. Its variables are numbered from 0.
	terms ast.Term
	// isValue marks the variables that are not free. Their values are the outputs from first on.
	isValue []bool
	first   int
	// refusal is for a caller that needs ground terms.
	refusal *Refusal
}

// An exit has a bit for each output that is not ground, and above those the number of its partial, from 1.
const partialShift = maxOutputs

// The limits that keep the exits of a procedure few.
const (
	maxPartials          = 32
	maxRecursivePartials = 4
	maxAllOutputs        = 64
)

// hasGivenUp reports whether shapes have multiplied the work, as they do in a
// program that computes with unbound variables.
func (a *analysis) hasGivenUp() bool {
	const least, perRule = 1500, 30
	return a.laterGoals > least+perRule*min(len(a.program.Rules), 1000)
}

// partialOf returns the shape of an exit, or nil if its outputs are ground or free.
func (p *Proc) partialOf(exit uint64) *partial {
	if number := exit >> partialShift; number > 0 {
		return p.partials[number-1]
	}
	return nil
}

// partialExit returns outputs of which some are neither ground nor free. Refusal says which.
func (w *walker) partialExit(s state, d *Expr, refusal *Refusal) *Block {
	w.firstPartial = cmp.Or(w.firstPartial, refusal)
	pred := w.program.Predicate(w.proc.Predicate)
	isRecursive := pred != nil && w.graph.Recursive(pred)
	answer := &Answer{Outputs: make([]*Expr, len(w.outputs)), Degree: d}
	var open []ast.Term
	for i, output := range w.outputs {
		t := s.resolve(output)
		if w.isGround(s, t) {
			answer.Outputs[i] = w.build(s, t)
			continue
		}
		if isRecursive {
			t = w.asOpenList(s, t)
		}
		answer.Exit |= 1 << i
		open = append(open, t)
	}
	a := w.abstraction(s)
	found := &partial{terms: a.leaves(ast.New("outputs", open...)), refusal: refusal}
	for _, m := range a.modes {
		found.isValue = append(found.isValue, m == input)
	}
	limit := maxPartials
	if isRecursive {
		limit = maxRecursivePartials
	}
	text, size := shape(found.terms)
	number := slices.IndexFunc(w.proc.partials, func(other *partial) bool {
		otherText, _ := shape(other.terms)
		return otherText == text && slices.Equal(other.isValue, found.isValue)
	})
	if number < 0 {
		if len(w.proc.partials) >= limit || size > maxPatternSize || len(w.proc.Outputs)+len(a.inputs) > maxAllOutputs {
			return &Block{End: refusal}
		}
		number = w.addPartial(found)
	}
	answer.Exit |= uint64(number+1) << partialShift
	answer.Outputs = append(answer.Outputs, make([]*Expr, len(w.proc.Outputs)-len(w.outputs))...)
	copy(answer.Outputs[w.proc.partials[number].first:], a.inputs)
	return &Block{End: answer}
}

// addPartial gives the procedure a shape, and an output for each value in it. It returns its index.
func (w *walker) addPartial(added *partial) int {
	proc := w.proc
	added.first = len(proc.Outputs)
	for _, v := range ast.Vars(added.terms) {
		if added.isValue[v.ID] {
			proc.Outputs = append(proc.Outputs, Output{Name: v.Name})
		}
	}
	proc.partials = append(proc.partials, added)
	// Answers and calls that were made before lack the new outputs.
	for _, stale := range append(slices.Clip(proc.callers), proc) {
		w.invalidate(stale)
	}
	return len(proc.partials) - 1
}

// bindOutputs returns s with the bindings of one exit of a call.
func (w *walker) bindOutputs(site site, exit uint64, s state) state {
	var open []ast.Term
	if shape := site.call.Proc.partialOf(exit); shape != nil {
		offset := w.reserve(len(shape.isValue))
		values := site.call.Outputs[shape.first:]
		for id, isValue := range shape.isValue {
			if isValue {
				w.values[offset+id] = values[0]
				values = values[1:]
			}
		}
		open = ast.Args(subst.Shift(shape.terms, offset))
	}
	for i, v := range site.outputs {
		switch {
		case exit&(1<<i) == 0:
			s.store.Bind(v, w.term(site.call.Outputs[i]))
		case open != nil:
			s.store.Bind(v, open[0])
			open = open[1:]
		}
	}
	return s
}

// openList is the functor of a term that stands for the items of a list value,
// followed by another term. It gives difference lists of all lengths one shape.
const openList = "$items_then"

// asOpenList returns a resolved term as an [openList], if it is ground items before a free variable.
func (w *walker) asOpenList(s state, t ast.Term) ast.Term {
	if _, isFree := w.asFree(s, t); isFree {
		return t
	}
	items, end := w.splitOpenList(s, t)
	if items == nil {
		return t
	}
	// A constant would become part of the shape.
	v := ast.Var{ID: w.reserve(1), Name: "Items"}
	w.values[v.ID] = items
	return ast.New(openList, v, end)
}

// splitOpenList returns the ground items that a resolved term starts with and the free variable after them, or nil.
func (w *walker) splitOpenList(s state, t ast.Term) (items *Expr, end ast.Term) {
	if _, isFree := w.asFree(s, t); isFree {
		return constant(ast.Nil), t
	}
	c, ok := t.(*ast.Compound)
	if !ok || len(c.Args) != 2 || c.Functor != ast.Cons && c.Functor != openList || !w.isGround(s, c.Args[0]) {
		return nil, nil
	}
	items, end = w.splitOpenList(s, c.Args[1])
	if items == nil {
		return nil, nil
	}
	return compound(c.Functor, []*Expr{w.build(s, c.Args[0]), items}), end
}

// concatenation returns the items of a list, followed by rest.
func concatenation(items, rest *Expr) *Expr {
	switch {
	case rest.Value == ast.Nil:
		return items
	case !rest.Type.IsList():
		return primitive("prepend", Type{Kind: Term}, items.As(ListOf(Type{Kind: Term})), rest.asTerm())
	}
	t := join(items.Type, rest.Type)
	return primitive("appendLists", t, items.As(t), rest.As(t))
}

func isOpenList(t ast.Term) bool {
	_, ok := ast.Match(t, openList, 2)
	return ok
}

func hasOpenList(t ast.Term) bool {
	for sub := range ast.Subterms(t) {
		if isOpenList(sub) {
			return true
		}
	}
	return false
}

// closeLists returns t with a value for each [openList] that has become ground, and whether none is left.
func (w *walker) closeLists(s state, t ast.Term) (closed ast.Term, ok bool) {
	t = s.resolve(t)
	switch {
	case !hasOpenList(t):
		return t, true
	case isOpenList(t) && w.isGround(s, t):
		return w.term(w.build(s, t)), true
	}
	closed = mapArgs(t.(*ast.Compound), func(_ int, arg ast.Term) ast.Term {
		arg, _ = w.closeLists(s, arg)
		return arg
	})
	return closed, !hasOpenList(closed)
}

const readsOpenList = "looks into a list whose end is not bound yet"

// withClosedLists runs a built-in that looks at its arguments, none of which may be an [openList].
func (c builtinCall) withClosedLists(run func(builtinCall) *Block) *Block {
	if !hasOpenList(c.s.resolve(c.goal.Term)) {
		return run(c)
	}
	closed, ok := c.closeLists(c.s, c.goal.Term)
	if !ok {
		return c.refuse(c.goal, readsOpenList)
	}
	c.args = ast.Args(closed)
	return run(c)
}

// unboundResult returns the refusal for an entry that may answer with a term that is not ground, or nil.
func unboundResult(entry *Proc) *Refusal {
	for _, exit := range entry.Exits {
		if shape := entry.partialOf(exit); shape != nil {
			return shape.refusal
		}
	}
	return nil
}

// libraryShortcut runs the goals by which reverse/2 and permutation/2 give their
// result its length first. That only matters if the list that they get is not
// ground. It returns nil for any other goal.
func (w *walker) libraryShortcut(g *program.Goal, s state, k next) *Block {
	c := builtinCall{w, g, ast.Args(g.Term), s, k}
	same := func(a, b ast.Term) bool { return ast.Equal(s.resolve(a), s.resolve(b)) }
	switch symbol, _ := ast.SymbolOf(g.Term); symbol.String() {
	case "$reverse_/4":
		if values := c.given(0); values != nil && c.isFree(1) && same(c.args[1], c.args[3]) && same(c.args[2], ast.Nil) {
			u := c.unifier(s, nil)
			list := u.define("List", values[0])
			if !list.Type.IsList() {
				u.require(primitive("isList", Type{Kind: Bool}, list.asTerm()))
			}
			list = asList(list)
			return c.resultsOf(u, c.args[3:], primitive("reversed", list.Type, list))
		}
	case "$same_length/2":
		pending := s.pending()
		if len(pending) > 0 && same(pending[0], ast.New("$permutation_", c.args...)) && c.given(0) != nil && c.isFree(1) {
			return k(s, w.top())
		}
	}
	return nil
}
