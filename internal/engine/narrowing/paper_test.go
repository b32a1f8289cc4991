package narrowing_test

import (
	"fmt"
	"maps"
	"slices"
	"testing"

	"github.com/fuzzpe/fuzzpe/internal/base/budget"
	"github.com/fuzzpe/fuzzpe/internal/engine/narrowing"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/internal/testkit/property"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/limit"
)

// paper is the strategy as it is printed: recursive, and on whole terms.
type paper struct {
	*narrowing.System
	crisp bool
	fresh int
}

// A tuple has the instance of the whole term in place of a substitution, and the
// rule's right side under the matcher.
type tuple struct {
	position        narrowing.Position
	rule            *narrowing.Rule
	instance, right ast.Term
	degree          degree.Degree
}

func at(t ast.Term, position []int) ast.Term {
	for _, i := range position {
		t = ast.Args(t)[i-1]
	}
	return t
}

func replace(t ast.Term, position []int, by ast.Term) ast.Term {
	if len(position) == 0 {
		return by
	}
	args := slices.Clone(ast.Args(t))
	args[position[0]-1] = replace(args[position[0]-1], position[1:], by)
	return ast.New(t.(*ast.Compound).Functor, args...)
}

func root(t ast.Term) ast.Symbol {
	symbol, _ := ast.SymbolOf(t)
	return symbol
}

func (p *paper) similarity(a, b ast.Symbol) (degree.Degree, bool) {
	if a == b || p.crisp {
		return p.Program.Lattice.Top, a == b
	}
	return p.Program.Similarity.Between(a, b)
}

func (p *paper) isCall(t ast.Term) bool {
	return slices.ContainsFunc(p.Functions, func(f *narrowing.Function) bool {
		_, similar := p.Program.Similarity.Between(root(t), f.Symbol)
		return similar || f.Symbol == root(t)
	})
}

func (p *paper) weaken(tuples []tuple, by degree.Degree) (weakened []tuple) {
	for _, t := range tuples {
		t.degree, _ = p.Program.And.Apply2(by, t.degree)
		if !p.Program.Lattice.IsBottom(t.degree) {
			weakened = append(weakened, t)
		}
	}
	return weakened
}

// strategy narrows the leftmost outermost call at or below a position.
func (p *paper) strategy(whole ast.Term, position []int) (tuples []tuple, found bool) {
	t := at(whole, position)
	if !p.isCall(t) {
		for i := 0; i < len(ast.Args(t)) && !found; i++ {
			tuples, found = p.strategy(whole, append(slices.Clone(position), i+1))
		}
		return tuples, found
	}
	for _, f := range p.Functions {
		if degree, similar := p.similarity(root(t), f.Symbol); similar {
			tuples = append(tuples, p.weaken(p.follow(whole, position, f.Tree), degree)...)
		}
	}
	return tuples, true
}

func (p *paper) follow(whole ast.Term, position []int, tree *narrowing.Tree) (tuples []tuple) {
	if tree.Rule != nil {
		matcher := subst.Matching{}
		matchShapes(tree.Rule.Left, at(whole, position), matcher)
		return []tuple{{position, tree.Rule, whole, matcher.Apply(tree.Rule.Right), p.Program.Lattice.Top}}
	}
	inductive := slices.Concat(position, tree.Position())
	subject := at(whole, inductive)
	if p.isCall(subject) {
		tuples, _ = p.strategy(whole, inductive)
		return tuples
	}
	for _, child := range tree.Children {
		constructor := root(at(child.Pattern(), tree.Position()))
		if v, isVar := subject.(ast.Var); isVar {
			value := build(constructor, func() ast.Term { p.fresh--; return ast.Var{ID: p.fresh} })
			tuples = append(tuples, p.follow(bind(whole, v, value), position, child)...)
		} else if degree, similar := p.similarity(root(subject), constructor); similar {
			tuples = append(tuples, p.weaken(p.follow(whole, position, child), degree)...)
		}
	}
	return tuples
}

func matchShapes(pattern, t ast.Term, matcher subst.Matching) {
	if v, isVar := pattern.(ast.Var); isVar {
		matcher[v.ID] = t
	}
	for i, arg := range ast.Args(pattern) {
		matchShapes(arg, ast.Args(t)[i], matcher)
	}
}

// canonical prints terms with variables named in order of appearance.
func canonical(terms ...ast.Term) string {
	return ast.Format(ast.Substitute(ast.List(terms, ast.Nil), func(v ast.Var) ast.Term { return ast.Var{ID: v.ID} }))
}

// A spelt step is all of a tuple as text. The outcome is the instance of the
// term, which shows the substitution, beside the next term.
type spelt struct {
	position, outcome, degree string
	rule                      int
}

func spell(s *narrowing.System, position narrowing.Position, rule *narrowing.Rule, d degree.Degree, outcome ...ast.Term) spelt {
	return spelt{position.String(), canonical(outcome...), ast.Format(degree.Round(s.Program.Lattice.Term(d), 12)), rule.Number}
}

// steps leaves out those that would take a derivation's degree to bottom.
func (p *paper) steps(t ast.Term, sofar degree.Degree) map[spelt]int {
	set := map[spelt]int{}
	tuples, _ := p.strategy(t, nil)
	for _, u := range tuples {
		if len(p.weaken([]tuple{u}, sofar)) > 0 {
			set[spell(p.System, u.position, u.rule, u.degree, u.instance, replace(u.instance, u.position, u.right))] = 1
		}
	}
	return set
}

func instance(t ast.Term, bindings []ast.Binding) ast.Term {
	return ast.Substitute(t, func(v ast.Var) ast.Term {
		if i := slices.IndexFunc(bindings, func(b ast.Binding) bool { return b.Name == v.Name }); i >= 0 {
			return bindings[i].Value
		}
		return v
	})
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func narrower(t testing.TB, s *narrowing.System, goal ast.Term, options narrowing.Options) *narrowing.Narrower {
	return s.Narrower(goal, budget.New(t.Context(), limit.Limits{}), options)
}

// Along random derivations, every state has exactly the paper's set of steps,
// however much of its term the narrower has stopped looking at.
func TestStepsAreThePapers(t *testing.T) {
	compared := 0
	for seed := range 400 {
		g := newGenerator(property.Seeded(uint64(seed)))
		text := g.program(g.setting(), 0.5)
		p := &paper{System: compile(t, text), crisp: seed%5 == 0}
		for range 8 {
			n := narrower(t, p.System, g.call(), narrowing.Options{Crisp: p.crisp})
			for state := n.Start(); state.Steps < 6; compared++ {
				term := must(n.Term(state))
				steps := must(n.Successors(state))
				got := map[spelt]int{}
				for _, step := range steps {
					d := must(n.Describe(step))
					got[spell(p.System, d.Position, step.Rule, step.Degree, instance(term, d.Bindings), d.Term)]++
				}
				if want := p.steps(term, state.Degree); !maps.Equal(got, want) {
					t.Fatalf("seed %d, %s:\ngot  %v\nwant %v\n%s", seed, ast.Format(term), got, want, text)
				}
				if len(steps) == 0 {
					break
				}
				state = pick(g, steps...).Next
			}
		}
	}
	if compared < 5000 {
		t.Errorf("compared only %d states", compared)
	}
}

// tuples returns the strategy's set for a term, with the instance of shown as
// each one's substitution.
func tuples(t *testing.T, s *narrowing.System, term, shown ast.Term, crisp bool) map[spelt]bool {
	n := narrower(t, s, term, narrowing.Options{Crisp: crisp})
	set := map[spelt]bool{}
	for _, step := range must(n.Successors(n.Start())) {
		d := must(n.Describe(step))
		set[spell(s, d.Position, step.Rule, step.Degree, instance(shown, d.Bindings))] = true
	}
	return set
}

func withoutDegrees(set map[spelt]bool) map[spelt]bool {
	bare := map[spelt]bool{}
	for step := range set {
		step.degree = ""
		bare[step] = true
	}
	return bare
}

// similarTerm changes symbols of t for similar ones.
func (g *generator) similarTerm(s *narrowing.System, t ast.Term) ast.Term {
	if _, isVar := t.(ast.Var); isVar {
		return t
	}
	names := []string{root(t).Name}
	for _, neighbour := range s.Program.Similarity.Neighbours(root(t)) {
		names = append(names, neighbour.Name)
	}
	var args []ast.Term
	for _, arg := range ast.Args(t) {
		args = append(args, g.similarTerm(s, arg))
	}
	return ast.New(pick(g, names...), args...)
}

// Theorem 1. Termination is that every call of the strategy returns.
func TestTerminationCrispnessAndFuzziness(t *testing.T) {
	fuzzier, moved := 0, 0
	for seed := range 400 {
		g := newGenerator(property.Seeded(uint64(seed)))
		text := g.program(papersSetting(), 0.6)
		s := compile(t, text)
		for range 8 {
			term := g.call()
			where := fmt.Sprintf("seed %d, %s in\n%s", seed, ast.Format(term), text)
			crisp := tuples(t, s, term, term, true)
			fuzzy := tuples(t, s, term, term, false)
			ofTopDegree := maps.Clone(fuzzy)
			maps.DeleteFunc(ofTopDegree, func(step spelt, _ bool) bool { return step.degree != "1.0" })
			if !maps.Equal(crisp, ofTopDegree) {
				t.Fatalf("crispness: crisp %v, fuzzy %v\n%s", crisp, fuzzy, where)
			}
			other := g.similarTerm(s, term)
			similar := tuples(t, s, other, term, false)
			if !maps.Equal(withoutDegrees(fuzzy), withoutDegrees(similar)) {
				t.Fatalf("fuzziness: %v, but %s has %v\n%s", fuzzy, ast.Format(other), similar, where)
			}
			if len(crisp) > 0 && len(fuzzy) > len(crisp) {
				fuzzier++
			}
			if !maps.Equal(fuzzy, similar) {
				moved++
			}
		}
	}
	if fuzzier < 300 || moved < 300 {
		t.Errorf("similarity added tuples to only %d terms, and changed the degrees of only %d", fuzzier, moved)
	}
}
