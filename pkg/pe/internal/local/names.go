package local

import (
	"cmp"
	"slices"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// VariableName returns words of plain letters as the name of a variable: debt_ratio as DebtRatio.
func VariableName(words ...string) string {
	var name strings.Builder
	for word := range strings.SplitSeq(strings.Join(words, "_"), "_") {
		if word != "" {
			name.WriteString(strings.ToUpper(word[:1]) + word[1:])
		}
	}
	return name.String()
}

// withDegreeNames names each variable in which the rule of m works out a degree after
// the data that it was worked out for: Degree becomes RisingIncome under the atom
// meets(rising(income, 1000, 4000), Applicant). The clause c is what m has led to.
func (b *branch) withDegreeNames(c Clause, s *selection, m move) Clause {
	if m.rule == nil {
		return c
	}
	for g := range program.Goals(m.rule.Body) {
		own, isVar := g.Term.(ast.Var)
		if !isVar || safety.Mentions(m.rule.Head, []ast.Var{own}) {
			continue
		}
		if name := b.unusedName(c, s.Term); name != "" {
			v := ast.Var{ID: own.ID + s.store.Next, Name: name}
			c.Body = program.MapTerms(c.Body, subst.Matching{v.ID: v}.Apply)
		}
	}
	return c
}

// maxNamingAncestors is how far up a name is looked for.
const maxNamingAncestors = 4

// unusedName returns the first name for atom, or for one of its ancestors, that no variable of c has.
func (b *branch) unusedName(c Clause, atom ast.Term) (name string) {
	taken := ast.Vars(safety.Terms(c.Body)...)
	a := b.ancestors
	for range maxNamingAncestors {
		if other := dataName(atom); other != "" {
			if !slices.ContainsFunc(taken, func(v ast.Var) bool { return v.Name == other }) {
				return other
			}
			name = cmp.Or(name, other)
		}
		if a == nil {
			break
		}
		atom = a.atom
		a = a.up
	}
	return name
}

// maxNamedData is the most symbols of an argument that is looked through for words.
const maxNamedData = 12

// dataName joins the one or two words that are the first small argument of atom to
// have any. A single one gets the name of the term around it in front.
func dataName(atom ast.Term) string {
	for _, arg := range ast.Args(atom) {
		if _, small := safety.Size(maxNamedData, arg); !small {
			continue
		}
		var words []string
		for t := range ast.Subterms(arg) {
			if name, isAtom := t.(ast.Atom); isAtom && IsWord(string(name)) {
				words = append(words, string(name))
			}
		}
		if symbol, _ := ast.SymbolOf(arg); len(words) == 1 && symbol.Arity > 0 && IsWord(symbol.Name) {
			words = []string{symbol.Name, words[0]}
		}
		if len(words) > 2 {
			return ""
		}
		if len(words) > 0 {
			return VariableName(words...)
		}
	}
	return ""
}

// IsWord reports whether name is an atom of plain letters that needs no quotes.
func IsWord(name string) bool {
	const lower = "abcdefghijklmnopqrstuvwxyz"
	return name != "" && strings.Contains(lower, name[:1]) && strings.Trim(strings.ToLower(name), lower+"0123456789_") == ""
}
