package cleanup

import (
	"slices"
	"strconv"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// names names the predicates that are called by a name of their own.
func (c *Code) names(needs *Needs) map[*Predicate]string {
	n := namer{Code: c, needs: needs, taken: c.namesInUse(), reused: map[ast.Symbol]bool{}, counts: map[string]int{}}
	called := map[*Predicate]bool{}
	for _, pred := range c.Predicates {
		if symbol, isEntry := ast.SymbolOf(pred.Entry); isEntry {
			n.reused[symbol], n.taken[symbol.Name] = true, true
		}
		for _, clause := range pred.Clauses {
			c.eachCall(clause.Body, func(callee *Predicate, _ ast.Term) { called[callee] = true })
		}
	}
	names := map[*Predicate]string{}
	for _, pred := range c.Predicates {
		if called[pred] && !pred.lean() {
			names[pred] = n.name(pred)
		}
	}
	return names
}

// namesInUse returns the names that the original defines, calls or finds similar.
func (c *Code) namesInUse() map[string]bool {
	p := c.Original
	taken := map[string]bool{}
	for _, symbol := range p.Equations.Symbols() {
		taken[symbol.Name] = true
	}
	for _, pred := range p.Predicates {
		taken[pred.Symbol.Name] = true
	}
	for _, rule := range p.Rules {
		for g := range p.Calls(rule.Body) {
			symbol, _ := ast.SymbolOf(g.Term)
			taken[symbol.Name] = true
		}
	}
	return taken
}

type namer struct {
	*Code
	needs *Needs
	taken map[string]bool
	// reused are the original predicates whose names new ones have got.
	reused map[ast.Symbol]bool
	counts map[string]int
}

// name gives a predicate that stands for all calls of an original one its name, if
// that is free. Others are named after what they stand for, and numbered.
func (n *namer) name(pred *Predicate) string {
	if g, isAtom := pred.Definition.Body.(*program.Goal); isAtom && pred.Entry == nil {
		symbol, _ := ast.SymbolOf(g.Term)
		whole := slices.EqualFunc(ast.Args(g.Term), ast.Args(pred.Definition.Head), ast.Equal)
		if whole && !n.reused[symbol] && !safety.IsLibrary(n.Original.Predicate(symbol)) && !n.needs.Meets(symbol) && n.Original.Similarity.Rigid(symbol) {
			n.reused[symbol] = true
			return symbol.Name
		}
	}
	stem := n.stem(pred)
	for {
		n.counts[stem]++
		name := stem + "_" + strconv.Itoa(n.counts[stem])
		if _, isDegree := n.Original.Lattice.Member(ast.Atom(name)); !n.taken[name] && (!isDegree || n.counts[stem] > len(n.Original.Lattice.Samples)) {
			n.taken[name] = true
			return name
		}
	}
}

// maxWords is the most words of a name, before its number.
const maxWords = 2

// stem joins the names of the predicates that pred stands for or, if there is
// just one, its name and that of the static data that it was given.
func (n *namer) stem(pred *Predicate) string {
	var words []string
	add := func(t ast.Term) {
		if symbol, _ := ast.SymbolOf(t); len(words) < maxWords && isWord(symbol.Name) && !slices.Contains(words, symbol.Name) {
			words = append(words, symbol.Name)
		}
	}
	atoms := safety.Terms(pred.Definition.Body)
	for _, atom := range atoms {
		if symbol, _ := ast.SymbolOf(atom); len(n.Original.Matching(symbol)) > 0 {
			add(atom)
		}
	}
	for _, arg := range ast.Args(atoms[0]) {
		add(telling(arg))
	}
	if len(words) == 0 {
		return "aux"
	}
	return strings.Join(words, "_")
}

// telling looks through lists, and wrappers such as goal(walk(X)), for a symbol.
func telling(t ast.Term) ast.Term {
	for {
		symbol, _ := ast.SymbolOf(t)
		if symbol.Arity == 0 || symbol.Arity > 1 && isWord(symbol.Name) {
			return t
		}
		inner := ast.Args(t)[0]
		if _, named := ast.SymbolOf(inner); !named {
			return t
		}
		t = inner
	}
}

// isWord reports whether name is an atom of plain letters that needs no quotes.
func isWord(name string) bool {
	const lower = "abcdefghijklmnopqrstuvwxyz"
	return name != "" && strings.Contains(lower, name[:1]) && strings.Trim(strings.ToLower(name), lower+"0123456789_") == ""
}
