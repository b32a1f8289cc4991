package modes

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/similarity"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A unifier does at compile time as much of a unification as is known then, and
// leaves steps for the rest. It goes left to right, as weak unification must.
type unifier struct {
	*walker
	state state
	// similar is nil for syntactic unification.
	similar     *similarity.Relation
	occursCheck bool

	steps  []Step
	degree *Expr
	// bound holds the variables that it has bound.
	bound []ast.Var
	// failed says that the terms never unify; unsupported, why there are no steps for them.
	failed      bool
	unsupported string
}

func (w *walker) unifier(s state, similar *similarity.Relation) *unifier {
	return &unifier{walker: w, state: s, similar: similar, occursCheck: w.program.Flags.OccursCheck, degree: w.top()}
}

// require adds a test.
func (u *unifier) require(condition *Expr) {
	u.failed = u.failed || condition.IsFalse()
	if !u.failed {
		u.steps = append(u.steps, tests(condition)...)
	}
}

// define adds a step that computes a value here, and returns its variable.
func (u *unifier) define(name string, value *Expr) *Expr {
	if value.Op == Variable || value.Op == Constant {
		return value
	}
	named := let(name, value)
	u.steps = append(u.steps, named)
	return named.Var
}

// refused returns the refusal of the goal that the unification is part of, if there is one.
func (u *unifier) refused(g *program.Goal) *Block {
	if u.unsupported == "" {
		return nil
	}
	return u.refuse(g, u.unsupported)
}

// finish returns the steps, after naming each value that a variable was bound to.
func (u *unifier) finish() []Step {
	for _, v := range u.bound {
		if value := u.asValue(u.state, v); value != nil && value.Op != Variable {
			u.values[u.state.store.Deref(v).(ast.Var).ID] = u.define(v.Name, value)
		}
	}
	return u.steps
}

func (u *unifier) unify(goal, head ast.Term) {
	if u.failed || u.unsupported != "" {
		return
	}
	s := u.state
	goal, head = s.store.Deref(goal), s.store.Deref(head)
	x, goalIsFree := u.asFree(s, goal)
	y, headIsFree := u.asFree(s, head)
	left, right := u.asValue(s, goal), u.asValue(s, head)
	switch {
	case hasBigInteger(goal) || hasBigInteger(head):
		u.unsupported = bigInteger
	case goalIsFree && headIsFree && x.ID == y.ID:
	case goalIsFree && headIsFree && y.Name != "_":
		// The rule's name for the variable is the one that its code gets.
		u.bind(x, head)
	case headIsFree:
		u.bind(y, goal)
	case goalIsFree:
		u.bind(x, head)
	case isOpenList(goal) || isOpenList(head):
		u.lists(goal, head)
	case left != nil && right != nil:
		u.bothValues(left, right)
	case left != nil:
		u.match(left, head, false)
	case right != nil:
		u.match(right, goal, true)
	default:
		u.roots(goal, head)
	}
}

func (u *unifier) bind(v ast.Var, t ast.Term) {
	switch occurs := u.state.store.Occurs(v, t); {
	case occurs && hasOpenList(u.state.resolve(t)):
		u.unsupported = readsOpenList
	case occurs && u.occursCheck:
		u.failed = true
	case occurs:
		u.unsupported = "makes a cyclic term"
	default:
		u.state.store.Bind(v, t)
		u.bound = append(u.bound, v)
	}
}

// lists unifies two terms of which one is an [openList].
func (u *unifier) lists(goal, head ast.Term) {
	goal, _ = u.closeLists(u.state, goal)
	head, _ = u.closeLists(u.state, head)
	if isOpenList(goal) || isOpenList(head) {
		u.unsupported = readsOpenList
		return
	}
	u.unify(goal, head)
}

// roots unifies two terms whose roots are known.
func (u *unifier) roots(goal, head ast.Term) {
	left, goalHasSymbol := ast.SymbolOf(goal)
	right, headHasSymbol := ast.SymbolOf(head)
	if !goalHasSymbol || !headHasSymbol {
		u.failed = !ast.Equal(goal, head)
		return
	}
	if left != right {
		d, similar := u.similar.Between(left, right)
		if !similar {
			u.failed = true
			return
		}
		u.weaken(degreeConstant(d))
	}
	for i, arg := range ast.Args(goal) {
		u.unify(arg, ast.Args(head)[i])
	}
}

// bothValues unifies two values.
func (u *unifier) bothValues(goal, head *Expr) {
	switch {
	case u.similar == nil || !mayHaveSymbols(goal.Type) || !mayHaveSymbols(head.Type):
		u.require(equal(goal, head))
	case goal.Type.Is(Atom) && head.Type.Is(Atom):
		u.weaken(similarityOf(goal, head, 0))
	default:
		u.needSimilarity()
		u.degree = u.define("Similarity", primitive("weakMatch", Type{Kind: Degree}, goal.asTerm(), head.asTerm(), u.degree))
		u.requireSimilar()
	}
}

func mayHaveSymbols(t Type) bool { return t.Kind == Atom || t.Kind == Term }

func similarityOf(goal, head *Expr, arity int) *Expr {
	return primitive("similarity", Type{Kind: Degree}, goal, head, constant(ast.Int(arity)))
}

// match unifies a value with a term whose root is known. If reversed, the value is the head's.
func (u *unifier) match(value *Expr, t ast.Term, reversed bool) {
	symbol, _ := ast.SymbolOf(t)
	isRigid := u.similar.Rigid(symbol) || !mayHaveSymbols(value.Type) || value.Type.IsList()
	if resolved := u.state.resolve(t); ast.Ground(resolved) && (isRigid && symbol.Arity == 0 || u.isRigid(resolved)) {
		u.require(equal(value, constant(resolved)))
		return
	}
	if isRigid {
		u.require(hasFunctor(value, symbol))
	} else {
		u.matchSimilar(value, symbol, reversed)
	}
	for i, arg := range ast.Args(t) {
		if u.failed {
			return
		}
		if part := u.term(argument(value, i)); reversed {
			u.unify(arg, part)
		} else {
			u.unify(part, arg)
		}
	}
}

// matchSimilar matches the root of a value with a symbol that has similar ones.
func (u *unifier) matchSimilar(value *Expr, symbol ast.Symbol, reversed bool) {
	name := value
	if value.Type.Is(Term) {
		u.require(primitive("hasArity", Type{Kind: Bool}, value, constant(ast.Int(symbol.Arity))))
		name = primitive("nameOf", Type{Kind: Atom}, value)
	} else {
		u.require(boolean(symbol.Arity == 0))
	}
	own := &Expr{Op: Constant, Type: Type{Kind: Atom}, Value: ast.Atom(symbol.Name)}
	if reversed {
		name, own = own, name
	}
	u.weaken(similarityOf(name, own, symbol.Arity))
}

// isRigid reports whether a ground term is similar to no other.
func (u *unifier) isRigid(t ast.Term) bool { return isRigid(u.similar, t) }

func isRigid(similar *similarity.Relation, t ast.Term) bool {
	for sub := range ast.Subterms(t) {
		if symbol, ok := ast.SymbolOf(sub); ok && !similar.Rigid(symbol) {
			return false
		}
	}
	return true
}

// weaken conjoins one more similarity, as [similarity.Relation.Conjoin] does.
func (u *unifier) weaken(d *Expr) {
	if u.degree.Op == Constant && d.Op == Constant {
		joined, counts := u.similar.Conjoin(u.degree.Degree, d.Degree)
		u.degree = degreeConstant(joined)
		u.require(boolean(counts))
		return
	}
	if and := u.needSimilarity(); and != nil {
		isFirst := u.isTop(u.degree)
		if !isFirst {
			d = u.combine(and, u.degree, d)
		}
		u.degree = u.define("Similarity", d)
		u.requireSimilar()
		if cut := u.similar.Cut(); cut != nil && !isFirst {
			u.require(primitive("atMost", Type{Kind: Bool}, degreeConstant(*cut), u.degree))
		}
	}
}

func (u *unifier) requireSimilar() {
	above := condition(Viable, u.degree)
	u.require(above)
	u.state = u.state.assuming(above).assuming(u.aboveBottom(u.degree))
}

// needSimilarity returns the t-norm, if similarity can be looked up at run time.
func (u *unifier) needSimilarity() *Connective {
	and := u.connective(u.program.And)
	lists := []ast.Symbol{{Name: ast.Cons, Arity: 2}, {Name: string(ast.Nil)}}
	switch {
	case and == nil || !and.lawful(degree.TopIdentity):
		u.unsupported = "joins similarities by " + u.program.And.Name + ", which is not a built-in t-norm"
	case u.program.HasLinguisticTerms():
		u.unsupported = "matches terms that may be linguistic, whose similarities only the engine computes"
	case slices.ContainsFunc(lists, func(s ast.Symbol) bool { return !u.similar.Rigid(s) }):
		u.unsupported = "matches terms that may be similar to lists"
	default:
		return and
	}
	return nil
}
