package modes

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A walker executes the body of one procedure symbolically.
type walker struct {
	*analysis
	proc *Proc
	// values holds the variables that stand for ground values, by ID. They are never bound.
	values map[int]*Expr
	nextID int
	// outputs are the procedure's.
	outputs []ast.Term
	// goals counts the goals executed. A goal after a branch counts once for each side.
	goals int
}

// A state is a point of the symbolic execution. It is a value: steps make new ones.
type state struct {
	store subst.Store
	// frame is the innermost connective around the selected goal.
	frame *frame
	// needed holds the terms that are read when no goal of the frames is left.
	needed []ast.Term
	// context and cutoff are those of the current search, which is nested if it
	// is that of a control construct.
	context Context
	cutoff  *Expr
	nested  bool
	// known holds conditions on degrees that are sure to hold here.
	known []*Expr
	// rule is the one being executed, for refusals.
	rule *program.Goal
}

// A frame is a connective with a hole at one argument.
type frame struct {
	connective *Connective
	// done holds the degrees left of the hole, and rest the formulas right of it.
	done []*Expr
	rest []program.Formula
	up   *frame
}

// A next goes on from a formula that has come to a degree, and returns the code for that.
type next func(s state, degree *Expr) *Block

// inside returns s in the hole of a connective.
func (s state) inside(c *Connective, done []*Expr, rest []program.Formula) state {
	s.frame = &frame{c, done, rest, s.frame}
	return s
}

// needing returns s with more terms that are read later.
func (s state) needing(terms ...ast.Term) state {
	s.needed = slices.Concat(s.needed, terms)
	return s
}

// assuming returns s where a condition is known to hold.
func (s state) assuming(condition *Expr) state {
	s.known = slices.Concat(s.known, condition.conjuncts())
	return s
}

// after returns s with the bindings and the knowledge of a later state.
func (s state) after(later state) state {
	s.store, s.known = later.store, later.known
	return s
}

// pending returns the goals that are still to run in the current search.
func (s state) pending() (goals []ast.Term) {
	for f := s.frame; f != nil; f = f.up {
		for _, formula := range f.rest {
			for g := range program.Goals(formula) {
				goals = append(goals, g.Term)
			}
		}
	}
	return goals
}

// search returns the first state of a search inside a control construct.
func (s state) search() state {
	s = s.needing(s.pending()...)
	s.frame, s.cutoff = nil, nil
	s.context, s.nested = Context{Absorbs: true}, true
	return s
}

func (s state) resolve(t ast.Term) ast.Term { return s.store.Export(t) }

// live returns the free variables that something reads after the selected goal.
func (w *walker) live(s state) []ast.Var {
	return w.freeVars(s, slices.Concat(s.needed, s.pending())...)
}

func (w *walker) freeVars(s state, terms ...ast.Term) []ast.Var {
	resolved := make([]ast.Term, len(terms))
	for i, t := range terms {
		resolved[i] = s.resolve(t)
	}
	return slices.DeleteFunc(ast.Vars(resolved...), func(v ast.Var) bool { return w.values[v.ID] != nil })
}

func hasVar(vars []ast.Var, v ast.Var) bool {
	return slices.ContainsFunc(vars, func(other ast.Var) bool { return other.ID == v.ID })
}

func (w *walker) isGround(s state, t ast.Term) bool { return len(w.freeVars(s, t)) == 0 }

// asFree returns t as a free variable, if it is one.
func (w *walker) asFree(s state, t ast.Term) (ast.Var, bool) {
	v, isVar := s.store.Deref(t).(ast.Var)
	return v, isVar && w.values[v.ID] == nil
}

// asValue returns the value that t stands for, or nil if its root is known or free.
func (w *walker) asValue(s state, t ast.Term) *Expr {
	if v, isVar := s.store.Deref(t).(ast.Var); isVar {
		return w.values[v.ID]
	}
	return nil
}

// term returns a term that stands for a value.
func (w *walker) term(value *Expr) ast.Term {
	if value.Op == Constant && typeOf(value.Value).SameRepresentation(value.Type) {
		return value.Value
	}
	v := ast.Var{ID: w.reserve(1)}
	if value.Op == Variable {
		v.Name = value.Name
	}
	w.values[v.ID] = value
	return v
}

// reserve returns the first of n unused IDs.
func (w *walker) reserve(n int) int {
	w.nextID += n
	return w.nextID - n
}

// build returns the value of a ground term.
func (w *walker) build(s state, t ast.Term) *Expr {
	t = s.resolve(t)
	value := w.buildResolved(t)
	if value.Op != Variable && !value.Type.IsList() && !value.Type.isNumeric() && w.namesDegree(t) {
		marked := *value
		marked.Type.Degrees = true
		return &marked
	}
	return value
}

func (w *walker) buildResolved(t ast.Term) *Expr {
	if ast.Ground(t) {
		return constant(t)
	}
	if v, isVar := t.(ast.Var); isVar {
		return w.values[v.ID]
	}
	c := t.(*ast.Compound)
	args := make([]*Expr, len(c.Args))
	for i, arg := range c.Args {
		args[i] = w.buildResolved(arg)
	}
	return compound(c.Functor, args)
}

// namesDegree reports whether t is read as a degree, and not as a goal, where a body has it.
func (a *analysis) namesDegree(t ast.Term) bool {
	symbol, callable := ast.SymbolOf(t)
	if !callable || a.program.Predicate(symbol) != nil {
		return false
	}
	_, isDegree := a.program.Lattice.Read(t)
	return isDegree || a.program.HasDegreeShape(symbol)
}

const bigInteger = "has an integer of more than 64 bits"

// hasBigInteger reports whether t has an integer that leaves 64 bits.
func hasBigInteger(t ast.Term) bool {
	for sub := range ast.Subterms(t) {
		if _, isBig := sub.(ast.BigInt); isBig {
			return true
		}
	}
	return false
}
