package global

import (
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/internal/transform/embedding"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A conjunctionShape is what the embedding test compares of a conjunction.
type conjunctionShape struct {
	term  ast.Term
	first ast.Symbol
	goals []goalShape
}

// A goalShape is what the embedding test compares of a goal.
type goalShape struct {
	shape embedding.Shape
	// matches lists the rules that it may match. Atoms that differ in those behave
	// differently, and are not taken for rounds of one loop.
	matches string
}

func (d *deduction) shapeOf(c conjunction) conjunctionShape {
	o := conjunctionShape{term: c.term()}
	o.first, _ = ast.SymbolOf(c.goals[0].Term)
	for _, g := range c.goals {
		var matches []byte
		for _, rule := range d.unfolder.MatchingRules(g.Term) {
			matches = binary.AppendUvarint(matches, uint64(rule.Number))
		}
		o.goals = append(o.goals, goalShape{d.unfolder.Order.Shape(g.Term), string(matches)})
	}
	return o
}

func (o conjunctionShape) rules() string { return o.goals[0].matches }

// embeds reports whether earlier is embedded in o: its first goal in the first,
// and the others in order. It also returns how many leading goals pair off.
func (o conjunctionShape) embeds(order *embedding.Order, earlier conjunctionShape) (paired int, embeds bool) {
	found := 0
	for i := 0; i < len(o.goals) && found < len(earlier.goals) && (i == 0 || found > 0); i++ {
		if was, is := earlier.goals[found], o.goals[i]; was.matches == is.matches && order.Grows(was.shape, is.shape) {
			found++
			if found == i+1 {
				paired = found
			}
		}
	}
	return paired, found == len(earlier.goals)
}

// resembles reports whether two conjunctions match the same rules, and differ only in
// what one of them does not know, or in numbers. One predicate does about as well for both.
func (o conjunctionShape) resembles(earlier conjunctionShape) bool {
	sameRules := func(a, b goalShape) bool { return a.matches == b.matches }
	return slices.EqualFunc(o.goals, earlier.goals, sameRules) && !differInKnownData(o.term, earlier.term)
}

func differInKnownData(a, b ast.Term) bool {
	left, aHasSymbol := ast.SymbolOf(a)
	right, bHasSymbol := ast.SymbolOf(b)
	if aHasSymbol && left == right {
		return !slices.EqualFunc(ast.Args(a), ast.Args(b), func(x, y ast.Term) bool { return !differInKnownData(x, y) })
	}
	isKnownCompound := func(t ast.Term) bool { return len(ast.Args(t)) > 0 && ast.Ground(t) }
	return isKnownCompound(a) || isKnownCompound(b) || left.Arity+right.Arity == 0 && aHasSymbol && bHasSymbol
}

// whistle is the termination test of global control. It covers c by something more
// general, if an earlier node is homeomorphically embedded in c.
func (f folding) whistle(c conjunction) (folded []program.Formula, covered bool) {
	o := f.shapeOf(c)
	for _, n := range slices.Backward(f.byRules[o.rules()]) {
		f.fuel.Spend(1)
		if !n.open && !f.comparesAll {
			continue
		}
		paired, embeds := o.embeds(f.unfolder.Order, n.conjunctionShape)
		if !embeds && !(f.comparesAll && o.resembles(n.conjunctionShape)) {
			continue
		}
		if len(o.goals) > len(n.goals) {
			return f.outgrown(c, n, paired), true
		}
		general := embedding.Generalize(n.term, o.term)
		if subst.Variant(general, o.term) || f.losesKey(c, general) {
			continue
		}
		if c.loses(general) || c.losesEntries(general) {
			if folded, ok := f.speculate(c, n); ok {
				return folded, true
			}
		}
		if i := f.firstUnknownCall(c, general); i > 0 {
			return f.coverApart(c, i), true
		}
		f.checkTupling(c, n, general)
		return f.coverAs(c, general, true), true
	}
	return nil, false
}

// losesKey reports whether general has a variable in place of an integer by which c looks
// up known data, such as a program counter. There are only so many of those.
func (f folding) losesKey(c conjunction, general ast.Term) bool {
	wider, values := c.generalized(general, true)
	isInteger := func(v ast.Var) bool {
		_, is := values[v.ID].(ast.Int)
		return is
	}
	if !slices.ContainsFunc(ast.Vars(general), isInteger) {
		return false
	}
	key := wider.key(f.unfolder)
	keys, known := f.lookedUp[key]
	if !known {
		if first, ok := f.unfolder.Start(wider.definition(f.unfolder, "head")); ok {
			keys = first.LookedUp()
		}
		f.lookedUp[key] = keys
	}
	return slices.ContainsFunc(keys, isInteger)
}

// checkTupling retracts an ancestor whose goals pass no data, and part once they are
// generalized. Keeping them together has only unrolled one round of a loop.
func (f folding) checkTupling(c conjunction, earlier *node, general ast.Term) {
	wider, _ := c.generalized(general, true)
	if cut := wider.connected(nil); earlier.open && f.retracting == nil && cut < len(c.goals) && c.connected(c.params()) <= cut {
		f.retracting = earlier
		f.splits[earlier.key] = cut
	}
}

// maxSpeculationDepth is how many times a conjunction may grow before it is generalized.
const maxSpeculationDepth = 2

// speculate makes a predicate for c although it has grown from an ancestor, on the
// guess that it grows no further. If it does, all that came of the first guess is retracted.
func (f folding) speculate(c conjunction, ancestor *node) (folded []program.Formula, ok bool) {
	key := c.key(f.unfolder)
	if f.comparesAll || ancestor.speculationDepth == maxSpeculationDepth || f.failedGuesses[key] {
		f.retracting = ancestor.firstGuess
		return nil, false
	}
	n, ok := f.define(c, false)
	if !ok {
		return nil, false
	}
	n.speculationDepth = ancestor.speculationDepth + 1
	n.firstGuess = cmp.Or(ancestor.firstGuess, n)
	if !f.fold(n) {
		f.failedGuesses[key] = true
		return nil, false
	}
	return call(n, c), true
}

// outgrown covers a conjunction that has more goals than one which it embeds. It is
// split next to a stretch that repeats the earlier one. If there is none, keeping
// the goals of an ancestor together has not paid, and it is retracted and split.
func (f folding) outgrown(c conjunction, earlier *node, paired int) []program.Formula {
	terms := c.terms()
	n := len(earlier.goals)
	for i := 0; paired < n && i+n <= len(terms); i++ {
		if subst.Subsumes(earlier.term, ast.New("and", terms[i:i+n]...)) {
			return f.coverApart(c, cmp.Or(i, n))
		}
	}
	if paired < n && earlier.open {
		f.retracting = earlier
		f.splits[earlier.key] = paired
	}
	return f.coverApart(c, paired)
}

// firstUnknownCall returns the first goal of c in which general would leave a call
// unknown, or -1.
func (f folding) firstUnknownCall(c conjunction, general ast.Term) int {
	i := -1
	return slices.IndexFunc(c.goals, func(g *program.Goal) bool {
		i++
		wider := &program.Goal{Term: ast.Args(general)[i], Late: g.Late}
		return g.Late && !subst.Variant(wider.Term, g.Term) || !slices.Equal(f.callees(g), f.callees(wider))
	})
}

func (f folding) callees(g *program.Goal) (symbols []ast.Symbol) {
	for inner := range f.unfolder.Calls(g) {
		symbol, _ := ast.SymbolOf(inner.Term)
		symbols = append(symbols, symbol)
	}
	return symbols
}
