package export

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// noneFound is the degree of a findall that collects nothing.
func (e *exporter) noneFound() ast.Term {
	if !e.LikeProlog() {
		return e.bottom()
	}
	return e.top()
}

func (e *exporter) defaultAnd() string {
	return fmt.Sprintf("fz_and(X, Y, D) :- '%s'(X, Y, D).\n", e.connectiveName(e.And))
}

// usedConnectives returns those that can stand in a context.
func (e *exporter) usedConnectives() []*degree.Connective {
	if e.interprets {
		return e.Lattice.Connectives()
	}
	used := map[*degree.Connective]bool{e.And: true}
	var note func(f program.Formula)
	note = func(f program.Formula) {
		switch f := f.(type) {
		case *program.Apply:
			used[f.Connective()] = true
			for _, arg := range f.Args() {
				note(arg)
			}
		case *program.Goal:
			inner, _ := e.Inner(f)
			for _, part := range inner {
				note(part)
			}
		}
	}
	for _, rule := range e.Rules {
		note(rule.Body)
	}
	return slices.DeleteFunc(e.Lattice.Connectives(), func(c *degree.Connective) bool { return !used[c] })
}

func (e *exporter) strictFrames() string {
	var out strings.Builder
	for _, c := range e.usedConnectives() {
		if isStrict(c) {
			out.WriteString(e.fact("fz_strict", e.newClause(0).generalCall(ast.Symbol{Name: e.connectiveName(c), Arity: arityOf(c)})))
		}
	}
	return cmp.Or(out.String(), "fz_strict(_) :- fail.\n")
}

// sufficientBounds says which bounds of a hole leave any viable context viable.
func (e *exporter) sufficientBounds() string {
	if slices.ContainsFunc(e.usedConnectives(), func(c *degree.Connective) bool { return c.Stated == nil || !c.Has(degree.Positive) }) {
		return "% A context was viable with top in its hole.\nfz_suffices(Bound) :- fz_top(Bound).\n"
	}
	return "% No connective of this program makes bottom of a degree above it.\nfz_suffices(Bound) :- fz_above_bottom(Bound).\n"
}

// similarities lists the closed relation. Pairs of every arity come last, since
// the equations of one arity may bring their symbols closer.
func (e *exporter) similarities() string {
	var ofOneArity, ofEveryArity strings.Builder
	name := func(s string) ast.Term {
		if s == ast.Cons {
			return ast.Atom("[|]")
		}
		return ast.Atom(s)
	}
	for _, symbol := range e.Equations.Symbols() {
		out, arity := &ofOneArity, ast.Term(ast.Int(symbol.Arity))
		if symbol.Arity == ast.NoArity {
			out = &ofEveryArity
			arity = ast.Var{Name: "_"}
		}
		for _, neighbour := range e.Equations.Neighbours(symbol) {
			if !e.Lattice.IsBottom(neighbour.Degree) {
				out.WriteString(e.fact("fz_similar", name(symbol.Name), name(neighbour.Name), arity, e.constant(neighbour.Degree)))
			}
		}
	}
	return cmp.Or(ofOneArity.String()+ofEveryArity.String(), "fz_similar(_, _, _, _) :- fail.\n")
}

func (e *exporter) lambdaCut() string {
	if cut := e.Equations.Cut(); cut != nil {
		return fmt.Sprintf("fz_passes_cut(R) :- fz_leq(%s, R).\n", e.printer.Term(e.constant(*cut)))
	}
	return "fz_passes_cut(_).\n"
}

// operation tells the interpreter how to apply a connective.
func (e *exporter) operation(c *degree.Connective) ast.Term {
	name := ast.Atom(e.connectiveName(c))
	switch {
	case c.Binary != nil:
		return ast.New("fold", name)
	case takesList(c):
		return ast.New("list", name)
	}
	return ast.New("fixed", name)
}

// spellings maps each way to write a connective to its operation, fixed arities first.
func (e *exporter) spellings() string {
	var out strings.Builder
	connectives := e.Lattice.Connectives()
	slices.SortStableFunc(connectives, func(a, b *degree.Connective) int { return b.Arity - a.Arity })
	for _, c := range connectives {
		var arity ast.Term = ast.Int(c.Arity)
		if c.Arity == degree.AnyArity {
			arity = ast.Var{Name: "_"}
		}
		for _, spelling := range [][2]string{{c.Name, c.Name}, {"&", e.Lattice.And}, {",", e.Lattice.And}, {"|", e.Lattice.Or}} {
			if spelling[1] == c.Name {
				out.WriteString(e.fact("fz_connective", ast.Atom(spelling[0]), arity, e.operation(c)))
			}
		}
	}
	return out.String()
}

func (e *exporter) shortCircuits() string {
	if !e.Flags.SimplificationSteps {
		return "fz_cuts_short(_) :- fail.\n"
	}
	return "fz_cuts_short(fixed(Name)) :- sub_atom(Name, 0, 1, _, &).\n"
}

func (e *exporter) failure() string {
	if !e.Flags.FailureSteps {
		return "fz_failure(_) :- fail.\n"
	}
	return e.fact("fz_failure", e.bottom())
}

// sugar defines the goals that are read as others.
func (e *exporter) sugar() string {
	const braces = "fz_sugar({Goal}, Goal).\n"
	if !e.LikeProlog() {
		return braces
	}
	return braces + `fz_sugar((If *-> Then), (call(If), Then)).
fz_sugar((Left ; Else), (\+ If -> Else ; Left)) :- nonvar(Left), Left = (If *-> _).
`
}

func (e *exporter) defined() string {
	var out strings.Builder
	for _, symbol := range e.symbols() {
		out.WriteString(e.fact("fz_defines", e.newClause(0).generalCall(symbol)))
	}
	return out.String()
}

// steps tells the interpreter how to run each predicate and each built-in that
// it does not run itself: as a rule with that one goal would.
func (e *exporter) steps() string {
	var out strings.Builder
	symbols := e.symbols()
	for _, symbol := range builtin.Symbols() {
		info, isBuiltin := e.Builtin(symbol)
		if isBuiltin && !slices.Contains([]builtin.Control{builtin.Cut, builtin.Or, builtin.IfThen, builtin.Call}, info.Control) {
			symbols = append(symbols, symbol)
		}
	}
	for _, symbol := range symbols {
		c := e.newClause(0)
		call := c.generalCall(symbol)
		up := c.variable("Ctx")
		degree := c.degree()
		out.WriteString(c.text(ast.New("fz_step", call, up, degree), ast.Atom("!"), c.into(degree, c.goal(&program.Goal{Term: call}, site{up: up}))))
	}
	const indicator = "    functor(Goal, Name, Arity),\n"
	if e.LikeProlog() {
		// As in run, a built-in that fuzzpe lacks is not taken to fail.
		out.WriteString("fz_step(Goal, _, _) :-\n    predicate_property(system:Goal, defined),\n" + indicator + "    fz_unsupported(Name/Arity).\n")
	}
	if e.Flags.UnknownIsError {
		return out.String() + "fz_step(Goal, _, _) :-\n" + indicator + "    throw(error(existence_error(procedure, Name/Arity), Name/Arity)).\n"
	}
	return out.String() + "fz_step(_, _, D) :- fz_failure(D).\n"
}
