package lint

import (
	"maps"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/internal/ui/report"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// checkFailureSteps finds the goals after whose failure a derivation goes on and
// comes to harm. Under a connective that bottom does not absorb, "age(P, A) & A > 18"
// still compares A when P has no age, and "N > 0 & ..." no longer ends a recursion.
func (c *checker) checkFailureSteps() {
	if !c.Flags.FailureSteps {
		return
	}
	a := &failureAnalysis{
		checker: c, calls: c.CallGraph(),
		calledUnder: map[*program.Predicate]string{}, needs: map[argument]bool{},
		lookUps: map[*program.Predicate]bool{}, reported: map[ast.Pos]bool{},
	}
	a.pending = slices.Clone(c.Predicates)
	// A predicate is read again once it is known to be called under such a connective.
	for ; len(a.pending) > 0; a.pending = a.pending[1:] {
		pred := a.pending[0]
		for _, rule := range pred.Rules {
			if _, isFact := rule.Body.(program.Const); !isFact && !rule.Hidden {
				w := bodyWalk{failureAnalysis: a, pred: pred, rule: rule, seen: map[int]bool{}, doubtful: map[int]*fallible{}}
				w.see(rule.Head)
				w.walk(rule.Body, surroundings{under: a.calledUnder[pred]})
			}
		}
	}
}

type failureAnalysis struct {
	*checker
	calls *program.CallGraph
	// calledUnder names a connective that bottom does not absorb, around some call of each predicate.
	calledUnder map[*program.Predicate]string
	pending     []*program.Predicate
	needs       map[argument]bool
	lookUps     map[*program.Predicate]bool
	reported    map[ast.Pos]bool
}

type argument struct {
	pred  *program.Predicate
	index int
}

// surroundings are those of a goal in a body.
type surroundings struct {
	// under names what lets the derivation go on if the goal fails, or is empty.
	under string
	// conjunction is the outermost one that the goal's failure would make bottom.
	conjunction *program.Apply
	// enclosing are all the outermost conjunctions around the goal.
	enclosing []*program.Apply
}

// A fallible goal may take a failure step after which the derivation goes on.
type fallible struct {
	*program.Goal
	surroundings
}

// A bodyWalk reads a body from left to right.
type bodyWalk struct {
	*failureAnalysis
	pred *program.Predicate
	rule *program.Rule
	seen map[int]bool
	// doubtful has the goal that each variable would have been bound by.
	doubtful map[int]*fallible
	earlier  []*fallible
}

func (w *bodyWalk) see(t ast.Term) (fresh []ast.Var) {
	for _, v := range ast.Vars(t) {
		if !w.seen[v.ID] {
			w.seen[v.ID] = true
			fresh = append(fresh, v)
		}
	}
	return fresh
}

func (w *bodyWalk) walk(f program.Formula, at surroundings) {
	switch f := f.(type) {
	case *program.Goal:
		w.goal(f, at)
	case *program.Apply:
		if !f.Connective().Has(degree.BottomAbsorbs) {
			at.under = f.Spelling()
			at.conjunction = nil
		} else if at.conjunction == nil {
			at.conjunction = f
			at.enclosing = append(slices.Clip(at.enclosing), f)
		}
		for _, arg := range f.Args() {
			w.walk(arg, at)
		}
	}
}

func (w *bodyWalk) goal(g *program.Goal, at surroundings) {
	if control := w.Control(g); control != builtin.None {
		w.control(g, control, at)
		return
	}
	symbol, _ := ast.SymbolOf(g.Term)
	callees := w.Matching(symbol)
	for _, v := range ast.Vars(w.inputs(g)...) {
		if failed := w.doubtful[v.ID]; failed != nil && w.runsAfter(failed, at) {
			w.report(failed, at, w.Show(g.Term)+" still runs, with "+v.Name+" unbound")
		}
	}
	if w.recursesBlindly(g, callees) {
		if i := slices.IndexFunc(w.earlier, func(e *fallible) bool { return w.inOneConjunction(e, at) && w.runsAfter(e, at) }); i >= 0 {
			w.report(w.earlier[i], at, "the recursion "+w.Show(g.Term)+" still runs, and may never end")
		}
		for _, v := range ast.Vars(g.Term) {
			if failed := w.doubtful[v.ID]; failed != nil && w.runsAfter(failed, at) {
				w.report(failed, at, "the recursion "+w.Show(g.Term)+" still runs, with "+v.Name+" unbound, and may never end")
			}
		}
	}
	for _, callee := range callees {
		if at.under != "" && w.calledUnder[callee] == "" {
			w.calledUnder[callee] = at.under
			w.pending = append(w.pending, callee)
		}
	}
	fresh := w.see(g.Term)
	if at.under != "" && !g.Late && symbol.Name != "is" && symbol.Name != "true" && !slices.ContainsFunc(callees, holdsOfAll) {
		failed := &fallible{g, at}
		w.earlier = append(w.earlier, failed)
		for _, v := range fresh {
			if w.looksUp(g) {
				w.doubtful[v.ID] = failed
			}
		}
	}
}

func (w *bodyWalk) control(g *program.Goal, control builtin.Control, at surroundings) {
	parts, _ := w.Inner(g)
	search := surroundings{enclosing: at.enclosing}
	switch control {
	case builtin.Call:
		for _, part := range parts {
			w.walk(part, at)
		}
	case builtin.Or:
		for _, part := range parts {
			branch := *w
			branch.seen = maps.Clone(w.seen)
			branch.doubtful = maps.Clone(w.doubtful)
			branch.earlier = slices.Clip(w.earlier)
			branch.walk(part, at)
		}
	case builtin.IfThen:
		for _, part := range parts {
			w.walk(part, search)
			search = at
		}
	case builtin.TruthDegree:
		// The search inside stops at a failure, but then has an answer: bottom.
		for _, part := range parts {
			fresh := slices.DeleteFunc(ast.Vars(w.Term(part)), func(v ast.Var) bool { return w.seen[v.ID] })
			w.walk(part, search)
			w.doubtAfterBottom(part, fresh, surroundings{under: "on"})
		}
	default:
		for _, part := range parts {
			w.walk(part, search)
		}
	}
	w.see(g.Term)
}

// doubtAfterBottom blames each variable on the first atom of f that has it.
func (w *bodyWalk) doubtAfterBottom(f program.Formula, fresh []ast.Var, at surroundings) {
	for g := range program.Goals(f) {
		for _, v := range ast.Vars(g.Term) {
			if i := slices.Index(fresh, v); i >= 0 {
				fresh = slices.Delete(fresh, i, i+1)
				if w.looksUp(g) {
					w.doubtful[v.ID] = &fallible{g, at}
				}
			}
		}
	}
}

// looksUp reports whether g rests on data, in which what it asks for may be missing.
// A predicate that computes or takes terms apart is taken to cover its cases.
func (a *failureAnalysis) looksUp(g *program.Goal) bool {
	symbol, _ := ast.SymbolOf(g.Term)
	return slices.ContainsFunc(a.Matching(symbol), func(pred *program.Predicate) bool {
		if known, ok := a.lookUps[pred]; ok {
			return known
		}
		a.lookUps[pred] = false
		isData := !slices.ContainsFunc(pred.Rules, func(rule *program.Rule) bool { return rule.Vars > 0 })
		a.lookUps[pred] = !holdsOfAll(pred) && (isData || pred.Dynamic || slices.ContainsFunc(pred.Rules, func(rule *program.Rule) bool {
			return slices.ContainsFunc(slices.Collect(program.Goals(rule.Body)), a.looksUp)
		}))
		return a.lookUps[pred]
	})
}

// holdsOfAll reports whether the last rule of pred is a fact that every call matches.
func holdsOfAll(pred *program.Predicate) bool {
	if len(pred.Rules) == 0 {
		return false
	}
	rule := pred.Rules[len(pred.Rules)-1]
	_, isFact := rule.Body.(program.Const)
	return isFact && rule.Vars == pred.Symbol.Arity && !slices.ContainsFunc(ast.Args(rule.Head), func(arg ast.Term) bool {
		_, isVar := arg.(ast.Var)
		return !isVar
	})
}

func (w *bodyWalk) inOneConjunction(failed *fallible, at surroundings) bool {
	return failed.conjunction != nil && slices.Contains(at.enclosing, failed.conjunction)
}

func (w *bodyWalk) runsAfter(failed *fallible, at surroundings) bool {
	return !w.inOneConjunction(failed, at) || !failed.conjunction.ShortCircuits()
}

// recursesBlindly reports whether g may call the rule's own predicate again, and
// not on a part of one of the head's arguments.
func (w *bodyWalk) recursesBlindly(g *program.Goal, callees []*program.Predicate) bool {
	if !slices.ContainsFunc(callees, func(callee *program.Predicate) bool { return w.calls.Together(callee, w.pred) }) {
		return false
	}
	for _, whole := range ast.Args(w.rule.Head) {
		parts := ast.Vars(ast.Args(whole)...)
		isSmaller := func(arg ast.Term) bool {
			vars := ast.Vars(arg)
			isNew := func(v ast.Var) bool { return !slices.Contains(parts, v) }
			return vars != nil && !slices.ContainsFunc(vars, isNew) && subst.PrintedSize(maxCallSize, arg) < subst.PrintedSize(maxCallSize, whole)
		}
		if slices.ContainsFunc(ast.Args(g.Term), isSmaller) {
			return false
		}
	}
	return true
}

// inputs returns the arguments in which an unbound variable makes g raise an error.
func (a *failureAnalysis) inputs(g *program.Goal) (inputs []ast.Term) {
	symbol, _ := ast.SymbolOf(g.Term)
	args := ast.Args(g.Term)
	info, isBuiltin := a.Builtin(symbol)
	switch {
	case g.Late:
		return []ast.Term{g.Term}
	case isBuiltin && symbol.Name == "is":
		return args[1:]
	case isBuiltin && info.Raises && !info.Binds && info.Control == builtin.None:
		return args
	}
	for _, callee := range a.Matching(symbol) {
		for i, arg := range args {
			if a.needsValue(argument{callee, i}) {
				inputs = append(inputs, arg)
			}
		}
	}
	return inputs
}

// needsValue reports whether some rule uses an argument as an input before anything could bind it.
func (a *failureAnalysis) needsValue(arg argument) bool {
	if known, ok := a.needs[arg]; ok {
		return known
	}
	a.needs[arg] = false
	a.needs[arg] = slices.ContainsFunc(arg.pred.Rules, func(rule *program.Rule) bool {
		v, isVar := ast.Args(rule.Head)[arg.index].(ast.Var)
		if !isVar {
			return false
		}
		for g := range a.Calls(rule.Body) {
			if a.Control(g) == builtin.None && slices.Contains(ast.Vars(g.Term), v) {
				return slices.Contains(ast.Vars(a.inputs(g)...), v)
			}
		}
		return false
	})
	return a.needs[arg]
}

func (w *bodyWalk) report(failed *fallible, at surroundings, harm string) {
	if !w.reported[failed.Place.Pos] {
		w.reported[failed.Place.Pos] = true
		w.advise(FailureStep, failed.Place.Pos, "under %s a goal that fails is only bottom, so if %s fails, %s; %s",
			failed.under, w.Show(failed.Term), harm, report.FailureRemedy(w.Program, failed.Goal, w.inOneConjunction(failed, at)))
	}
}
