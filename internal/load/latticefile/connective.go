package latticefile

import (
	"slices"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/load/latticefile/compiler"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// connectiveOf returns the connective that a predicate defines: &prod/2 for and_prod/3.
func connectiveOf(predicate ast.Symbol) (ast.Symbol, bool) {
	kind, label, _ := strings.Cut(predicate.Name, "_")
	sigil := map[string]string{"and": "&", "or": "|", "agr": "@"}[kind]
	if sigil == "" || label == "" || predicate.Arity < 2 || !degree.IsConnective(sigil+label) {
		return ast.Symbol{}, false
	}
	return ast.Symbol{Name: sigil + label, Arity: predicate.Arity - 1}, true
}

// An operation is a connective, such as &prod/2, and the procedure that computes it.
type operation struct {
	symbol ast.Symbol
	*procedure
}

func (f *File) defineConnectives() {
	l := f.Lattice
	// Few files define their connectives on every pair, -inf and +inf for one.
	l.Tolerated = degree.Monotone | degree.BottomAbsorbs | degree.BelowInfimum
	l.DefineBounds(l.Reals || l.Total && f.order.supremum == nil && f.order.infimum == nil)
	// The infimum and the supremum are &godel and |godel, unless the file says otherwise.
	l.DefineGodel()
	implicit := l.Connectives()
	for _, op := range f.order.operations {
		l.Define(f.connective(op.symbol, op.procedure))
	}
	f.chooseDefault(&l.And, "tnorm", "&")
	f.chooseDefault(&l.Or, "tconorm", "|")
	f.defineTuning(implicit)
}

// chooseDefault takes the connective that the file names, or else its first one.
func (f *File) chooseDefault(spelling *string, predicate, sigil string) {
	for _, op := range slices.Backward(f.order.operations) {
		if op.symbol.Arity == 2 && strings.HasPrefix(op.symbol.Name, sigil) {
			*spelling = op.symbol.Name
		}
	}
	named, _ := f.first(predicate) // one that raises an error names nothing
	if named == nil {
		return
	}
	label, _ := named.(ast.Atom)
	name := sigil + strings.TrimPrefix(string(label), sigil)
	if _, err := f.Lattice.Connective(name, 2); err == nil && name != sigil {
		*spelling = name
	} else {
		f.warn(f.rules[ast.Symbol{Name: predicate, Arity: 1}][0].Pos, "%s names no connective of this file; the default %s is %s", f.show(named), sigil, *spelling)
	}
}

func (f *File) connective(symbol ast.Symbol, p *procedure) (c *degree.Connective) {
	switch {
	case f.Lattice.Reals:
		if builtIn := recognize(symbol, p.tree); builtIn != nil {
			return builtIn
		}
		c = degree.NewConnective(symbol.Name, symbol.Arity, f.onUnit(p))
	case symbol.Arity == 2 && symbol.Name[0] != '@':
		c = degree.Folding(symbol.Name, p.binary())
	default:
		c = degree.NewConnective(symbol.Name, symbol.Arity, func(args []degree.Degree) (degree.Degree, error) { return p.apply(args...) })
	}
	if operator, isPlain := p.tree.Operator(); isPlain && symbol.Arity == 2 && f.Lattice.AllFloats {
		c.Arithmetic = operator.Arithmetic()
	}
	if symbol.Name[0] == '&' && symbol.Arity == 2 {
		c.CompleteAtBottom()
	}
	return c
}

// onUnit adapts a function to the unit lattice, whose degrees are all floats.
// The interpreter is given 0 and 1 as bot/1 and top/1 spell them.
func (f *File) onUnit(p *procedure) func([]degree.Degree) (degree.Degree, error) {
	return func(args []degree.Degree) (degree.Degree, error) {
		if value, outcome := p.run(args); outcome == compiler.Succeeds {
			if x, ok := degree.UnitFloat(value.Float()); ok {
				return degree.FromFloat(x + 0), nil
			}
		}
		spelt := slices.Clone(args)
		for i, d := range args {
			switch d.Float() {
			case 0:
				spelt[i] = f.order.bottom
			case 1:
				spelt[i] = f.order.top
			}
		}
		r := p.recall(spelt)
		return degree.FromFloat(r.degree.Float()), r.err
	}
}

// recognize returns the connective of the unit lattice that a tree spells out,
// under the file's name for it, or nil.
func recognize(symbol ast.Symbol, tree *compiler.Tree) *degree.Connective {
	same := map[string]ast.Symbol{
		"min(x1,x2)":           {Name: "&godel", Arity: 2},
		"*(x1,x2)":             {Name: "&prod", Arity: 2},
		"max(0,sum(-1,x1,x2))": {Name: "&luka", Arity: 2},
		"max(x1,x2)":           {Name: "|godel", Arity: 2},
		"sum(-*(x1,x2),x1,x2)": {Name: "|prod", Arity: 2},
		"min(1,sum(x1,x2))":    {Name: "|luka", Arity: 2},
		"*(0.5,sum(x1,x2))":    {Name: "@aver", Arity: 2},
		"*(x1,x1)":             {Name: "@very", Arity: 1},
	}[tree.Form()]
	builtIn, err := degree.Unit().Connective(same.Name, same.Arity)
	if err != nil || same.Arity != symbol.Arity {
		return nil
	}
	c := &degree.Connective{Name: symbol.Name, Arity: symbol.Arity, Apply: builtIn.Apply, Kernel: builtIn.Kernel, Stated: builtIn.Stated}
	if symbol.Arity == 2 && symbol.Name[0] != '@' {
		folding := degree.Folding(symbol.Name, builtIn.Apply2)
		c.Arity, c.Apply, c.Binary = folding.Arity, folding.Apply, folding.Binary
		if builtIn.Binary == nil {
			c.Kernel = degree.NoKernel // folding a mean gives no mean
		}
	}
	return c
}
