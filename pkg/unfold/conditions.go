package unfold

import (
	"errors"
	"fmt"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/engine/reference"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// breach is an obstacle that the classic rule goes past, with a warning.
func (s *selection) breach(why string) error {
	if !s.options.Classic {
		return obstacle(why)
	}
	s.out.breaches = append(s.out.breaches, why)
	return nil
}

// checkOrder lets a goal go before those to its left only if they cannot tell:
// it binds none of their variables, or does so at the end of a guard, and it
// does not reorder their answers.
func (s *selection) checkOrder() error {
	if len(s.prefix.goals) == 0 {
		return nil
	}
	splits := len(s.moves) > 1 && (s.prefix.branches || s.exposure.Has(safety.Counted))
	mayBeSkipped := s.program.Flags.SimplificationSteps && s.bodyExposure().Has(safety.Visible)
	if s.binds() {
		s.tests = s.guardTests()
	}
	if len(s.moves) == 0 || s.binds() && s.tests == nil || splits || mayBeSkipped {
		return obstacle("the goals to its left could tell")
	}
	return nil
}

// bodyExposure is the union of the exposures of the body's own goals.
func (s *selection) bodyExposure() safety.Exposure {
	var union func(f program.Formula, e safety.Exposure) safety.Exposure
	union = func(f program.Formula, e safety.Exposure) safety.Exposure {
		if a, ok := f.(*program.Apply); ok {
			for _, arg := range a.Args() {
				e = union(arg, e.Under(a))
			}
		}
		return e
	}
	return union(s.body, s.exposure)
}

// checkBounds minds a degree that becomes known before the goals to its left
// have run: one from a goal taken out of order, or from a variable now bound.
func (s *selection) checkBounds(plugged, settled program.Formula) error {
	before := plugged
	if len(s.prefix.goals) > 0 {
		before = s.body
	}
	if safety.SameBounds(s.program, before, settled) || s.bodyExposure().AllowsEarlierBounds(s.program) {
		return nil
	}
	return s.breach(s.shown() + " makes a degree known early, so goals that had to run could be skipped")
}

// checkSimilarity makes sure that each instance of the goal matches the same
// heads, to the same degree, as the goal does.
func (s *selection) checkSimilarity() error {
	if s.program.Similarity == nil || len(s.open) == 0 {
		return nil
	}
	movable := !s.isBuiltin() && len(s.prefix.goals) == 0 && s.analysis.JoinsHead(s.body, s.goal, s.exposure)
	for _, pattern := range s.patterns {
		if !movable && !safety.Crisp(s.program, pattern) {
			return s.breach(fmt.Sprintf("%s binds %s, and in the head that would be matched by similarity, moving a degree", s.shown(), s.showPattern(pattern)))
		}
	}
	if s.isBuiltin() {
		return nil
	}
	matched := map[*program.Rule]bool{}
	for _, move := range s.moves {
		matched[move.Rule] = true
	}
	for _, rule := range s.program.Candidates(s.goal.Term, &subst.Store{}) {
		if !matched[rule] && !safety.Apart(s.program, s.goal.Term, rule.Head) {
			return s.breach(fmt.Sprintf("%s does not match rule %d, but by similarity an instance might", s.shown(), rule.Number))
		}
	}
	return nil
}

// checkMatches makes sure, of a move whose bindings are matched by similarity,
// that the new head and body give each call what the two matches gave it.
func (s *selection) checkMatches(move reference.Move, pattern safety.Pattern, head ast.Term, body program.Formula) error {
	p := s.program
	if move.Kind != reference.ByRule || safety.Crisp(p, pattern) {
		return nil
	}
	old := safety.Resolution{
		Head: s.rule.Head, Atom: s.goal.Term,
		CalleeHead: subst.Shift(move.Rule.Head, s.rule.Vars), Body: p.Term(s.plug(move.Body)),
	}
	if safety.SameMatches(p, old, head, p.Term(body)) {
		return nil
	}
	return s.breach(fmt.Sprintf("%s binds %s, and in the head that would be matched by similarity, so a variable could get another of the similar terms", s.shown(), s.showPattern(pattern)))
}

func (s *selection) showPattern(pattern safety.Pattern) string {
	vars := make([]ast.Term, len(s.open))
	for i, v := range s.open {
		vars[i] = v
	}
	if len(vars) == 1 {
		return s.program.Show(ast.New("=", vars[0], pattern[0]))
	}
	return s.program.Show(ast.New("=", ast.List(vars, ast.Nil), ast.List(pattern, ast.Nil)))
}

// checkStepsUnseen minds the ways in which a program can observe the very step
// that unfolding takes away.
func (s *selection) checkStepsUnseen() error {
	p := s.program
	determinate := len(s.moves) == 1 && !s.binds()
	neverAbandoned := p.Bound(s.body).Degree == p.Lattice.Top && p.Similarity == nil
	symbol, _ := ast.SymbolOf(s.goal.Term)
	info, _ := p.Builtin(symbol)
	switch {
	case p.Flags.DepthLimit > 0:
		return s.breach("the flag depth_limit drops long derivations, so shorter ones would add answers")
	case s.exposure.Has(safety.Counted) && !determinate && !neverAbandoned:
		return s.breach("truth_degree or catch counts the abandoned derivations of " + s.pred.Symbol.String() + s.because(safety.Counted))
	case s.exposure.Has(safety.Caught) && info.Raises && symbol.Name != "is" && s.binds():
		return s.breach(s.shown() + " may raise an error that is caught" + s.because(safety.Caught))
	}
	return nil
}

// because names the call that gives the predicate some exposure.
func (s *selection) because(kind safety.Exposure) string {
	site := s.exposures.Witness(s.pred.Symbol, kind)
	if site == nil {
		return ", under an & of the lattice"
	}
	if site.Place.Pos.File == nil {
		return ", through the call " + s.program.Show(site.Term)
	}
	return fmt.Sprintf(", through the call at %v", site.Place.Pos)
}

// keepFailure keeps the derivations in which an instance of the goal takes a
// failure step that the goal itself does not.
func (s *selection) keepFailure() error {
	p := s.program
	switch {
	case !p.Flags.FailureSteps || slices.ContainsFunc(s.patterns, safety.Pattern.General):
		return nil
	case len(s.moves) == 0:
		return s.checkStillMatched()
	}
	lost := s.plug(program.Const(p.Lattice.Bottom))
	bound := p.Bound(lost)
	switch {
	case s.unneeded(lost):
		s.out.explanation += "; no guard is needed, since a failure step would end in bottom, which no caller sees"
		return nil
	case bound.Exact && p.Lattice.IsBottom(bound.Degree) && s.tests == nil && s.isSoleAndGeneral():
		s.out.explanation += "; no guard is needed, since a call that matches no new rule takes a failure step itself"
		return nil
	}
	why := "a call for which " + s.shown() + " fails goes on with a failure step"
	if p.Lattice.IsBottom(bound.Degree) {
		why += ", and bottom does not absorb above " + s.pred.Symbol.String() + s.because(safety.Visible)
	}
	if s.options.Classic {
		return s.breach(why + "; that derivation is lost")
	}
	return s.addGuard(lost, why)
}

func (s *selection) addGuard(lost program.Formula, why string) error {
	room := s.room + s.size - s.sizeOf(s.out.rules...)
	fresh := subst.Store{Next: slices.MaxFunc(s.moves, func(a, b reference.Move) int { return a.Store.Next - b.Store.Next }).Store.Next}
	guarded, err := s.guarded(lost, &fresh)
	if err != nil {
		return obstacle(why + ", and " + err.Error())
	}
	if err := s.spend(&room, s.rule.Head, s.program.Term(guarded)); err != nil {
		return err
	}
	guarded = s.fold(guarded)
	if !safety.Printable(s.program, guarded) {
		return obstacle(why + ", and its degree cannot be written in this program")
	}
	s.out.rules = append(s.out.rules, s.newRule(s.rule.Head, guarded))
	s.out.explanation += "; the last rule is guarded, since " + why
	return nil
}

func (s *selection) guarded(lost program.Formula, fresh *subst.Store) (program.Formula, error) {
	if slices.ContainsFunc(s.patterns, func(p safety.Pattern) bool { return !safety.Crisp(s.program, p) }) {
		return nil, errors.New("a guard cannot test what is matched by similarity")
	}
	if s.tests != nil {
		return s.withTests(lost, safety.Mismatches(s.program, s.open, s.patterns, fresh)), nil
	}
	return safety.Guard(s.program, s.open, s.patterns, lost, s.exposure, fresh)
}

// isSoleAndGeneral reports whether the rule matches every call of its
// predicate, binding nothing, and no other rule matches any.
func (s *selection) isSoleAndGeneral() bool {
	return len(s.pred.Rules) == 1 && !s.pred.Dynamic && s.program.Similarity.Rigid(s.pred.Symbol) &&
		safety.Pattern(ast.Args(s.rule.Head)).General()
}

// checkStillMatched lets a rule without derivations go only if that gives no
// call a failure step: one that matched it had no answer, not even bottom.
func (s *selection) checkStillMatched() error {
	covers := func(head ast.Term) bool {
		return subst.Subsumes(head, s.rule.Head) && (s.program.Similarity == nil || subst.Subsumes(s.rule.Head, head))
	}
	if !s.exposure.Has(safety.Visible) || slices.ContainsFunc(s.heads[s.pred.Symbol], covers) {
		return nil
	}
	return s.breach("the rule has no derivation, but without it a call would take a failure step that shows" + s.because(safety.Visible))
}
