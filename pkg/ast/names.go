package ast

import (
	"strconv"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/base/chars"
)

// Tidy returns c with the variable names that a person would write: "_" for a
// variable that occurs once, and for every other a name of its own that does
// not start with "_". It is meant for generated clauses.
func Tidy(c Clause) Clause {
	uses := usesOf(termsOf(c))
	for i := range uses {
		use := &uses[i]
		use.Name = strings.TrimLeft(use.Name, "_")
		if use.count == 1 {
			use.Name = "_"
		}
	}
	names := nameVariables(uses, letterName)
	return mapTerms(c, func(t Term) Term {
		return Substitute(t, func(v Var) Term { return Var{v.ID, names[v.ID]} })
	})
}

// termsOf returns the terms that c is made of, in order.
func termsOf(c Clause) (terms []Term) {
	mapTerms(c, func(t Term) Term {
		terms = append(terms, t)
		return t
	})
	return terms
}

// mapTerms returns a copy of c with f applied to each of its terms.
func mapTerms(c Clause, f func(Term) Term) Clause {
	optional := func(t Term) Term {
		if t == nil {
			return nil
		}
		return f(t)
	}
	switch c := c.(type) {
	case *Rule:
		return &Rule{c.Place, f(c.Head), optional(c.Body), optional(c.Weight), c.Label}
	case *GrammarRule:
		return &GrammarRule{c.Place, f(c.Head), f(c.Body), optional(c.Weight)}
	case *Directive:
		return &Directive{c.Place, f(c.Goal)}
	case *Equation:
		return &Equation{c.Place, c.Left, c.Right, f(c.Degree)}
	case *Setting:
		return &Setting{c.Place, c.Name, f(c.Value)}
	case *Rewrite:
		return &Rewrite{c.Place, f(c.Left), f(c.Right)}
	}
	return c
}

// A use is a variable and the number of its occurrences.
type use struct {
	Var
	count int
}

func usesOf(terms []Term) []use {
	var uses []use
	index := map[int]int{}
	for _, t := range terms {
		for sub := range Subterms(t) {
			v, ok := sub.(Var)
			if !ok {
				continue
			}
			if _, seen := index[v.ID]; !seen {
				index[v.ID] = len(uses)
				uses = append(uses, use{Var: v})
			}
			uses[index[v.ID]].count++
		}
	}
	return uses
}

// nameVariables gives each ID a name of its own. The first variable to ask for
// a name keeps it, later ones are numbered, and invent names the nameless.
func nameVariables(uses []use, invent func(u use, attempt int) string) map[int]string {
	if len(uses) == 0 {
		return nil
	}
	names := make(map[int]string, len(uses))
	taken := make(map[string]bool, len(uses))
	for _, u := range uses {
		if u.Name == "_" && u.count == 1 || u.named() && !taken[u.Name] {
			names[u.ID], taken[u.Name] = u.Name, true
		}
	}
	attempts := map[string]int{}
	for _, u := range uses {
		for names[u.ID] == "" {
			var stem, name string
			if u.named() {
				stem = strings.TrimRight(u.Name, "0123456789")
				name = stem + strconv.Itoa(attempts[stem]+1)
			} else {
				name = invent(u, attempts[stem])
			}
			attempts[stem]++
			if name == "_" || !taken[name] {
				names[u.ID], taken[name] = name, true
			}
		}
	}
	return names
}

func (u use) named() bool { return u.Name != "_" && chars.IsVariable(u.Name) }

// letterName counts A, B, ... Z, A1, B1, and leaves a lone variable anonymous.
func letterName(u use, attempt int) string {
	const letters = 26
	letter := string(rune('A' + attempt%letters))
	switch {
	case u.count == 1:
		return "_"
	case attempt < letters:
		return letter
	}
	return letter + strconv.Itoa(attempt/letters)
}

// serialName counts _1, _2, as answers do.
func serialName(_ use, attempt int) string { return "_" + strconv.Itoa(attempt+1) }
