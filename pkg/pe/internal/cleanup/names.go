package cleanup

import (
	"slices"
	"strconv"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/library"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/pe/internal/local"
)

// A new predicate is named for what it stands for:
//
//	any call of append/3                 append, if nothing else needs that name
//	holds(is(temp, cold), Inputs)        temp_cold: the constants that it was given
//	exec(while(less(i, limit), ...), E)  i_limit_loop: the first of many, in a loop
//	scan([a, b], Text)                   scan_a_b: constants that say too little alone
//	flip(T, U), flip(U, V)               flip_1: a version of the original's

// names names the predicates that are called by a name of their own.
func (c *Code) names(needs *Needs) map[*Predicate]string {
	n := namer{
		Code: c, needs: needs, library: library.NewLibrary(),
		reused: map[ast.Symbol]bool{}, counts: map[string]int{}, versions: map[ast.Symbol][]ast.Term{},
	}
	n.noteOriginal()
	callers := c.callers()
	for _, pred := range c.Predicates {
		if symbol, isEntry := ast.SymbolOf(pred.Entry); isEntry {
			n.reused[symbol] = true
			n.taken[symbol.Name] = true
		}
		for _, atom := range n.atoms(pred) {
			symbol, _ := ast.SymbolOf(atom)
			n.versions[symbol] = append(n.versions[symbol], atom)
		}
	}
	n.noteUsers()
	names := map[*Predicate]string{}
	for _, pred := range c.Predicates {
		if len(callers[pred]) > 0 && !pred.isCheapEntry() {
			names[pred] = n.name(pred, slices.Contains(callers[pred], pred))
			n.taken[names[pred]] = true
		}
	}
	return names
}

type namer struct {
	*Code
	needs   *Needs
	library *library.Library
	// taken are the names that the original defines, calls or finds similar, and those given since.
	taken map[string]bool
	// written are the symbols of the original's terms, any of which it may assert or call.
	written map[ast.Symbol]bool
	// reused are the original predicates whose names new ones have got.
	reused map[ast.Symbol]bool
	counts map[string]int
	// versions holds the atoms that new predicates stand for, by symbol.
	versions map[ast.Symbol][]ast.Term
	// users holds, for a constant, the original predicates that have a version for just that.
	users map[string][]ast.Symbol
	// shared remembers the answers of [namer.isShared].
	shared map[originalArgument]bool
}

type originalArgument struct {
	of ast.Symbol
	at int
}

func (n *namer) noteOriginal() {
	p := n.Original
	n.taken = map[string]bool{}
	n.written = map[ast.Symbol]bool{}
	n.shared = map[originalArgument]bool{}
	for _, symbol := range p.Equations.Symbols() {
		n.taken[symbol.Name] = true
	}
	for _, pred := range p.Predicates {
		n.taken[pred.Symbol.Name] = true
	}
	for _, rule := range p.Rules {
		for g := range p.Calls(rule.Body) {
			symbol, _ := ast.SymbolOf(g.Term)
			n.taken[symbol.Name] = true
		}
		for t := range ast.Subterms(ast.New("rule", append(termsOf(rule.Body), rule.Head)...)) {
			symbol, _ := ast.SymbolOf(t)
			n.written[symbol] = true
		}
	}
}

func (n *namer) noteUsers() {
	n.users = map[string][]ast.Symbol{}
	for _, pred := range n.Predicates {
		atoms := n.atoms(pred)
		if own, _ := n.constants(atoms); len(own) == 1 {
			if symbol, _ := ast.SymbolOf(atoms[0]); !slices.Contains(n.users[own[0]], symbol) {
				n.users[own[0]] = append(n.users[own[0]], symbol)
			}
		}
	}
}

// atoms returns the calls of the original's predicates that pred stands for.
func (c *Code) atoms(pred *Predicate) (atoms []ast.Term) {
	for g := range c.Original.Calls(pred.Definition.Body) {
		if symbol, _ := ast.SymbolOf(g.Term); len(c.Original.Matching(symbol)) > 0 {
			atoms = append(atoms, g.Term)
		}
	}
	return atoms
}

// A name has at most maxWords constants, and at first fewWords of many.
const fewWords, maxWords = 2, 4

func (n *namer) name(pred *Predicate, loops bool) string {
	if name, ok := n.originalName(pred); ok {
		return name
	}
	atoms := n.atoms(pred)
	own, all := n.constants(atoms)
	if len(all) == 0 {
		return n.numbered(predicateStem(atoms))
	}
	words := len(own)
	suffix := ""
	if words >= maxWords {
		words = fewWords
		if loops {
			suffix = "_loop"
		}
	}
	prefix := predicateStem(atoms[:1]) + "_"
	var candidates []string
	for more := words; more <= min(len(all), maxWords); more++ {
		name := strings.Join(all[:more], "_") + suffix
		if n.standsAlone(all[:more], atoms[0]) {
			candidates = append(candidates, name)
		}
		if more == 1 || !n.standsAlone(all[:more], atoms[0]) {
			candidates = append(candidates, prefix+name)
		}
	}
	for _, name := range candidates {
		if n.isFree(ast.Symbol{Name: name, Arity: pred.symbol().Arity}) {
			return name
		}
	}
	return n.numbered(candidates[0])
}

// standsAlone reports whether constants make a name without that of the predicate that
// was given them. Several do, unless they are single letters. One does if it picks out a
// part of the data that the predicate interprets, as np does in parse(symbol(np), Words).
func (n *namer) standsAlone(words []string, atom ast.Term) bool {
	if len(words) > 1 {
		return slices.ContainsFunc(words, func(word string) bool { return len(word) > 1 })
	}
	word := words[0]
	symbol, _ := ast.SymbolOf(atom)
	if len(word) == 1 || n.imports() || slices.ContainsFunc(builtin.Symbols(), func(other ast.Symbol) bool { return other.Name == word }) {
		return false
	}
	for _, arg := range ast.Args(atom) {
		// A whole argument may as well be a key or a setting, as in fetch(sum, Env, X).
		if root, _ := ast.SymbolOf(arg); root.Name == word {
			return root.Arity == 0 && len(n.versions[symbol]) > 1 && len(n.users[word]) == 1
		}
	}
	return true
}

// imports reports whether the original loads other code, any of whose names a plain word may be.
func (n *namer) imports() bool {
	return slices.ContainsFunc(safety.Directives(n.Original), func(goal ast.Term) bool {
		symbol, _ := ast.SymbolOf(goal)
		return slices.Contains([]string{"use_module", "ensure_loaded", "consult", "include", "reexport", ast.Cons}, symbol.Name)
	})
}

// originalName returns the name of the predicate all of whose calls pred stands for, if that is free.
func (n *namer) originalName(pred *Predicate) (string, bool) {
	g, isAtom := pred.Definition.Body.(*program.Goal)
	if !isAtom || pred.Entry != nil {
		return "", false
	}
	symbol, _ := ast.SymbolOf(g.Term)
	original := n.Original.Predicate(symbol)
	whole := slices.EqualFunc(ast.Args(g.Term), ast.Args(pred.Definition.Head), ast.Equal)
	if !whole || original == nil || n.reused[symbol] || safety.IsLibrary(original) || n.needs.Meets(symbol) || !n.Original.Similarity.Rigid(symbol) {
		return "", false
	}
	n.reused[symbol] = true
	return symbol.Name, true
}

// constants returns those that tell atoms from other versions: those of the first
// argument that has any, and all of them.
func (n *namer) constants(atoms []ast.Term) (first, all []string) {
	for _, atom := range atoms {
		symbol, _ := ast.SymbolOf(atom)
		for i, arg := range ast.Args(atom) {
			if n.isShared(originalArgument{symbol, i}) {
				continue
			}
			all = appendConstants(all, arg)
			if first == nil {
				first = slices.Clone(all)
			}
		}
	}
	return first, all
}

// isShared reports whether several versions all have the same data there, as
// those of an interpreter have its program.
func (n *namer) isShared(a originalArgument) bool {
	shared, known := n.shared[a]
	if !known {
		versions := n.versions[a.of]
		key := local.Key(ast.Args(versions[0])[a.at])
		differs := func(atom ast.Term) bool { return local.Key(ast.Args(atom)[a.at]) != key }
		shared = !slices.ContainsFunc(versions, differs) &&
			slices.ContainsFunc(versions, func(atom ast.Term) bool { return !subst.Variant(atom, versions[0]) })
		n.shared[a] = shared
	}
	return shared
}

// appendConstants adds the words at the leaves of t, up to one more than a name can
// hold. A term such as walk(X), which has only variables for arguments, is a leaf too.
func appendConstants(words []string, t ast.Term) []string {
	for sub := range ast.Subterms(t) {
		if len(words) > maxWords {
			break
		}
		symbol, _ := ast.SymbolOf(sub)
		isLeaf := !slices.ContainsFunc(ast.Args(sub), func(arg ast.Term) bool { return !safety.IsVar(arg) })
		saysNothing := symbol.Name == "true" || symbol.Name == "nil"
		if isLeaf && local.IsWord(symbol.Name) && !saysNothing && !slices.Contains(words, symbol.Name) {
			words = append(words, symbol.Name)
		}
	}
	return words
}

// predicateStem joins the first names of the predicates of atoms.
func predicateStem(atoms []ast.Term) string {
	var words []string
	for _, atom := range atoms {
		symbol, _ := ast.SymbolOf(atom)
		if name := strings.TrimPrefix(symbol.Name, builtin.Private); len(words) < fewWords && local.IsWord(name) && !slices.Contains(words, name) {
			words = append(words, name)
		}
	}
	if len(words) == 0 {
		return "aux"
	}
	return strings.Join(words, "_")
}

func (n *namer) numbered(stem string) string {
	for {
		n.counts[stem]++
		name := stem + "_" + strconv.Itoa(n.counts[stem])
		// A lattice may take every atom for a degree.
		if !n.taken[name] && (!n.isDegree(name) || n.counts[stem] > len(n.Original.Lattice.Samples)) {
			return name
		}
	}
}

func (n *namer) isDegree(name string) bool {
	_, is := n.Original.Lattice.Read(ast.Atom(name))
	return is
}

// isFree reports whether a symbol made of the program's data means nothing yet, here
// or in another Prolog, and no goal that is built at run time could come to call it.
func (n *namer) isFree(symbol ast.Symbol) bool {
	p := n.Original
	_, isBuiltin := p.Builtin(symbol)
	_, isPrefix := p.Operators.Prefix(symbol.Name)
	_, isInfix := p.Operators.Infix(symbol.Name)
	if isBuiltin || isPrefix || isInfix || n.taken[symbol.Name] || n.written[symbol] || n.isDegree(symbol.Name) || p.HasDegreeShape(symbol) {
		return false
	}
	return n.needs.Unknown == nil && !p.Lacks(symbol) && len(n.library.Symbols(symbol.Name)) == 0 && !isReserved(symbol.Name)
}

// isReserved reports whether SWI-Prolog calls a predicate of that name as a hook, or
// refuses to redefine one that fuzzpe does not know.
func isReserved(name string) bool {
	prefixes := []string{"thread_", "mutex_", "message_", "prolog_", "current_", "set_", "get_", "put_", "peek_", "term_", "goal_", "stream_"}
	return slices.Contains([]string{"portray", "exception", "resource", "open", "close", "read", "halt", "abolish", "op", "repeat"}, name) ||
		slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(name, prefix) })
}
