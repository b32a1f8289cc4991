package draw

import (
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

const (
	// maxSymbols is how many symbols of one term are shown. A term that doubles at
	// each step would otherwise outgrow any memory long before its tree is cut.
	maxSymbols = 120
	// maxConnectives does the same for a goal, whose atoms are each a term.
	maxConnectives = 250
	// maxCharacters is the longest text of a node or a label.
	maxCharacters = 400

	ellipsis = "…"
	omitted  = ast.Atom("...")
)

// abridge returns t under store, with "..." for what lies beyond its first symbols,
// and in no more time than those take. A variable inside its own value stays.
func abridge(t ast.Term, store *subst.Store) ast.Term {
	room := maxSymbols
	entered := map[int]bool{}
	var shorten func(ast.Term) ast.Term
	shorten = func(t ast.Term) ast.Term {
		if v, isVar := t.(ast.Var); isVar && store.Lookup(v) != nil && !entered[v.ID] {
			entered[v.ID] = true
			defer delete(entered, v.ID)
			return shorten(store.Lookup(v))
		}
		compound, isCompound := t.(*ast.Compound)
		room--
		switch {
		case !isCompound:
			return t
		case room < 0:
			return omitted
		}
		args := make([]ast.Term, len(compound.Args))
		for i, arg := range compound.Args {
			args[i] = shorten(arg)
		}
		return ast.New(compound.Functor, args...)
	}
	return shorten(t)
}

// clip drops the middle of a long text, since a goal grows at either end.
func clip(text string) string {
	characters := []rune(text)
	if len(characters) <= maxCharacters {
		return text
	}
	const kept = maxCharacters/2 - 2
	return string(characters[:kept]) + " " + ellipsis + " " + string(characters[len(characters)-kept:])
}

// show returns a term as answers print it.
func (b *builder) show(t ast.Term) string { return clip(b.program.AnswerPrinter().Term(t)) }

func (b *builder) showDegree(d degree.Degree) string { return b.show(b.program.Lattice.Term(d)) }

// showAbridged is show for a term that may be huge.
func (b *builder) showAbridged(t ast.Term) string { return b.show(abridge(t, &subst.Store{})) }

// abridgedGoal returns f under store, abridged, and so is each of its atoms.
func (b *builder) abridgedGoal(f program.Formula, store *subst.Store) ast.Term {
	room := maxConnectives
	var shorten func(program.Formula) ast.Term
	shorten = func(f program.Formula) ast.Term {
		apply, ok := f.(*program.Apply)
		if !ok {
			return abridge(b.program.Term(f), store)
		}
		room--
		if room < 0 {
			return omitted
		}
		args := make([]ast.Term, len(apply.Args()))
		for i, arg := range apply.Args() {
			args[i] = shorten(arg)
		}
		return ast.New(apply.Spelling(), args...)
	}
	return shorten(f)
}

// bindingNotes returns the note "{X/a}", or none if nothing is bound.
func (b *builder) bindingNotes(bindings []ast.Binding) []string {
	if len(bindings) == 0 {
		return nil
	}
	return []string{clip(b.program.Substitution(bindings))}
}

// ruleEdge is the step by a rule whose head matched to some degree: "R3", or
// "R3 ~0.8" if it took similarity.
func (b *builder) ruleEdge(rule int, similarity degree.Degree) Edge {
	edge := Edge{Step: "rule", Rule: rule, Label: program.RuleLabel(rule)}
	if !b.program.Lattice.IsTop(similarity) {
		edge.Label += " ~" + b.showDegree(similarity)
	}
	return edge
}

// missed says why a threshold pruned a branch with the given bound.
func (b *builder) missed(bound, threshold degree.Degree) string {
	return cutBy(b.showDegree(bound), b.showDegree(threshold))
}

func cutBy(bound, threshold string) string {
	return "bound " + bound + ", cut by threshold " + threshold
}
