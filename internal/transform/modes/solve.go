package modes

import (
	"errors"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// maxGoals bounds the code of one procedure beyond that of its rules, since the
// goals after a branch may be repeated on each side.
const maxGoals = 5000

// body returns the code of the walker's procedure.
func (w *walker) body() *Block {
	proc := w.proc
	s := state{context: proc.Context, rule: &program.Goal{Term: proc.Goal}}
	params := proc.Params
	w.reserve(len(proc.pattern.modes))
	for _, v := range ast.Vars(proc.Goal) {
		switch proc.pattern.modes[v.ID] {
		case input:
			w.values[v.ID] = params[0]
			params = params[1:]
		case output:
			w.outputs = append(w.outputs, v)
		}
	}
	s.needed = w.outputs
	if proc.Context.HasCutoff {
		s.cutoff = params[len(params)-1]
	}
	k := next(w.answer)
	if proc.Accumulator != nil {
		outer, sofar := s, params[0]
		s = s.inside(proc.Accumulator, []*Expr{sofar}, nil)
		k = func(end state, d *Expr) *Block {
			outer.rule = end.rule
			return w.answer(outer.after(end), w.combine(proc.Accumulator, sofar, d))
		}
	}
	// The caller has tested this.
	s = s.assuming(w.viable(s, w.top()))
	if proc.Part {
		return w.solve(proc.formula, s, k)
	}
	return w.resolvents(proc.Goal, s, k)
}

// answer ends a derivation of the procedure's goal.
func (w *walker) answer(s state, d *Expr) *Block {
	if s.context.Reports {
		return w.exit(s, d)
	}
	if d.Op == Combine && !w.viable(s, d).isTrue() && !d.Connective.lawful(degree.BottomAbsorbs|degree.Positive) {
		named := let("Degree", d)
		return then([]Step{named}, w.answer(s, named.Var))
	}
	return w.prune(s, d, func(s state) *Block { return w.exit(s, d) })
}

// exit returns the outputs as they are bound at s.
func (w *walker) exit(s state, d *Expr) *Block {
	free, open := w.exitOf(s, w.outputs)
	if _, isFree := w.asFree(s, open); isFree {
		return w.partialExit(s, d, w.refusal(s.rule, "may answer with two results that are one unbound variable"))
	}
	if open != nil {
		return w.partialExit(s, d, w.refusal(s.rule, "may answer with "+w.program.Show(s.resolve(open))+", which is not ground"))
	}
	answer := &Answer{Outputs: make([]*Expr, len(w.proc.Outputs)), Exit: free, Degree: d}
	for i, output := range w.outputs {
		if free&(1<<i) == 0 {
			answer.Outputs[i] = w.build(s, output)
		}
	}
	return &Block{End: answer}
}

// exitOf returns which terms are distinct free variables, as bits, or the first
// that is neither that nor ground.
func (w *walker) exitOf(s state, terms []ast.Term) (bits uint64, open ast.Term) {
	var seen []ast.Var
	for i, t := range terms {
		v, isFree := w.asFree(s, t)
		switch {
		case isFree && !hasVar(seen, v):
			seen = append(seen, v)
			bits |= 1 << i
		case !w.isGround(s, t):
			return 0, t
		}
	}
	return bits, nil
}

// resolvents tries each rule for an atom, and takes a failure step if no head matches.
func (w *walker) resolvents(atom ast.Term, s state, k next) *Block {
	symbol, _ := ast.SymbolOf(atom)
	sources, refusal := w.sourcesOf(symbol)
	if refusal != nil {
		return &Block{End: refusal}
	}
	choice := &Choice{}
	var heads [][]Step
	for _, source := range sources {
		w.goals = 0
		u, body, rule := w.matchSource(atom, source, s)
		if u.failed {
			continue
		}
		head := u.finish()
		inRule := u.state
		inRule.rule = rule
		heads = append(heads, head)
		steps := append(slices.Clone(head), &Matched{choice})
		if source.rule != nil {
			steps = slices.Insert(steps, 0, Step(&Rule{source.rule}))
		}
		code := u.refused(rule)
		if code == nil {
			code = then(steps, w.weakened(u.degree, body, inRule, k))
		}
		choice.Alternatives = append(choice.Alternatives, code)
	}
	if !exhaustive(heads) {
		choice.Otherwise = w.failure(s, k)
	}
	return &Block{End: choice}
}

// matchSource unifies an atom with the head of a rule or with the rows of a table.
// It returns the body too, and the head as a goal for refusals to name.
func (w *walker) matchSource(atom ast.Term, from source, s state) (u *unifier, body func(state, next) *Block, head *program.Goal) {
	if from.table != nil {
		u, d := w.scan(atom, from.table, s)
		return u, func(s state, k next) *Block { return k(s, d) }, s.rule
	}
	offset := w.reserve(from.rule.Vars)
	renamed := func(t ast.Term) ast.Term { return subst.Shift(t, offset) }
	formula := program.MapTerms(from.rule.Body, renamed)
	u = w.unifier(s, w.program.Similarity)
	u.unify(atom, renamed(from.rule.Head))
	head = &program.Goal{Term: from.rule.Head, Place: from.rule.Source.Place}
	return u, func(s state, k next) *Block { return w.solve(formula, s, k) }, head
}

// exhaustive reports whether some head is sure to match: one has no test, or
// two have just one each, and those are opposites.
func exhaustive(heads [][]Step) bool {
	var single []*Expr
	for _, head := range heads {
		failing := slices.DeleteFunc(slices.Clone(head), func(step Step) bool { return !stepCanFail(step) })
		if len(failing) == 0 {
			return true
		}
		if conditions := Conditions(failing); len(failing) == 1 && len(conditions) == 1 && len(single) < tableRows {
			if slices.ContainsFunc(single, func(other *Expr) bool { return Same(other, conditions[0].Negated()) }) {
				return true
			}
			single = append(single, conditions[0])
		}
	}
	return false
}

// weakened runs "r & body", or just the body if r is top.
func (w *walker) weakened(r *Expr, body func(state, next) *Block, s state, k next) *Block {
	if w.isTop(r) {
		return body(s, k)
	}
	and := w.connective(w.program.And)
	if and == nil || r.Op != Constant && !and.Has(degree.TopIdentity) {
		return w.refuse(s.rule, "joins degrees by "+w.program.And.Name+", which is not built in")
	}
	return body(s.inside(and, []*Expr{r}, nil), func(end state, d *Expr) *Block {
		return w.finished(s.after(end), w.combine(and, r, d), k)
	})
}

// solve returns the code that runs f from s, and then k for each of its answers.
func (w *walker) solve(f program.Formula, s state, k next) *Block {
	if bound := w.program.Bound(f); bound.Exact {
		return k(s, degreeConstant(bound.Degree))
	}
	switch f := f.(type) {
	case *program.Goal:
		w.goals++
		if w.firstPartial != nil {
			w.laterGoals++
		}
		switch {
		case w.goals > maxGoals || w.hasGivenUp() || w.ctx.Err() != nil:
			return w.refuse(f, "follows too many branches")
		case hasBigInteger(f.Term):
			return w.refuse(f, bigInteger)
		}
		return w.prune(s, w.top(), func(s state) *Block { return w.goal(f, s, k) })
	case *program.Apply:
		c := w.connective(f.Connective())
		if c == nil {
			return w.refuse(s.rule, "uses "+f.Connective().Name+", which is neither built in nor declared by arithmetic")
		}
		return w.arguments(f, c, nil, s, k)
	}
	return w.refuse(s.rule, "has a formula of an unknown kind")
}

// arguments runs those arguments of a connective that follow the ones done.
func (w *walker) arguments(f *program.Apply, c *Connective, done []*Expr, s state, k next) *Block {
	if len(done) == len(f.Args()) {
		return w.finished(s, w.combine(c, done...), k)
	}
	rest := f.Args()[len(done)+1:]
	hole := s.inside(c, done, rest)
	return w.joined(f.Args()[len(done)], hole, func(end state, d *Expr) *Block {
		proceed := func(s state) *Block { return w.arguments(f, c, append(slices.Clip(done), d), s, k) }
		s := s.after(end)
		skips := f.ShortCircuits() && (!c.Has(degree.BottomAbsorbs) || len(rest) > 0 && !w.viable(s, w.bottom()).IsFalse())
		above := w.aboveBottom(d)
		switch {
		case !skips || above.isTrue():
			return proceed(s)
		case above.IsFalse():
			return k(s, d)
		}
		return &Block{End: &If{tests(above), proceed(s.assuming(above)), k(s, w.bottom())}}
	})
}

// finished goes on from a degree. One that may raise an error, or that bounds would
// repeat, is computed here.
func (w *walker) finished(s state, d *Expr, k next) *Block {
	if !d.MayRaise() && (d.Op != Combine || len(s.pending()) == 0 && (s.frame == nil || d.Connective.lawful(degree.BottomAbsorbs|degree.Positive))) {
		return k(s, d)
	}
	named := let("Degree", d)
	return then([]Step{named}, k(s, named.Var))
}

// An arrival is a way in which a formula comes to a degree. Its code is filled in later.
type arrival struct {
	state  state
	degree *Expr
	code   *Block
}

// arrivals returns the code of f up to its degree, and the ways in which it gets there.
func (w *walker) arrivals(f program.Formula, s state) (code *Block, found []arrival) {
	code = w.solve(f, s, func(s state, d *Expr) *Block {
		found = append(found, arrival{s, d, &Block{}})
		return found[len(found)-1].code
	})
	return code, found
}

// joined is [walker.solve] for a formula that goals may follow. If it branches,
// it gets a procedure of its own where that keeps those goals from being repeated.
func (w *walker) joined(f program.Formula, s state, k next) *Block {
	following := len(s.pending())
	if following == 0 {
		return w.solve(f, s, k)
	}
	code, found := w.arrivals(f, s)
	if (following > 1 && len(found) > 1 || len(found) > 3) && !w.program.HasCut(f) && w.mergesAsPart(f, s, found) {
		return w.callPart(f, s, k)
	}
	for _, a := range found {
		a.code.End = &continuation{k(a.state, a.degree)}
	}
	return code
}

// mergesAsPart reports whether f is well moded as a procedure, with fewer exits than arrivals.
func (w *walker) mergesAsPart(f program.Formula, s state, found []arrival) bool {
	var outputs []ast.Term
	live := w.live(s)
	for _, v := range w.freeVars(s, w.program.Term(f)) {
		if hasVar(live, v) {
			outputs = append(outputs, v)
		}
	}
	exits := map[uint64]bool{}
	for _, a := range found {
		free, open := w.exitOf(a.state, outputs)
		if open != nil {
			return false
		}
		exits[free] = true
	}
	return len(exits) < len(found) && len(outputs) <= maxOutputs
}

// goal runs one leaf of a formula.
func (w *walker) goal(g *program.Goal, s state, k next) *Block {
	if g.Late {
		return w.late(g, s, k)
	}
	symbol, _ := ast.SymbolOf(g.Term)
	if info, ok := w.program.Builtin(symbol); ok {
		return builtinCall{w, g, ast.Args(g.Term), s, k}.run(symbol, info)
	}
	if isOpenList(g.Term) {
		return w.refuse(g, readsOpenList)
	}
	if code := w.libraryShortcut(g, s, k); code != nil {
		return code
	}
	if len(w.program.Matching(symbol)) == 0 {
		if err := w.program.UndefinedError(symbol); err != nil {
			return raise(err)
		}
		return w.failure(s, k)
	}
	return w.call(g, s, k)
}

func raise(err error) *Block {
	thrown, ok := errors.AsType[*builtin.Thrown](err)
	return &Block{Steps: []Step{&Raise{Message: err.Error(), Fatal: ok && thrown.IsUnsupported()}}}
}
