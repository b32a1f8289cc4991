package narrowing

import (
	"slices"
	"strconv"

	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A Description is a step in source terms. The variables that steps make are
// called _1, _2 and so on, the same all along a derivation.
type Description struct {
	Position Position
	// Bindings are for the variables of the narrowed term.
	Bindings []ast.Binding
	// Matcher is for the named variables of the rule.
	Matcher []ast.Binding
	// Term is that of the next state.
	Term ast.Term
}

// Describe spells a step out. Like all that reads terms, it fails only at a limit.
func (n *Narrower) Describe(step Step) (Description, error) {
	r := reader{Narrower: n, bindings: step.Next.bindings}
	d := Description{Position: step.Position(), Term: r.read(step.Next.term())}
	for _, variable := range step.bound.below(step.firstNew) {
		d.Bindings = append(d.Bindings, ast.Binding{Name: n.variable(variable).Name, Value: r.read(variable)})
	}
	for v, value := range step.matcher {
		if v.Name != "_" {
			d.Matcher = append(d.Matcher, ast.Binding{Name: v.Name, Value: r.read(value)})
		}
	}
	return d, r.err
}

// Position returns the position of the call that the step rewrites.
func (s Step) Position() Position { return s.context.position() }

// Term returns the term of a state.
func (n *Narrower) Term(s State) (ast.Term, error) {
	r := reader{Narrower: n, bindings: s.bindings}
	t := r.read(s.term())
	return t, r.err
}

// Result returns the term of a state and the bindings of the goal's variables,
// named as answers name them.
func (n *Narrower) Result(s State) (value ast.Term, answer []ast.Binding, err error) {
	return n.Sketch(s, 0)
}

// Sketch is [Narrower.Result] with "..." for the arguments that lie beyond the
// first so many symbols of each term. With 0 it leaves nothing out.
func (n *Narrower) Sketch(s State, symbols int) (value ast.Term, answer []ast.Binding, err error) {
	r := reader{Narrower: n, bindings: s.bindings, symbols: symbols}
	value = r.read(s.term())
	values := r.goalValues()
	if r.err != nil {
		return nil, nil, r.err
	}
	if len(values) == 0 {
		return value, nil, nil
	}
	answer, renamed := subst.Present(n.variables, values, value)
	return renamed[0], answer, nil
}

func (s State) term() *term { return s.context.fillUpTo(nil, s.focus) }

func (f *frame) position() (position Position) {
	for ; f != nil; f = f.outer {
		position = append(position, int(f.index)+1)
	}
	slices.Reverse(position)
	return position
}

// matcher yields the variables of the step's rule and their values, left to
// right. The redex has the shape of the rule's left side, if not its symbols.
func (s *Step) matcher(yield func(ast.Var, *term) bool) {
	type pair struct {
		pattern ast.Term
		subject *term
	}
	for open := []pair{{s.Rule.Left, s.redex}}; len(open) > 0; {
		next := pop(&open)
		subject := s.Next.bindings.resolve(next.subject)
		if v, isVar := next.pattern.(ast.Var); isVar && !yield(v, subject) {
			return
		}
		for i, arg := range slices.Backward(ast.Args(next.pattern)) {
			open = append(open, pair{arg, subject.args[i]})
		}
	}
}

func (n *Narrower) variable(t *term) ast.Var {
	id := int(t.variable)
	switch {
	case id >= len(n.variables):
		return ast.Var{ID: id, Name: "_" + strconv.Itoa(id-len(n.variables)+1)}
	case n.variables[id].Name == "_":
		return ast.Var{ID: id, Name: "_G" + strconv.Itoa(id+1)}
	}
	return n.variables[id]
}

// A reader turns terms into source terms under some bindings. After an error it
// returns nil.
type reader struct {
	*Narrower
	bindings bindings
	// symbols, if above 0, is where a term is abridged.
	symbols int
	err     error
}

func (r *reader) read(t *term) (result ast.Term) {
	type task struct {
		from *term
		into *ast.Term
	}
	seen := 0
	for open := []task{{t, &result}}; len(open) > 0 && r.err == nil; r.err = r.work() {
		next := pop(&open)
		from := r.bindings.resolve(next.from)
		if from.symbol == nil {
			*next.into = r.variable(from)
			continue
		}
		seen++
		if r.symbols > 0 && seen > r.symbols && len(from.args) > 0 {
			*next.into = ast.Atom("...")
			continue
		}
		args := make([]ast.Term, len(from.args))
		*next.into = from.symbol.apply(args)
		for i, arg := range slices.Backward(from.args) {
			open = append(open, task{arg, &args[i]})
		}
	}
	if r.err != nil {
		return nil
	}
	return result
}

func (r *reader) goalValues() []ast.Term {
	values := make([]ast.Term, len(r.variables))
	for i := range values {
		values[i] = r.read(&term{variable: uint32(i)})
	}
	return values
}
