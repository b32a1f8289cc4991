package narrowing

import (
	"fmt"
	"iter"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/base/spell"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// placed yields t and the terms inside it with their places, parents first.
func placed(t ast.Term, place ast.Place) iter.Seq2[ast.Term, ast.Place] {
	type entry struct {
		ast.Term
		ast.Place
	}
	return func(yield func(ast.Term, ast.Place) bool) {
		for open := []entry{{t, place}}; len(open) > 0; {
			next := pop(&open)
			if !yield(next.Term, next.Place) {
				return
			}
			for i, arg := range slices.Backward(ast.Args(next.Term)) {
				open = append(open, entry{arg, next.Arg(i)})
			}
		}
	}
}

func (s *System) checkRules() (faults []error) {
	for i, rewrite := range s.Program.Rewrites {
		if place, reason := s.flaw(rewrite); reason != "" {
			faults = append(faults, program.Fault(place, s.name(&Rule{Rewrite: rewrite, Number: i + 1})+" "+reason))
		}
	}
	return faults
}

// name returns the rule as a message quotes it.
func (s *System) name(rule *Rule) string {
	return fmt.Sprintf("rule %d (%s -> %s)", rule.Number, s.Program.Show(rule.Left), s.Program.Show(rule.Right))
}

// flaw finds what keeps a rule from being left-linear and constructor-based.
func (s *System) flaw(rule *ast.Rewrite) (where ast.Place, reason string) {
	onTheLeft := map[int]bool{}
	for i, pattern := range ast.Args(rule.Left) {
		for t, place := range placed(pattern, rule.Arg(0).Arg(i)) {
			if v, isVar := t.(ast.Var); isVar {
				if onTheLeft[v.ID] {
					return place, fmt.Sprintf("is not left-linear: %s occurs twice on the left; use two variables, and a function that compares them", v.Name)
				}
				onTheLeft[v.ID] = true
			} else if reason := s.notAConstructor(t); reason != "" {
				return place, reason
			}
		}
	}
	for t, place := range placed(rule.Right, rule.Arg(1)) {
		if v, isVar := t.(ast.Var); isVar && !onTheLeft[v.ID] {
			return place, fmt.Sprintf("has an extra variable: %s is on the right but not on the left; make it an argument", v.Name)
		}
	}
	return ast.Place{}, ""
}

func (s *System) notAConstructor(pattern ast.Term) (reason string) {
	root, named := ast.SymbolOf(pattern)
	if !named {
		return ""
	}
	switch f := s.functionLike(root); {
	case f == nil:
		return ""
	case f.Symbol == root:
		return fmt.Sprintf("has the defined function %v inside a pattern, which may hold only constructors and variables", root)
	default:
		return fmt.Sprintf("matches the constructor %v, but an equation makes it similar to the function %v; %s", root, f.Symbol, sameNature)
	}
}

const sameNature = "an equation must join two functions or two constructors"

// checkEquations refuses an equation without arity whose names the program uses
// only at different arities, one for a function and one for a constructor.
func (s *System) checkEquations() (faults []error) {
	var uses map[string][]ast.Symbol
	for _, f := range s.Functions {
		for _, other := range s.Program.Equations.Neighbours(ast.Symbol{Name: f.Symbol.Name, Arity: ast.NoArity}) {
			if uses == nil {
				uses = s.symbolsByName()
			}
			if used := uses[other.Name]; len(used) > 0 && !slices.ContainsFunc(used, func(c ast.Symbol) bool {
				return s.functionLike(c) != nil || slices.Contains(uses[f.Symbol.Name], ast.Symbol{Name: f.Symbol.Name, Arity: c.Arity})
			}) {
				faults = append(faults, program.Fault(s.equationAbout(other.Name),
					fmt.Sprintf("the function %v cannot be similar to the constructor %v; %s", f.Symbol, used[0], sameNature)))
			}
		}
	}
	return faults
}

// symbolsByName returns the symbols that the rules use.
func (s *System) symbolsByName() map[string][]ast.Symbol {
	uses := map[string][]ast.Symbol{}
	for _, rewrite := range s.Program.Rewrites {
		for _, side := range []ast.Term{rewrite.Left, rewrite.Right} {
			for t := range postorder(side) {
				if root, named := ast.SymbolOf(t); named && !slices.Contains(uses[root.Name], root) {
					uses[root.Name] = append(uses[root.Name], root)
				}
			}
		}
	}
	return uses
}

// equationAbout returns the place of the first equation with that name.
func (s *System) equationAbout(name string) ast.Place {
	for _, e := range s.Program.Stated {
		if e.Left.Name == name || e.Right.Name == name {
			return e.Place
		}
	}
	return ast.Place{}
}

// Suspects warns of the symbols of a goal that will be taken for constructors,
// though the program never uses them and has a function of much the same name.
func (s *System) Suspects(goal ast.Term, place ast.Place) (warnings []*ast.Diagnostic) {
	if len(s.Functions) == 0 {
		return []*ast.Diagnostic{program.Fault(place, "the program has no rules, so every symbol is a constructor")}
	}
	seen := map[ast.Symbol]bool{}
	for t, place := range placed(goal, place) {
		root, named := ast.SymbolOf(t)
		if !named || seen[root] || s.symbols[symbolKey{Symbol: root}] != nil || s.functionLike(root) != nil {
			continue
		}
		seen[root] = true
		if hint := s.hint(root); hint != "" {
			warnings = append(warnings, program.Fault(place, fmt.Sprintf("%v has no rules, so it is a constructor%s", root, hint)))
		}
	}
	return warnings
}

func (s *System) hint(root ast.Symbol) string {
	var names []string
	for _, f := range s.Functions {
		if f.Symbol.Name == root.Name {
			return fmt.Sprintf("; did you mean %v?", f.Symbol)
		}
		if f.Symbol.Arity == root.Arity {
			names = append(names, f.Symbol.Name)
		}
	}
	return spell.Hint(root.Name, names)
}
