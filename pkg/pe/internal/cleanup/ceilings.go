package cleanup

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/pe/internal/local"
)

// ceilings holds, for each predicate, a degree that none of its answers exceeds.
type ceilings struct {
	*program.Program
	of map[*program.Predicate]degree.Degree
}

// A recursion gets extraRounds more than it has predicates to reach its ceilings,
// and at most maxCeilingRounds.
const extraRounds, maxCeilingRounds = 4, 64

// newCeilings raises the ceilings from bottom until they hold.
func newCeilings(d *safety.Analysis) ceilings {
	c := ceilings{d.Program, map[*program.Predicate]degree.Degree{}}
	for _, component := range d.Components {
		for _, pred := range component {
			c.of[pred] = c.Lattice.Bottom
		}
		rising := true
		for round := 0; rising && round < min(len(component)+extraRounds, maxCeilingRounds); round++ {
			rising = false
			for _, pred := range slices.Backward(component) {
				raised := c.ofRules(pred)
				rising = rising || raised != c.of[pred]
				c.of[pred] = raised
			}
		}
		for i := 0; rising && i < len(component); i++ {
			c.of[component[i]] = c.Lattice.Top
		}
	}
	return c
}

func (c ceilings) ofRules(pred *program.Predicate) degree.Degree {
	if safety.Changeable(pred) {
		return c.Lattice.Top
	}
	ceiling := c.of[pred]
	for _, rule := range pred.Rules {
		ceiling = c.sup(ceiling, c.formula(rule.Body, c.goal))
	}
	return ceiling
}

func (c ceilings) sup(a, b degree.Degree) degree.Degree {
	if sup, err := c.Lattice.Sup(a, b); err == nil {
		return sup
	}
	return c.Lattice.Top
}

func (c ceilings) goal(g *program.Goal) degree.Degree {
	symbol, _ := ast.SymbolOf(g.Term)
	if _, isBuiltin := c.Builtin(symbol); isBuiltin || g.Late {
		return c.Lattice.Top
	}
	ceiling := c.Lattice.Bottom
	for _, pred := range c.Matching(symbol) {
		ceiling = c.sup(ceiling, c.of[pred])
	}
	return ceiling
}

// formula returns the ceiling of f, given those of its goals from left to right.
func (c ceilings) formula(f program.Formula, goal func(*program.Goal) degree.Degree) degree.Degree {
	switch f := f.(type) {
	case *program.Goal:
		return goal(f)
	case *program.Apply:
		args := make([]degree.Degree, len(f.Args()))
		for i, arg := range f.Args() {
			args[i] = c.formula(arg, goal)
		}
		if f.Connective().Has(degree.Monotone) {
			if ceiling, err := f.Connective().Apply(args); err == nil {
				return ceiling
			}
		}
		return c.Lattice.Top
	}
	return degree.Degree(f.(program.Const))
}

// lawful reports whether ceilings can be trusted: suprema are those of an order,
// and a similarity only lowers a degree.
func lawful(p *program.Program) bool {
	sup, err := p.Lattice.Connective("@sup", 2)
	return err == nil && sup.Has(degree.Monotone|degree.Associative|degree.BottomIdentity) &&
		(p.Similarity == nil || p.And.Has(degree.BelowInfimum))
}

// lifts reports whether a goal joined by c may reach a threshold that its entries do not.
func lifts(c *degree.Connective) bool { return c.Name[0] == '&' && !c.Has(degree.BelowInfimum) }

// dropWeakClauses drops the clauses that can only give bottom, or too little for
// any entry to reach the threshold by them.
func (p *cleaning) dropWeakClauses() (changed bool) {
	if !lawful(p.Original) {
		return false
	}
	if p.Threshold != nil && slices.ContainsFunc(p.Original.Lattice.Connectives(), lifts) {
		p.Threshold = nil
	}
	d := p.analysis()
	w := relevance{cleaning: p, ceilings: newCeilings(d), uses: p.uses(), known: map[result]bool{}}
	kept := make([][]local.Clause, len(p.Predicates))
	for i, pred := range p.Predicates {
		kept[i] = slices.DeleteFunc(slices.Clone(pred.Clauses), func(clause local.Clause) bool {
			shows := d.Traits(clause.Body)&safety.Effects != 0 || safety.Cuts(p.Original, clause.Body)
			return pred.exposure() == 0 && !shows && !w.matters(result{pred, w.formula(clause.Body, w.goal)})
		})
	}
	for i, pred := range p.Predicates {
		changed = changed || len(kept[i]) < len(pred.Clauses)
		pred.Clauses = kept[i]
	}
	return changed
}

// A use is a call of a predicate: goal number at of a body, or inside that goal.
type use struct {
	caller *Predicate
	body   program.Formula
	at     int
	inside bool
}

func (c *Code) uses() map[*Predicate][]use {
	uses := map[*Predicate][]use{}
	for _, pred := range c.Predicates {
		for _, clause := range pred.Clauses {
			for at, site := range safety.Sites(clause.Body, 0) {
				inside := c.Original.Control(site.Goal) != builtin.None
				c.eachCall(site.Goal, func(callee *Predicate, _ ast.Term) {
					uses[callee] = append(uses[callee], use{pred, clause.Body, at, inside})
				})
			}
		}
	}
	return uses
}

// A result is a degree that a predicate may give its callers.
type result struct {
	from   *Predicate
	degree degree.Degree
}

// relevance follows results up to the entries.
type relevance struct {
	*cleaning
	ceilings
	uses  map[*Predicate][]use
	known map[result]bool
}

func (w relevance) matters(r result) bool {
	if w.Lattice.IsBottom(r.degree) {
		return false
	}
	if _, known := w.known[r]; !known && w.Threshold != nil {
		w.known[r] = w.reaches(r, map[*Predicate][]degree.Degree{})
	}
	return w.Threshold == nil || w.known[r]
}

// maxResults is how many rising results of one predicate are followed.
const maxResults = 16

// reaches reports whether a result may lead to an answer that reaches the threshold. The results
// that were tried already are no better the second time.
func (w relevance) reaches(r result, tried map[*Predicate][]degree.Degree) bool {
	if slices.ContainsFunc(tried[r.from], func(d degree.Degree) bool { return w.Lattice.Leq(r.degree, d) }) {
		return false
	}
	tried[r.from] = append(tried[r.from], r.degree)
	w.Fuel.Spend(costOfRule)
	if w.known[r] || w.Fuel.Spent() || len(tried[r.from]) > maxResults ||
		r.from.Entry != nil && w.Lattice.Leq(*w.Threshold, r.degree) {
		return true
	}
	w.known[r] = slices.ContainsFunc(w.uses[r.from], func(u use) bool {
		i := -1
		passed := w.formula(u.body, func(g *program.Goal) degree.Degree {
			i++
			if i == u.at {
				return r.degree
			}
			return w.goal(g)
		})
		// The search inside a control construct knows no threshold.
		return u.inside || u.caller.exposure() != 0 || w.reaches(result{u.caller, passed}, tried)
	})
	if !w.known[r] {
		// That may rest on a result that is still being tried.
		delete(w.known, r)
	}
	return w.known[r]
}
