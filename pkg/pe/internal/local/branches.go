package local

import (
	"cmp"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/internal/transform/embedding"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A construct that stays is still specialized inside. Each part is unfolded in place, as
// a clause whose head has the variables that it shares with the rest. What the part binds
// of those that were unbound comes back as equations, except for what all the branches of
// a choice agree on: that is passed to the later goals.

// rewrite returns b with the parts of the selected goal unfolded. c is what is left of
// that goal if it is a choice.
func (u *unfolding) rewrite(b branch, s *selection, c *choice) (branch, bool) {
	p := u.Program
	if u.depth >= maxDepth || !safety.JoinsTests(p) || c == nil && p.Control(s.Goal) == builtin.None {
		return b, false
	}
	sc := &scope{unfolding: u, branch: b, selection: s, fresh: s.store, counts: s.Occurrences()}
	sc.counts.Add(s.laterVars.used, s.laterVars.carried)
	m, ok := sc.rewritten(c)
	if !ok || s.Saved+m.saves < min(s.Saved, 0) {
		return b, false
	}
	m.store.Next = sc.fresh.Next
	children, ok := u.children(b, s, []move{m})
	if !ok {
		return b, false
	}
	b = children[0]
	if g, isGoal := m.body.(*program.Goal); isGoal && !sc.revisit {
		if u.Defers && sc.differing.vars != nil && safety.Branches(p, g) != nil {
			b.joins = append(slices.Clip(b.joins), join{b, sc.differing})
		}
		b.stays = true
	}
	return b, true
}

// A scope is the rewriting of one goal.
type scope struct {
	unfolding *unfolding
	branch    branch
	*selection
	fresh  subst.Store
	counts Occurrences
	// inputs may be bound when the part at hand starts. outputs are unbound then, and occur
	// outside it; the later goals look into those that are wanted.
	inputs, outputs, wanted []ast.Var
	differing               differing
	// revisit says that the goal has become a simpler one.
	revisit bool
}

// An outcome is an alternative whose body has been unfolded.
type outcome struct {
	guard, body program.Formula
	// values are those of the outputs.
	values  []ast.Term
	saved   int
	returns bool
}

func (sc *scope) rewritten(c *choice) (move, bool) {
	u := sc.unfolding
	args := ast.Args(sc.Term)
	switch control := u.Program.Control(sc.Goal); {
	case c != nil && control == builtin.Not:
		return sc.negation(c.alternatives)
	case c != nil && control == builtin.None:
		return sc.inlined(c.alternatives)
	case c != nil:
		return sc.choice(c.alternatives)
	case control == builtin.Or && !safety.IsConditional(args[0]) && !safety.IsVar(args[0]):
		if sides, err := u.Program.Inner(sc.Goal); err == nil {
			return sc.choice([]alternative{unguardedBranch(sc.selection, sides[0]), unguardedBranch(sc.selection, sides[1])})
		}
	case control == builtin.Findall || control == builtin.Plus || control == builtin.Catch || control == builtin.TruthDegree:
		return sc.search(control)
	}
	return move{}, false
}

// enter sets the variables for a part of the goal, which has the exposure e.
func (sc *scope) enter(part ast.Term, open []ast.Var, e safety.Exposure) {
	u := sc.unfolding
	sc.inputs = open
	sc.outputs = without(sc.counts.Shared(part), open)
	sc.wanted = nil
	if e.Has(safety.Counted) || u.MaySkip(e) {
		// A derivation that stops early leaves them unbound, and that shows.
		sc.inputs = slices.Concat(open, sc.outputs)
		sc.outputs = nil
	}
}

// inlined rewrites an atom whose rules cut as an if-then-else, unless that only unrolls a loop.
func (sc *scope) inlined(alternatives []alternative) (move, bool) {
	u := sc.unfolding
	var moves []move
	for _, a := range alternatives {
		moves = append(moves, a.move)
	}
	if !u.inlinesAsConditional(sc.selection, moves) {
		return move{}, false
	}
	m, ok := sc.choice(alternatives)
	own := symbolOf(sc.Term)
	for g := range u.Calls(m.body) {
		if called := symbolOf(g.Term); called == own {
			u.undecided[u.callKey(sc.call)] = true
			return move{}, false
		}
	}
	return m, ok
}

// choice rebuilds alternatives as a chain of if-then-elses and disjunctions.
func (sc *scope) choice(alternatives []alternative) (move, bool) {
	u := sc.unfolding
	e := sc.Site.Exposure
	sc.enter(sc.Term, sc.open, e)
	if u.Fatal(e) {
		sc.wanted = without(u.wanted(sc.selection), sc.inputs)
	}
	outcomes, ok := sc.unfoldBodies(sc.withGuardEquations(alternatives))
	if !ok {
		return move{}, false
	}
	m := move{body: Failing(u.Program), store: sc.store}
	sc.revisit = len(outcomes) == 0 || len(outcomes) == 1 && outcomes[0].guard == nil
	if len(outcomes) == 0 {
		return m, u.Fatal(e)
	}
	common := sc.common(outcomes)
	saved := unlimited
	for i := range outcomes {
		o := &outcomes[i]
		sc.bindOutputs(o, common)
		if o.guard != nil || i < len(outcomes)-1 {
			o.saved--
		}
		if spellsTrue(u.Program, o.body) && !sc.revisit {
			o.saved--
		}
		if o.returns {
			saved = min(saved, o.saved)
		}
	}
	for i, v := range sc.outputs {
		if !ast.Equal(v, common[i]) {
			m.store.Bind(v, common[i])
		}
	}
	m.body = sc.chain(outcomes)
	if saved < unlimited {
		m.saves = saved - sc.Saved
	}
	if only := outcomes[0]; len(outcomes) == 1 && only.guard != nil && only.body == program.Const(u.Program.Lattice.Top) && (saved < 0 || !u.Program.LikeProlog()) {
		m.body = u.construct("once", only.guard)
		m.saves = max(m.saves, 0)
	}
	return m, !sc.revisit || !u.readsLate(m.body, sc.open)
}

// withGuardEquations returns alternatives that bind no input but by an equation. Neighbours
// that then differ only in their guards become one.
func (sc *scope) withGuardEquations(alternatives []alternative) (outcomes []outcome) {
	u := sc.unfolding
	for _, a := range alternatives {
		sc.fresh.Next = max(sc.fresh.Next, a.store.Next)
		left, apply := detach(sc.inputs, &a.store)
		o := outcome{body: program.MapTerms(a.body, apply), saved: sc.Saved + a.saves, values: ast.Args(apply(Tuple("values", sc.outputs)))}
		switch {
		case a.guard != nil:
			o.guard = u.conjoin(append(left.each(), program.MapTerms(a.guard, apply))...)
			if a.rule != nil {
				o.saved += len(safety.Terms(a.guard))
			}
		case left.vars != nil:
			o.body = u.conjoin(left.joined(), o.body)
			o.saved--
		}
		if n := len(outcomes); n > 0 && sc.sameButGuard(outcomes[n-1], o) {
			outcomes[n-1].guard = u.either(outcomes[n-1].guard, o.guard)
			outcomes[n-1].saved = min(outcomes[n-1].saved, o.saved)
		} else {
			outcomes = append(outcomes, o)
		}
	}
	return outcomes
}

func (sc *scope) sameButGuard(a, b outcome) bool {
	p := sc.unfolding.Program
	return a.guard != nil && b.guard != nil && !hasLateGoal(a.guard) && !hasLateGoal(b.guard) &&
		ast.Equal(p.Term(a.body), p.Term(b.body)) && slices.EqualFunc(a.values, b.values, ast.Equal)
}

// unfoldBodies unfolds each body in place, and leaves out the alternatives that add nothing.
func (sc *scope) unfoldBodies(written []outcome) (outcomes []outcome, ok bool) {
	u := sc.unfolding
	known := sc.known
	guardExposure := u.Inside(builtin.IfThen, 0, sc.Site.Exposure)
	for _, o := range written {
		e := sc.Site.Exposure
		inBody := known
		if o.guard != nil {
			e = u.Inside(builtin.IfThen, 1, e)
			inBody = u.KnownAfter(known, safety.Sites(o.guard, guardExposure)...)
			known = knownOtherwise(known, o.guard)
		}
		o.saved -= len(outcomes)
		live, ok := sc.unfoldBody(&o, e, inBody)
		if !ok {
			return nil, false
		}
		if live || o.guard != nil {
			outcomes = append(outcomes, o)
		}
	}
	for len(outcomes) > 0 && u.Fatal(sc.Site.Exposure) {
		last := outcomes[len(outcomes)-1]
		if !sc.fails(last.body) || last.guard != nil && u.hasBarrier(safety.Sites(last.guard, guardExposure)) {
			break
		}
		outcomes = outcomes[:len(outcomes)-1]
	}
	return outcomes, true
}

func (sc *scope) fails(f program.Formula) bool {
	g, isGoal := f.(*program.Goal)
	return isGoal && ast.Equal(g.Term, Failing(sc.unfolding.Program).Term)
}

// unfoldBody unfolds the body of o in place, and reports whether anything is left of it.
func (sc *scope) unfoldBody(o *outcome, e safety.Exposure, known []ast.Term) (live, ok bool) {
	u := sc.unfolding
	inputs := ast.Vars(append(safety.Terms(o.guard), Tuple("inputs", sc.inputs))...)
	var used []ast.Term
	for i, v := range sc.outputs {
		if safety.Among(sc.wanted, v) {
			used = append(used, o.values[i])
		}
	}
	body, calls, ok := u.settle(o.body)
	if !ok {
		return false, false
	}
	part := Clause{
		Head: ast.New("part", Tuple("inputs", inputs), ast.New("outputs", o.values...)), Free: []bool{false, true},
		Body: safety.Fold(u.Program, body, e), Exposure: e, Known: known, Saved: o.saved - calls,
		laterVars: laterVars{used: ast.New("used", used...)},
	}
	tree, _ := u.nested(sc.branch, sc.selection, inPlace, part, sc.fresh.Next)
	sc.fresh.Next = tree.next
	if len(tree.leaves) == 0 {
		o.body = Failing(u.Program)
		return false, true
	}
	leaf := tree.leaves[0]
	// The inputs may have changed names.
	names := subst.Matching{}
	names.Match(ast.Args(leaf.Head)[0], Tuple("inputs", inputs))
	o.body = program.MapTerms(leaf.Body, names.Apply)
	o.values = slices.Clone(ast.Args(names.Apply(ast.Args(leaf.Head)[1])))
	used = ast.Args(names.Apply(leaf.laterVars.used))
	for i, v := range sc.outputs {
		if safety.Among(sc.wanted, v) {
			o.values[i] = used[0]
			used = used[1:]
		}
	}
	o.saved = leaf.Saved
	o.returns = u.returns(leaf)
	return true, true
}

// common returns, for each output, the most specific term that fits its value in every
// branch that returns. Its variables are inputs, or new.
func (sc *scope) common(outcomes []outcome) []ast.Term {
	var tuples []ast.Term
	for _, o := range outcomes {
		if o.returns {
			tuples = append(tuples, ast.New("values", o.values...))
		}
	}
	// A failure step leaves the outputs unbound.
	if len(tuples) == 0 || !sc.unfolding.Fatal(sc.Site.Exposure) {
		return ast.Args(Tuple("values", sc.outputs))
	}
	general := tuples[0]
	for _, tuple := range tuples {
		general = embedding.Generalize(general, tuple)
	}
	values := make([]subst.Matching, len(tuples))
	for i, tuple := range tuples {
		values[i] = subst.Matching{}
		values[i].Match(general, tuple)
	}
	names := map[int]string{}
	for i, t := range ast.Args(general) {
		if v, isVar := t.(ast.Var); isVar && sc.outputs[i].Name != "_" {
			names[v.ID] = sc.outputs[i].Name
		}
	}
	renamed := subst.Matching{}
	for _, v := range ast.Vars(general) {
		first := values[0][v.ID]
		if safety.IsVar(first) && safety.Mentions(first, sc.inputs) && !slices.ContainsFunc(values, func(m subst.Matching) bool { return !ast.Equal(m[v.ID], first) }) {
			renamed[v.ID] = first
			continue
		}
		fresh := sc.fresh.Fresh(cmp.Or(names[v.ID], v.Name))
		renamed[v.ID] = fresh
		if slices.ContainsFunc(values, func(m subst.Matching) bool { return !safety.IsVar(m[v.ID]) }) {
			sc.differing.vars = append(sc.differing.vars, fresh)
		}
		if !slices.ContainsFunc(values, func(m subst.Matching) bool { return !isName(m[v.ID]) }) {
			sc.differing.names = append(sc.differing.names, fresh)
		}
	}
	return ast.Args(renamed.Apply(general))
}

func isName(t ast.Term) bool {
	_, isAtom := t.(ast.Atom)
	return isAtom && t != ast.Nil
}

// bindOutputs makes o give the variables of common their values, and gives its other
// variables, but for the inputs, new names.
func (sc *scope) bindOutputs(o *outcome, common []ast.Term) {
	u := sc.unfolding
	values := subst.Matching{}
	renamed := subst.Matching{}
	for _, v := range sc.inputs {
		renamed[v.ID] = v
	}
	var results equations
	if values.Match(ast.New("values", common...), ast.New("values", o.values...)) && o.returns {
		for _, v := range without(ast.Vars(common...), sc.inputs) {
			if own, isVar := values[v.ID].(ast.Var); isVar && renamed[own.ID] == nil {
				renamed[own.ID] = v
			} else {
				results.add(v, values[v.ID])
			}
		}
	}
	rename := func(t ast.Term) ast.Term {
		return ast.Substitute(t, func(v ast.Var) ast.Term {
			if renamed[v.ID] == nil {
				renamed[v.ID] = sc.fresh.Fresh(v.Name)
			}
			return renamed[v.ID]
		})
	}
	o.guard = program.MapTerms(o.guard, rename)
	o.body = program.MapTerms(o.body, rename)
	if results.vars == nil {
		return
	}
	for i, value := range results.values {
		results.values[i] = rename(value)
	}
	o.saved--
	// A call stays last, so that it can be a last call.
	bindings := u.splitEquations(results.joined(), &o.saved)
	if _, onlyBuiltins := u.stepsOf(o.body); onlyBuiltins {
		o.body = u.conjoin(append(u.operands(o.body), u.operands(bindings)...)...)
	} else {
		o.body = u.conjoin(append(u.operands(bindings), o.body)...)
	}
}

// chain joins outcomes, of which there is at least one.
func (sc *scope) chain(outcomes []outcome) program.Formula {
	u := sc.unfolding
	first, others := outcomes[0], outcomes[1:]
	switch {
	case first.guard == nil && len(others) == 0:
		return first.body
	case first.guard == nil:
		return u.either(first.body, sc.chain(others))
	case len(others) == 0:
		return u.construct("->", first.guard, first.body)
	}
	otherwise := sc.chain(others)
	if sc.fails(first.body) && u.TwoValued && !hasLateGoal(otherwise) {
		return u.conjoin(u.construct(`\+`, first.guard), otherwise)
	}
	return u.construct(";", u.construct("->", first.guard, first.body), otherwise)
}

// either returns the disjunction of two formulas.
func (u *Unfolder) either(a, b program.Formula) program.Formula {
	if g, isGoal := a.(*program.Goal); isGoal && safety.IsConditional(g.Term) {
		a = u.construct(";", a, Failing(u.Program))
	}
	return u.construct(";", a, b)
}

func (u *Unfolder) construct(name string, parts ...program.Formula) *program.Goal {
	args := make([]ast.Term, len(parts))
	for i, part := range parts {
		args[i] = partTerm(u.Program, part)
	}
	return &program.Goal{Term: ast.New(name, args...), Place: placeOf(parts...)}
}

// placeOf returns the place of a term that has the parts as arguments.
func placeOf(parts ...program.Formula) (place ast.Place) {
	for _, part := range parts {
		var own ast.Place
		switch part := part.(type) {
		case *program.Goal:
			own = part.Place
		case *program.Apply:
			own = placeOf(part.Args()...)
		}
		place.Pos = cmp.Or(place.Pos, own.Pos)
		place.Args = append(place.Args, own)
	}
	return place
}

// negation rebuilds a negation from the cases of its goal.
func (sc *scope) negation(cases []alternative) (move, bool) {
	u := sc.unfolding
	sc.inputs = sc.open
	var goal program.Formula
	for _, a := range slices.Backward(cases) {
		if a.guard == nil {
			a.guard = program.Const(u.Program.Lattice.Top)
		}
		o := sc.withGuardEquations([]alternative{a})[0]
		sc.bindOutputs(&o, nil)
		switch {
		case goal == nil:
			goal = o.guard
		case hasLateGoal(o.guard) || hasLateGoal(goal):
			return move{}, false
		default:
			goal = u.either(o.guard, goal)
		}
	}
	if goal == nil {
		return move{}, false
	}
	name := symbolOf(sc.Term)
	negation := u.construct(`\+`, goal)
	info, _ := u.Program.Builtin(name)
	_, sc.revisit = simplerTest(negation.Term, info)
	return move{body: negation, store: sc.store}, true
}

// search rewrites a construct that runs a search of its own, whose steps do not count.
func (sc *scope) search(control builtin.Control) (move, bool) {
	u := sc.unfolding
	symbol := symbolOf(sc.Term)
	info, _ := u.Program.Builtin(symbol)
	args := slices.Clone(ast.Args(sc.Term))
	at := info.GoalArgs[0]
	e := u.InsideOf(sc.Site, at, sc.later())
	body, err := u.Program.Formula(args[at], sc.Place.Arg(at))
	if err != nil {
		return move{}, false
	}
	sc.enter(args[at], sc.open, e)
	outputs := ast.Args(Tuple("values", sc.outputs))
	o := outcome{body: body, values: outputs, saved: unlimited}
	live, ok := sc.unfoldBody(&o, e, sc.known)
	if !ok {
		return move{}, false
	}
	sc.bindOutputs(&o, outputs)
	sc.revisit = !live && !sc.fails(body)
	steps, counted := u.stepsOf(o.body)
	if counted && steps <= sc.Saved+1 && sc.addsNothing(control, o.body) {
		sc.revisit = true
		return move{body: o.body, store: sc.store, saves: 1 - steps}, true
	}
	args[at] = partTerm(u.Program, o.body)
	place := ast.Place{Pos: sc.Place.Pos, Args: make([]ast.Place, len(args))}
	place.Args[at] = placeOf(o.body).Args[0]
	return move{body: &program.Goal{Term: ast.New(symbol.Name, args...), Place: place}, store: sc.store}, true
}

// addsNothing reports whether a construct does just what its goal does, but for counting one step.
func (sc *scope) addsNothing(control builtin.Control, goal program.Formula) bool {
	e := sc.Site.Exposure
	switch control {
	case builtin.Catch:
		return sc.unfolding.Traits(goal)&(safety.Raises|safety.Effects) == 0 && !e.Has(safety.Visible)
	case builtin.Plus:
		p := sc.unfolding.Program
		return e&^safety.Measured == 0 || p.Bound(goal).Degree == p.Lattice.Top && sc.unfolding.cannotFail(goal, Count(Tuple("open", sc.open)))
	}
	return false
}
