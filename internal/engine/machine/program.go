package machine

import (
	"slices"
	"sync"

	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/similarity"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A Program is a program for the machine. It is safe for concurrent use.
type Program struct {
	// The standard order puts variables by age. Where that can show, they must
	// be made in the order of the reference evaluator, which costs some speed.
	plain, ordered func() *image
}

// Compile returns p for the machine. The work is done by the first query.
func Compile(p *program.Program) *Program {
	ordered := sync.OnceValue(func() *image { return newImage(p, true) })
	plain := sync.OnceValue(func() *image {
		if slices.ContainsFunc(p.Rules, ruleComparesAges) {
			return ordered()
		}
		return newImage(p, false)
	})
	return &Program{plain, ordered}
}

func ruleComparesAges(r *program.Rule) bool {
	return r.Vars > 0 && (comparesAges(r.Head) || formulaComparesAges(r.Body))
}

func formulaComparesAges(f program.Formula) bool {
	for g := range goals(f) {
		if comparesAges(g.Term) {
			return true
		}
	}
	return false
}

// comparesAges reports whether t names a built-in that orders terms.
func comparesAges(t ast.Term) bool {
	for sub := range ast.Subterms(t) {
		if symbol, _ := ast.SymbolOf(sub); builtin.OrdersTerms(symbol.Name) {
			return true
		}
	}
	return false
}

// An image is a program's code and data. Once it is made, only tables and
// indexes are added to it, each under a lock of its own.
type image struct {
	source *program.Program
	// ordered says that a rule makes all its variables on entry, in textual order.
	ordered bool
	names   *names
	// ground is the start of every heap. Its first cell is unused, so that the
	// zero cell is no term.
	ground []cell
	// classes maps the names that equations relate to one name of their class.
	classes []uint32
	// atoms has the entry in the equations of each such name, as an atom.
	atoms []similarity.Entry
	rows  map[*program.Predicate]*rows
	// defined holds the procedures of the program's predicates, by the number of their name.
	defined [][]*procedure
	// oversized says that the program has more names or arguments than cells can hold.
	oversized bool
	// answer and halt are where every query ends.
	answer, halt instr
	// idle holds the machines that have been released.
	idle sync.Pool

	mutex       sync.Mutex
	borrowed    map[ast.Symbol]*procedure
	connectives map[connectiveKey]*connective
}

func newImage(p *program.Program, ordered bool) *image {
	im := &image{
		source: p, ordered: ordered, names: newNames(), ground: make([]cell, 1),
		rows:     map[*program.Predicate]*rows{},
		borrowed: map[ast.Symbol]*procedure{}, connectives: map[connectiveKey]*connective{},
	}
	im.answer.op = opAnswer
	im.halt.op = opHalt
	im.classify()
	for _, pred := range p.Predicates {
		name := im.names.id(pred.Symbol.Name)
		im.defined = append(im.defined, make([][]*procedure, im.names.count()-len(im.defined))...)
		im.defined[name] = append(im.defined[name], &procedure{symbol: pred.Symbol, library: pred.InLibrary()})
	}
	c := &compiler{image: im, names: im.names, shares: true, copies: libraryCopies{bySite: map[librarySite]*procedure{}}}
	for _, pred := range p.Predicates {
		im.rows[pred] = c.predicate(pred, ast.Pos{})
	}
	c.compileLibraryCopies()
	im.oversized = c.oversized || im.names.count() > maxNames/2
	return im
}

// classify gives one class to all names that a chain of equations joins, at any
// arity. Tables select rows by class, and leave the degree to unification.
func (im *image) classify() {
	root := func(id uint32) uint32 {
		for im.classes[id] != id {
			im.classes[id] = im.classes[im.classes[id]]
			id = im.classes[id]
		}
		return id
	}
	for _, component := range im.source.Similarity.Components() {
		for _, name := range component {
			id := im.names.id(name)
			for len(im.classes) <= int(id) {
				im.classes = append(im.classes, uint32(len(im.classes)))
			}
			im.classes[root(id)] = root(im.names.id(component[0]))
		}
	}
	im.atoms = make([]similarity.Entry, len(im.classes))
	for id := uint32(bigName + 1); int(id) < len(im.classes); id++ {
		im.classes[id] = root(id)
		im.atoms[id] = im.source.Equations.Entry(im.names.symbol(symbolCell(id, 0)))
	}
}

// procedureOf returns the procedure of a predicate of the program, or nil.
func (im *image) procedureOf(name uint32, arity int) *procedure {
	if int(name) < len(im.defined) {
		for _, p := range im.defined[name] {
			if p.symbol.Arity == arity {
				return p
			}
		}
	}
	return nil
}

// borrow returns the procedure of a symbol that has no predicate of its own.
func (im *image) borrow(symbol ast.Symbol) *procedure {
	if len(im.source.Matching(symbol)) == 0 {
		return &procedure{symbol: symbol}
	}
	im.mutex.Lock()
	defer im.mutex.Unlock()
	if im.borrowed[symbol] == nil {
		im.borrowed[symbol] = &procedure{symbol: symbol}
	}
	return im.borrowed[symbol]
}

// connective returns the one description of a use of c, so that == compares them.
func (im *image) connective(c *degree.Connective, arity int, shortCircuits bool) *connective {
	key := connectiveKey{c, arity == 1, shortCircuits}
	im.mutex.Lock()
	defer im.mutex.Unlock()
	if im.connectives[key] == nil {
		im.connectives[key] = newConnective(key, im.source.Lattice.Reals)
	}
	return im.connectives[key]
}

// and is the connective that joins a similarity or a condition to what follows.
func (im *image) and() *connective {
	return im.connective(im.source.And, 2, im.source.Flags.SimplificationSteps)
}
