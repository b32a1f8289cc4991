package global

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/base/chars"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/pe/internal/local"
)

// A goal that is only known at run time may call an entry's predicate by its name, with
// any arguments. The entry still keeps its known ones. Its code gets another name, and a
// dispatch rule passes the instances on to that:
//
//	run(Mode, G) :- Mode == fast, !, run_fast(G).
//
// The original rules follow. Where there are no cuts, the dispatch is an if-then-else,
// and the other calls go to a specialization of the most general atom. The steps that this
// adds must have been saved in the code that it leads to.

// dispatching returns the entries of one predicate under other names.
func (plan entryPlan) dispatching(u *local.Unfolder, general entry) (aliased entryPlan) {
	name := func(e entry, suffix string) ast.Term {
		taken := func(name string) bool {
			return slices.ContainsFunc(aliased, func(other entry) bool { return hasName(other.alias, name) })
		}
		return local.Tuple(unusedName(u.Program, e.symbol().Name+"_"+suffix, taken), ast.Vars(e.atom))
	}
	for i, e := range plan {
		e.treatment = dispatched
		e.exposure = general.exposure
		e.alias = name(e, knownWord(e.atom))
		e.reserved = i + 2
		if u.TwoValued {
			_, tests := instanceTests(e.atom)
			e.reserved = min(len(tests), 2) + 2
		}
		aliased = append(aliased, e)
	}
	if u.TwoValued {
		return aliased
	}
	general.treatment = otherCalls
	general.alias = name(general, "any")
	general.reserved = len(plan) + 1
	return append(aliased, general)
}

// knownWord returns the name of the first known argument of atom that is a plain word.
func knownWord(atom ast.Term) string {
	for _, arg := range ast.Args(atom) {
		if symbol, _ := ast.SymbolOf(arg); symbol.Name != "" && chars.IsName(symbol.Name) {
			return symbol.Name
		}
	}
	return "known"
}

// instanceTests returns a most general call of the predicate of atom, and tests that
// hold of that just if it is an instance of atom. They bind the variables of atom.
func instanceTests(atom ast.Term) (call ast.Term, tests []ast.Term) {
	fresh := subst.Store{Next: subst.Width(atom)}
	var seen []ast.Var
	var skeleton func(t ast.Term) ast.Term
	skeleton = func(t ast.Term) ast.Term {
		symbol, _ := ast.SymbolOf(t)
		args := slices.Clone(ast.Args(t))
		var known []int
		for i, arg := range args {
			if v, isVar := arg.(ast.Var); isVar && !safety.Among(seen, v) {
				seen = append(seen, v)
			} else {
				args[i] = fresh.Fresh("Known")
				known = append(known, i)
			}
		}
		for _, i := range known {
			if arg := ast.Args(t)[i]; safety.IsVar(arg) || ast.Ground(arg) {
				tests = append(tests, ast.New("==", args[i], arg))
			} else {
				at := len(tests)
				match := ast.New("=", args[i], skeleton(arg))
				tests = slices.Insert(tests, at, ast.New("nonvar", args[i]), match)
			}
		}
		return ast.New(symbol.Name, args...)
	}
	return skeleton(atom), tests
}

// withDispatch returns rules with those that dispatch to the entries in their places.
func (plan entryPlan) withDispatch(u *local.Unfolder, rules []*program.Rule) []*program.Rule {
	p := u.Program
	for _, e := range slices.Backward(plan) {
		var rule *program.Rule
		switch {
		case e.treatment == dispatched && u.TwoValued:
			rule = cuttingDispatch(p, e)
		case e.treatment == otherCalls:
			rule = plan.conditionalDispatch(p, e)
		default:
			continue
		}
		rule.Source = ast.Tidy(rule.Source).(*ast.Rule)
		own := slices.IndexFunc(rules, func(other *program.Rule) bool {
			symbol, _ := ast.SymbolOf(other.Head)
			return symbol == e.symbol()
		})
		rules = slices.Insert(rules, max(own, 0), rule)
	}
	return rules
}

func cuttingDispatch(p *program.Program, e entry) *program.Rule {
	head, tests := instanceTests(e.atom)
	if len(tests) > 2 {
		tests = []ast.Term{ast.New("->", p.Term(conjoined(p, tests)), ast.Atom("true"))}
	}
	return p.NewRule(head, conjoined(p, append(tests, ast.Atom("!"), e.alias)))
}

func (plan entryPlan) conditionalDispatch(p *program.Program, general entry) *program.Rule {
	fresh := subst.Store{Next: subst.Width(general.atom)}
	body := general.alias
	for _, e := range slices.Backward(plan) {
		if e.treatment != dispatched || e.symbol() != general.symbol() {
			continue
		}
		head, tests := instanceTests(e.atom)
		rename := fresh.Renaming()
		same := subst.Matching{}
		same.Match(rename(head), general.atom)
		body = ast.New(";", same.Apply(rename(ast.New("->", p.Term(conjoined(p, tests)), e.alias))), body)
	}
	return p.NewRule(general.atom, &program.Goal{Term: body})
}

func conjoined(p *program.Program, goals []ast.Term) program.Formula {
	first := &program.Goal{Term: goals[0]}
	if len(goals) == 1 {
		return first
	}
	return p.Conjoin(first, conjoined(p, goals[1:]))
}
