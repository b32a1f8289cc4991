package local

import (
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
		if name := b.namesFor(s.Term); name != "" {
			v := ast.Var{ID: own.ID + s.store.Next, Name: name}
			c.Body = program.MapTerms(c.Body, subst.Matching{v.ID: v}.Apply)
		}
	}
	return c
}

// maxNamingAncestors is how far up a name is looked for.
const maxNamingAncestors = 4

// nameSeparator stands between the names that a variable may be given, the best first.
const nameSeparator = "|"

// Names returns those. It is only known at the end which of them another variable has.
func Names(v ast.Var) []string { return strings.Split(v.Name, nameSeparator) }

// namesFor returns the names that atom and its ancestors suggest. Constants say more than a functor alone.
func (b *branch) namesFor(atom ast.Term) string {
	var names, functors []string
	a := b.ancestors
	for range maxNamingAncestors {
		functor, constants, isOwn := dataWords(atom)
		switch {
		case len(constants) > 1:
			names = append(names, VariableName(constants...))
		case len(constants) == 1 && functor == "":
			names = append(names, VariableName(atomWords(atom, constants[0])...))
		case len(constants) == 1:
			names = append(names, VariableName(functor, constants[0]))
		case functor != "":
			functors = append(functors, VariableName(functor))
		}
		if a == nil || !isOwn {
			break
		}
		atom = a.atom
		a = a.up
	}
	if names == nil {
		names = functors
	}
	return strings.Join(slices.Compact(names), nameSeparator)
}

// atomWords returns a constant of atom with a word that says what it is there for: the next
// constant, as in mu(temp, cold, X), or else the predicate, as in rating(alice, X).
func atomWords(atom ast.Term, constant string) []string {
	for _, arg := range ast.Args(atom) {
		if name, isAtom := arg.(ast.Atom); isAtom && string(name) != constant && IsWord(string(name)) {
			return []string{constant, string(name)}
		}
	}
	if predicate := symbolOf(atom).Name; IsWord(predicate) {
		return []string{predicate, constant}
	}
	return []string{constant}
}

// maxNamedData is the most symbols of an argument that is taken to be about one degree.
const maxNamedData = 8

// dataWords returns the functor and the first constants of the first argument of atom
// that is written out. If that is a list, or large, it is about other degrees too: isOwn
// is false, and only its own arguments count.
func dataWords(atom ast.Term) (functor string, constants []string, isOwn bool) {
	at := slices.IndexFunc(ast.Args(atom), func(arg ast.Term) bool { _, named := ast.SymbolOf(arg); return named })
	if at < 0 {
		return "", nil, true
	}
	arg := ast.Args(atom)[at]
	symbol := symbolOf(arg)
	if symbol.Name == ast.Cons {
		return "", nil, false
	}
	if symbol.Arity > 0 && IsWord(symbol.Name) {
		functor = symbol.Name
	}
	parts := ast.Args(arg)
	_, isOwn = safety.Size(maxNamedData, arg)
	if isOwn {
		parts = slices.Collect(ast.Subterms(arg))
	}
	for _, t := range parts {
		if name, isAtom := t.(ast.Atom); isAtom && IsWord(string(name)) && len(constants) < 2 {
			constants = append(constants, string(name))
		}
	}
	if !isOwn && constants == nil {
		functor = ""
	}
	return functor, constants, isOwn
}

// IsWord reports whether name is an atom of plain letters that needs no quotes.
func IsWord(name string) bool {
	const lower = "abcdefghijklmnopqrstuvwxyz"
	return name != "" && strings.Contains(lower, name[:1]) && strings.Trim(strings.ToLower(name), lower+"0123456789_") == ""
}
