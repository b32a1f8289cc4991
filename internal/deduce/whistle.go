package deduce

import (
	"encoding/binary"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/core"
	"github.com/fuzzpe/fuzzpe/internal/embed"
	"github.com/fuzzpe/fuzzpe/internal/step"
	"github.com/fuzzpe/fuzzpe/internal/subst"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// An outline is what the whistle compares of a conjunction.
type outline struct {
	term   ast.Term
	shapes []embed.Shape
	// matches lists the rules that the first goal matches. Atoms that differ in
	// those behave differently, and are not taken for rounds of one loop.
	matches string
}

func (d *deduction) outline(c conjunction) outline {
	o := outline{term: c.term()}
	for _, g := range c.goals {
		o.shapes = append(o.shapes, d.driver.Order.Shape(g.Term))
	}
	stepper, first := step.Stepper{Program: d.Program}, c.goals[0].Term
	var matches []byte
	for _, move := range stepper.Resolvents(first, d.NewStore(first)) {
		matches = binary.AppendUvarint(matches, uint64(move.Rule.Number))
	}
	o.matches = string(matches)
	return o
}

// embeds reports whether earlier is embedded in o: its first goal in the first,
// and the others in order. It also returns how many leading goals pair off.
func (o outline) embeds(order *embed.Order, earlier outline) (paired int, embeds bool) {
	if o.matches != earlier.matches || !order.Grows(earlier.shapes[0], o.shapes[0]) {
		return 0, false
	}
	found, paired := 1, 1
	for i := 1; i < len(o.shapes) && found < len(earlier.shapes); i++ {
		if order.Grows(earlier.shapes[found], o.shapes[i]) {
			if found++; found == i+1 {
				paired = found
			}
		}
	}
	return paired, found == len(earlier.shapes)
}

// whistle covers c by something less special, if it has grown from an ancestor.
func (f folding) whistle(c conjunction) (folded []core.Formula, blown bool) {
	o := f.outline(c)
	for n := f.parent; n != nil; n = n.parent {
		f.fuel.Spend(len(o.shapes))
		paired, embeds := o.embeds(f.driver.Order, n.outline)
		if !embeds {
			continue
		}
		if len(o.shapes) > len(n.shapes) {
			return f.coverApart(c, cutPoint(c, n.outline, paired)), true
		}
		general := embed.Generalize(n.term, o.term)
		if subst.Variant(general, o.term) {
			continue
		}
		if i := f.firstObscured(c, general); i > 0 {
			return f.coverApart(c, i), true
		}
		return f.coverAs(c, general, true), true
	}
	return nil, false
}

// cutPoint says where to split a conjunction that has more goals than an ancestor:
// next to a stretch that repeats the ancestor, or else after the goals that pair off.
func cutPoint(c conjunction, ancestor outline, paired int) int {
	terms, n := c.terms(), len(ancestor.shapes)
	for i := 0; n > 1 && i+n <= len(terms); i++ {
		if subst.Subsumes(ancestor.term, ast.New("and", terms[i:i+n]...)) {
			if i == 0 {
				return n
			}
			return i
		}
	}
	return paired
}

// firstObscured returns the first goal of c in which general would leave a call
// unknown, or -1.
func (f folding) firstObscured(c conjunction, general ast.Term) int {
	i := -1
	return slices.IndexFunc(c.goals, func(g *core.Goal) bool {
		i++
		wider := &core.Goal{Term: ast.Args(general)[i], Late: g.Late}
		return g.Late && !subst.Variant(wider.Term, g.Term) || !slices.Equal(f.callees(g), f.callees(wider))
	})
}

func (f folding) callees(g *core.Goal) (symbols []ast.Symbol) {
	for inner := range f.Calls(g) {
		symbol, _ := ast.SymbolOf(inner.Term)
		symbols = append(symbols, symbol)
	}
	return symbols
}
