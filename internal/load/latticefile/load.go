// Package latticefile turns a lattice written in Prolog, as FASILL and FLOPER
// have them, into an ordinary [degree.Lattice].
//
// The file defines member/1, bot/1, top/1, leq/2 and its connectives, and each
// operation of the lattice is a call of one of them. A call on numbers, and on
// bounds such as pos_inf beside them, goes to a compiled decision tree. Any other goes to the Prolog engine, under a step
// limit, and its result is remembered. Where the trees show that the file spells
// out the unit lattice or one of its connectives, the built-in one is used.
//
// No law is taken on trust. The order is checked when the file is loaded, and a
// connective when a law of it is first asked for.
package latticefile

import (
	"fmt"
	"iter"
	"path/filepath"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/library"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A File is a loaded lattice file. It is the [degree.Order] of its lattice.
type File struct {
	degree.Order
	Lattice *degree.Lattice
	// Operators are those that hold at the end of the file, and so for programs.
	Operators *ast.Operators
	// Warnings are about clauses that were left out.
	Warnings []*ast.Diagnostic

	*engine
	// order is Order, unless that is the order of the unit lattice.
	order *order
	// known holds all the degrees if finite is set, and else a wide sample.
	known  []degree.Degree
	finite bool
}

// Of returns the file that l was loaded from, or nil.
func Of(l *degree.Lattice) *File {
	f, _ := l.Order.(*File)
	return f
}

// Load reads a lattice file. An error holds an *[ast.Diagnostic].
func Load(source *ast.File) (*File, error) {
	text := read(source)
	if err := text.require(); err != nil {
		return nil, err
	}
	e, err := newEngine(text)
	if err != nil {
		return nil, err
	}
	f := &File{Operators: text.operators, Warnings: text.skipped, engine: e}
	f.order, err = newOrder(e)
	if err != nil {
		return nil, err
	}
	f.Order = f.order
	f.Lattice = &degree.Lattice{Order: f, Name: filepath.Base(source.Name), File: source, Top: f.order.top, Bottom: f.order.bottom}
	f.survey()
	if f.isUnit() {
		f.becomeUnit()
	} else {
		f.checkOrder()
		f.Lattice.AllFloats = f.order.member.tree.AlwaysSucceeds()
		f.Lattice.LoneBottom = f.hasLoneBottom()
	}
	f.defineConnectives()
	return f, nil
}

// isUnit reports whether the degrees and their order are provably those of the
// unit lattice, and no connective asks whether a degree is an integer.
func (f *File) isUnit() bool {
	o := f.order
	for _, op := range o.operations {
		if op.tree.ByValue() == nil {
			return false
		}
	}
	return f.Lattice.Numeric && o.bottom.Float() == 0 && o.top.Float() == 1 &&
		o.member.tree.Form() == "0=<x1 & x1=<1" && o.leq.tree.Form() == "x1=<x2" &&
		(o.supremum == nil || o.supremum.tree.Form() == "max(x1,x2)")
}

// hasLoneBottom reports whether bottom is a name such as neg_inf, the other degrees
// are top and numbers, and leq/2 plainly puts none of them below it.
func (f *File) hasLoneBottom() bool {
	o := f.order
	isOtherName := func(d degree.Degree) bool { return d.B >= firstListed && o.named[d] == nil }
	return o.named[o.bottom] != nil && !slices.ContainsFunc(f.known, isOtherName) && !o.Leq(o.top, o.bottom) &&
		o.leq.compileMixed([]degree.Degree{{}, o.bottom}).NeverSucceeds()
}

func (f *File) becomeUnit() {
	l := f.Lattice
	unit := degree.Unit()
	f.Order = unit.Order
	l.Top = unit.Top
	l.Bottom = unit.Bottom
	l.Members = unit.Members
	l.Reals, l.Total, l.LoneBottom = true, true, true
	for _, op := range f.order.operations {
		op.tree = op.tree.ByValue()
	}
	// The file's own constants are where its connectives are likeliest to change course.
	l.Samples, f.known = distinct(unit.Samples, asFloats(l.Samples)), distinct(unit.Samples, asFloats(f.known))
}

func asFloats(degrees []degree.Degree) []degree.Degree {
	floats := make([]degree.Degree, len(degrees))
	for i, d := range degrees {
		floats[i] = degree.FromFloat(d.Float())
	}
	return floats
}

// Degrees returns all the degrees if they are finitely many, and else a wider
// sample than the lattice's own.
func (f *File) Degrees() (degrees []degree.Degree, all bool) { return f.known, f.finite }

// Where returns the place of the first rule of a predicate or a connective of
// the file, such as leq/2 or &prod/2, and whether the file defines it.
func (f *File) Where(symbol ast.Symbol) (ast.Pos, bool) {
	if predicate, ok := f.Predicate(symbol); ok {
		return f.rules[predicate][0].Pos, true
	}
	return ast.Pos{File: f.file}, false
}

// Predicate returns the file's predicate for a symbol: and_prod/3 for &prod/2,
// and leq/2 for itself.
func (f *File) Predicate(symbol ast.Symbol) (predicate ast.Symbol, defined bool) {
	for _, predicate := range f.symbols {
		if connective, _ := connectiveOf(predicate); predicate == symbol || connective == symbol {
			return predicate, true
		}
	}
	return ast.Symbol{}, false
}

// Definitions yields the file's predicates with their rules, for another Prolog
// to run. Goals that would print are left out.
func (f *File) Definitions() iter.Seq2[ast.Symbol, []*ast.Rule] {
	lib := library.NewLibrary()
	portable := func(goal ast.Term) ast.Term {
		if symbol, _ := ast.SymbolOf(goal); f.rules[symbol] == nil && lib.Prints(symbol) {
			return ast.Atom("true")
		}
		return intolerant(goal)
	}
	return func(yield func(ast.Symbol, []*ast.Rule) bool) {
		for _, pred := range f.program.Predicates {
			var rules []*ast.Rule
			for _, rule := range f.rules[pred.Symbol] {
				rules = append(rules, &ast.Rule{Head: rule.Head, Body: library.MapGoals(rule.Body, portable)})
			}
			if (rules != nil || pred.Dynamic) && !yield(pred.Symbol, rules) {
				return
			}
		}
	}
}

func (f *File) warn(pos ast.Pos, format string, args ...any) {
	f.Warnings = append(f.Warnings, diagnose(pos, format, args...))
}

func diagnose(pos ast.Pos, format string, args ...any) *ast.Diagnostic {
	return &ast.Diagnostic{Pos: pos, Message: fmt.Sprintf(format, args...)}
}
