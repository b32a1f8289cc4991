package cleanup

import (
	"cmp"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/pe/internal/local"
)

// advance takes the steps that do not branch, now that the callees are known.
func (p *cleaning) advance() (changed bool) {
	d := p.unfolder()
	for _, pred := range p.Predicates {
		if !slices.ContainsFunc(pred.Clauses, func(clause local.Clause) bool { return !d.Program.Bound(clause.Body).Exact }) {
			continue
		}
		advanced := d.AdvanceAll(pred.Clauses)
		changed = changed || !slices.EqualFunc(pred.Clauses, advanced, func(a, b local.Clause) bool { return p.key(a) == p.key(b) })
		pred.Clauses = advanced
	}
	return changed
}

func (c *Code) key(clause local.Clause) string {
	return local.Key(clause.Head, c.Original.Term(clause.Body))
}

// An inlining replaces clauses that begin with a call of one predicate by a
// clause for each of its own.
type inlining struct {
	callee *program.Predicate
	sites  []site
	// growth is the number of clauses that it adds.
	growth int
}

type site struct {
	caller *Predicate
	index  int
	choice local.Choice
}

// maxCopied is the most clauses that are copied into a caller while the callee
// stays. A larger table is better served by its own index.
const maxCopied = 12

// inlinings returns those that wanted allows, the smallest first.
func (p *cleaning) inlinings(wanted func(caller *Predicate, clause local.Clause, callee *program.Predicate) bool) []*inlining {
	d := p.unfolder()
	var all []*inlining
	of, calls := map[*program.Predicate]*inlining{}, map[*Predicate]int{}
	for _, pred := range p.Predicates {
		for i, clause := range pred.Clauses {
			p.eachCall(clause.Body, func(callee *Predicate, _ ast.Term) { calls[callee]++ })
			symbol, _ := ast.SymbolOf(d.FirstAtom(clause))
			callee := d.Program.Predicate(symbol)
			if callee == nil || p.Fuel.Spent() || !wanted(pred, clause, callee) {
				continue
			}
			choice, ok := d.Split(clause)
			if !ok {
				continue
			}
			if of[callee] == nil {
				of[callee] = &inlining{callee: callee}
				all = append(all, of[callee])
			}
			of[callee].sites = append(of[callee].sites, site{pred, i, choice})
			of[callee].growth += choice.Ways - 1
		}
	}
	all = slices.DeleteFunc(all, func(in *inlining) bool {
		if pred := p.named[in.callee.Symbol.Name]; pred != nil && pred.Entry == nil && calls[pred] == len(in.sites) {
			in.growth -= len(pred.Clauses)
		}
		return in.growth > 0 && slices.ContainsFunc(in.sites, func(s site) bool { return s.choice.Ways > maxCopied })
	})
	slices.SortStableFunc(all, func(a, b *inlining) int { return cmp.Compare(a.growth, b.growth) })
	return all
}

// inlineClauses does away with calls that only choose a clause. It leaves one predicate
// in each loop, and enters no loop from outside, so that none is unrolled.
func (p *cleaning) inlineClauses() bool {
	if p.Fuel.Spent() {
		return false
	}
	d := p.unfolder()
	return p.apply(p.inlinings(func(caller *Predicate, _ local.Clause, callee *program.Predicate) bool {
		if !d.Together(callee, p.own(caller)) {
			return !d.Recursive(callee)
		}
		pred := p.named[callee.Symbol.Name]
		return !d.CallsItself(callee) && (pred == nil || pred.Entry == nil)
	}))
}

const maxPeeled = 4

// peelLoops lets a clause that leads into a loop from outside, or only passes a call on,
// choose the first rule itself. It runs once, so the rounds of a loop stay as they are.
func (p *cleaning) peelLoops() bool {
	if p.Fuel.Spent() {
		return false
	}
	// That is worth a few rules beyond the room.
	p.Room += maxPeeled
	return p.apply(p.inlinings(func(caller *Predicate, clause local.Clause, callee *program.Predicate) bool {
		passesOn := safety.Pattern(ast.Args(clause.Head)).General() && len(safety.Terms(clause.Body)) == 1
		return !p.unfolder().Together(callee, p.own(caller)) || passesOn && callee != p.own(caller)
	}))
}

// apply carries out the inlinings that there is room for. A predicate is not both
// changed and copied at one time.
func (p *cleaning) apply(inlinings []*inlining) (changed bool) {
	rules := p.Rules()
	copied := map[*program.Predicate]bool{}
	altered := map[*program.Predicate]bool{}
	chosen := map[*Predicate]map[int]local.Choice{}
	for _, in := range inlinings {
		clashes := altered[in.callee] || slices.ContainsFunc(in.sites, func(s site) bool { return copied[p.own(s.caller)] })
		if clashes || in.growth > 0 && rules+in.growth > p.Room {
			continue
		}
		rules += in.growth
		copied[in.callee] = true
		for _, s := range in.sites {
			if chosen[s.caller] == nil {
				chosen[s.caller] = map[int]local.Choice{}
			}
			chosen[s.caller][s.index] = s.choice
			altered[p.own(s.caller)] = true
		}
	}
	for _, pred := range p.Predicates {
		var clauses []local.Clause
		for i, clause := range pred.Clauses {
			if choice, ok := chosen[pred][i]; ok {
				clauses = append(clauses, choice.Advance()...)
			} else {
				clauses = append(clauses, clause)
			}
		}
		pred.Clauses = clauses
	}
	return len(chosen) > 0
}

// inlineLastClauses puts the clauses of a predicate in the place of a last clause that
// is its only caller, and does nothing else. Their cuts then cut just what they did.
func (p *cleaning) inlineLastClauses() (changed bool) {
	if p.Original.Similarity != nil {
		return false
	}
	callers := p.callers()
	for _, pred := range slices.Backward(p.Predicates) {
		if len(pred.Clauses) == 0 || !pred.exposure().Fatal(p.Original) {
			continue
		}
		last := pred.Clauses[len(pred.Clauses)-1]
		call, isGoal := last.Body.(*program.Goal)
		if !isGoal {
			continue
		}
		callee := p.callee(call.Term)
		if callee == nil || callee == pred || callee.Entry != nil || len(callers[callee]) != 1 {
			continue
		}
		if resolvents, ok := p.resolvents(last, callee); ok {
			pred.Clauses = append(pred.Clauses[:len(pred.Clauses)-1], resolvents...)
			changed = true
		}
	}
	return changed
}

// resolvents returns those of a clause whose body is one call of callee, if a program can hold them.
func (c *Code) resolvents(caller local.Clause, callee *Predicate) (resolvents []local.Clause, ok bool) {
	call := c.term(caller.Body)
	for _, clause := range callee.Clauses {
		if runsVariable(c.Original, clause.Body) {
			return nil, false
		}
		store := c.Original.NewStore(caller.Head, call)
		rename := store.Renaming()
		if !store.Unify(rename(clause.Head), call) {
			continue
		}
		finite := true
		resolve := func(t ast.Term) ast.Term {
			resolved, ok := store.Resolve(t)
			finite = finite && ok
			return resolved
		}
		resolvent := caller
		resolvent.Head = resolve(caller.Head)
		resolvent.Body = program.MapTerms(program.MapTerms(clause.Body, rename), resolve)
		resolvent.Saved += clause.Saved + 1
		if _, fits := safety.Size(maxEditedSymbols, append(termsOf(resolvent.Body), resolvent.Head)...); !finite || !fits {
			return nil, false
		}
		resolvents = append(resolvents, resolvent)
	}
	return resolvents, true
}
