package local

import (
	"cmp"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/internal/transform/embedding"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A call that stays may still return known structure, as a loop of an interpreted
// program returns an environment with the same names. Its answer pattern is the most
// specific generalization of all its answers. That is found by unfolding the call, with
// the patterns of the calls that stay in there, from "no answer" up to a fixed point.
// An equation after the call then takes the result apart for the later goals.

const (
	// maxOpenPatterns bounds the calls whose patterns are being found inside one another.
	maxOpenPatterns = 24
	// maxPatternRounds bounds the rounds towards one fixed point.
	maxPatternRounds = 6
	// maxPatternFuel is the most that goes into one pattern and those that it needs.
	maxPatternFuel = 400_000
)

// A patternTable holds answer patterns by the key of their call. A pattern is an instance
// of the call, or nil for no answer.
type patternTable struct {
	found map[string]ast.Term
	// added lists the keys that were found under the assumptions of the open calls.
	added []string
	open  []*openCall
	// reserve is the fuel at which the outermost open call gives up.
	reserve int
}

// An openCall is one whose pattern is being found.
type openCall struct {
	atom  ast.Term
	key   string
	shape embedding.Shape
	rules []*program.Rule
	// assumed is its pattern so far, and needed says that a call inside has used that.
	assumed ast.Term
	needed  bool
}

// withAnswerPattern returns a move that follows the selected atom by an equation for the
// outputs that later goals look into, or by a failure if it has no answer.
func (u *Unfolder) withAnswerPattern(s *selection) (move, bool) {
	e := s.Site.Exposure
	if !u.Defers || !u.Fatal(e) || !u.Rearranges(e) || !safety.JoinsTests(u.Program) || !HasStructure(s.Term) {
		return move{}, false
	}
	wanted := u.withoutClashing(s.Term, u.wanted(s))
	// A new predicate for the atom and the later goals together passes on more than a pattern.
	joins := u.Traits(s.Goal)&(safety.Commits|safety.Effects) == 0 && !safety.Mentions(s.laterVars.used, wanted)
	if len(wanted) == 0 || joins && !u.losesOutput(s) {
		return move{}, false
	}
	pattern := u.answerPattern(s.call)
	store := s.store
	if pattern == nil || !store.Unify(s.Term, store.Renaming()(pattern)) {
		return move{body: u.conjoin(s.Goal, Failing(u.Program)), store: s.store}, true
	}
	if !u.finite(s.Term, &store) {
		return move{}, false
	}
	all, _ := detach(slices.Concat(s.open, wanted), &store)
	var results equations
	for i, v := range all.vars {
		if safety.Mentions(v, wanted) {
			results.add(v, all.values[i])
		}
	}
	if results.vars == nil {
		return move{}, false
	}
	m := move{body: u.conjoin(s.Goal, results.joined()), store: s.store, saves: -1}
	m.store.Next = store.Next
	return m, true
}

// withoutClashing leaves out the outputs to which two heads give different symbols.
func (u *Unfolder) withoutClashing(atom ast.Term, outputs []ast.Var) []ast.Var {
	if len(outputs) == 0 {
		return nil
	}
	rules := u.MatchingRules(atom)
	for i, arg := range ast.Args(atom) {
		v, isVar := arg.(ast.Var)
		var first ast.Term
		for j := 0; isVar && j < len(rules); j++ {
			value := ast.Args(rules[j].Head)[i]
			if safety.IsVar(value) {
				continue
			}
			first = cmp.Or(first, value)
			if safety.IsVar(embedding.Generalize(first, value)) {
				outputs = without(outputs, []ast.Var{v})
				break
			}
		}
	}
	return outputs
}

// answerPattern returns a term of which each answer of each instance of c is an instance.
func (u *Unfolder) answerPattern(c call) ast.Term {
	table := &u.patterns
	key := u.callKey(c)
	if pattern, known := table.found[key]; known {
		return pattern
	}
	next := &openCall{atom: c.Term, key: key, shape: u.Order.Shape(c.Term), rules: u.MatchingRules(c.Term)}
	for _, earlier := range slices.Backward(table.open) {
		if earlier.key == key {
			earlier.needed = true
			return earlier.assumed
		}
	}
	for _, earlier := range slices.Backward(table.open) {
		if slices.Equal(earlier.rules, next.rules) && u.Order.Grows(earlier.shape, next.shape) {
			if general := embedding.Generalize(earlier.atom, c.Term); !subst.Variant(general, c.Term) {
				return u.answerPattern(widened(c, general))
			}
		}
	}
	if len(table.open) > 0 {
		return u.findPattern(c, next)
	}
	before := u.fuel.left
	table.reserve = before - min(maxPatternFuel, u.fuel.forPatterns)
	pattern := u.findPattern(c, next)
	u.fuel.forPatterns -= before - u.fuel.left
	table.added = nil
	return pattern
}

// widened returns the call of a generalization of c. Only a variable that stands for an
// output of c, and alone for that, is still unbound.
func widened(c call, general ast.Term) call {
	values := subst.Matching{}
	values.Match(general, c.Term)
	inCall, inGeneral := Count(c.Term), Count(general)
	wider := call{Site: safety.Site{Goal: &program.Goal{Term: general}, Exposure: c.Exposure}}
	for _, v := range ast.Vars(general) {
		if old, isVar := values[v.ID].(ast.Var); !isVar || safety.Among(c.open, old) || inCall[old.ID] != inGeneral[v.ID] {
			wider.open = append(wider.open, v)
		}
	}
	return wider
}

func (u *Unfolder) findPattern(c call, self *openCall) ast.Term {
	table := &u.patterns
	if len(table.open) == maxOpenPatterns || u.fuel.left <= table.reserve {
		return c.Term
	}
	table.open = append(table.open, self)
	mark := len(table.added)
	for round := 1; ; round++ {
		self.needed = false
		pattern := generalization(self.assumed, u.unfoldedPattern(c))
		if !self.needed || pattern == nil || self.assumed != nil && subst.Variant(pattern, self.assumed) {
			self.assumed = pattern
			break
		}
		// What was found inside has assumed too little.
		for _, key := range table.added[mark:] {
			delete(table.found, key)
		}
		table.added = table.added[:mark]
		self.assumed = pattern
		if round == maxPatternRounds || u.fuel.left <= table.reserve || !bindsOutput(c, pattern) {
			self.assumed = c.Term
			break
		}
	}
	table.open = table.open[:len(table.open)-1]
	table.found[self.key] = self.assumed
	table.added = append(table.added, self.key)
	return self.assumed
}

// bindsOutput reports whether a pattern says anything of the outputs of c.
func bindsOutput(c call, pattern ast.Term) bool {
	values := subst.Matching{}
	values.Match(c.Term, pattern)
	all := Count(values.Apply(Tuple("values", ast.Vars(c.Term))))
	return slices.ContainsFunc(c.outputs(), func(output ast.Var) bool {
		v, isVar := values[output.ID].(ast.Var)
		return !isVar || all[v.ID] > 1
	})
}

// unfoldedPattern returns what the clauses of c have in common, under the patterns known so far.
func (u *Unfolder) unfoldedPattern(c call) (pattern ast.Term) {
	vars := ast.Vars(c.Term)
	first, ok := u.Start(Clause{
		Head: Tuple("answer", vars), Free: freeAmong(vars, c.open), Body: c.Goal, Exposure: c.Exposure,
		Saved: unlimited, laterVars: laterVars{used: Tuple("outputs", c.outputs()), carried: c.Term},
	})
	if !ok {
		return c.Term
	}
	for _, leaf := range first.Advance() {
		if u.returns(leaf) {
			pattern = generalization(pattern, leaf.laterVars.carried)
		}
	}
	return pattern
}

// generalization is [embedding.Generalize] for patterns.
func generalization(a, b ast.Term) ast.Term {
	if a == nil || b == nil {
		return cmp.Or(a, b)
	}
	return embedding.Generalize(a, b)
}
