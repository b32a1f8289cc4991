package symbolic

import (
	"encoding/binary"
	"fmt"
	"maps"
	"math"
	"slices"
	"sync"

	"github.com/fuzzpe/fuzzpe/internal/base/chars"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A Purpose is what formulas are made for. It decides which laws connectives
// have, and whether formulas are simplified by them.
type Purpose uint8

const (
	// Transforming: what the laws allow is right for every value of the symbols.
	// A symbolic connective has the laws that all its possible values share.
	Transforming Purpose = iota
	// Answering: formulas are FASILL's symbolic answers. None is simplified, and a
	// symbolic connective has no law, unless it is the default &.
	Answering
	// Tuning: a derivation is abandoned only where bottom absorbs. No connective
	// is monotone, so engines make no formulas of their bounds.
	Tuning
)

// formulaMark is the second word of a degree that is a formula; the first is its
// number. As a float it is a NaN, and as a set it has the 128th element.
const formulaMark = 0xfff8_5f3c_9d27_e4b1

// IsFormula reports whether d depends on symbols.
func IsFormula(d degree.Degree) bool { return d.B == formulaMark }

// A Formula is a symbolic degree, or a connective applied to degrees, where the
// connective is symbolic or some degree is a formula.
type Formula struct {
	// Symbol is the symbolic degree or connective, or else zero.
	Symbol ast.Symbol
	// Connective is one of the base lattice, or nil if there is a Symbol.
	Connective *degree.Connective
	Args       []degree.Degree

	// functor is what the connective is printed as.
	functor string
	// term, if not nil, is printed in place of the formula.
	term ast.Term
	// size is the number of symbols that it prints as, or more than any limit.
	size int
}

// A Lattice is the [degree.Order] of a lifted lattice. Equal formulas are the same
// degree. A formula is above bottom, below top and comparable to nothing else.
type Lattice struct {
	Base    *degree.Lattice
	lifted  *degree.Lattice
	purpose Purpose

	mutex       sync.Mutex
	formulas    []Formula
	numbers     map[string]uint64
	connectives map[ast.Symbol]*degree.Connective
	lifts       map[*degree.Connective]*connective
	partial     []degree.Degree
	// made is nil until [Lattice.TakeMade] is first called.
	made map[uint64]bool
}

// Lift returns base with formulas as further degrees. Base does not change afterwards.
func Lift(base *degree.Lattice, purpose Purpose) *degree.Lattice {
	l := &Lattice{Base: base, lifted: base.Extend(), purpose: purpose, numbers: map[string]uint64{}}
	l.connectives = map[ast.Symbol]*degree.Connective{}
	l.lifts = map[*degree.Connective]*connective{}
	l.lifted.Order = l
	l.lifted.Total, l.lifted.Numeric, l.lifted.Reals, l.lifted.Finite = false, false, false, false
	l.lifted.All = nil
	return l.lifted
}

// Of returns the order of l if [Lift] made it, and else nil.
func Of(l *degree.Lattice) *Lattice {
	lifted, _ := l.Order.(*Lattice)
	return lifted
}

// Base returns the lattice that l was lifted from, or else l.
func Base(l *degree.Lattice) *degree.Lattice {
	if lifted := Of(l); lifted != nil {
		return lifted.Base
	}
	return l
}

// Formula returns what a degree that [IsFormula] stands for.
func (l *Lattice) Formula(d degree.Degree) Formula {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	return l.formulas[d.A]
}

// intern returns the degree of f and its size. It does not keep f.Args.
func (l *Lattice) intern(f Formula) (d degree.Degree, size int) {
	key := append(append(make([]byte, 0, 128), f.functor...), 0)
	for _, arg := range f.Args {
		key = binary.LittleEndian.AppendUint64(binary.LittleEndian.AppendUint64(key, arg.A), arg.B)
	}
	l.mutex.Lock()
	defer l.mutex.Unlock()
	number, known := l.numbers[string(key)]
	if !known {
		f.size = 1 + len(f.Args)
		for _, arg := range f.Args {
			if IsFormula(arg) {
				f.size = min(f.size+l.formulas[arg.A].size-1, math.MaxInt32/2)
			}
		}
		f.Args = slices.Clone(f.Args)
		number = uint64(len(l.formulas))
		l.formulas = append(l.formulas, f)
		l.numbers[string(key)] = number
	}
	if l.made != nil {
		l.made[number] = true
	}
	return degree.Degree{A: number, B: formulaMark}, l.formulas[number].size
}

// Opaque returns a formula that prints as t, and whose value cannot be worked out.
func (l *Lattice) Opaque(t ast.Term) degree.Degree {
	d, _ := l.intern(Formula{functor: ast.Format(t), term: t})
	return d
}

// Member reads a symbolic degree, or a degree of the base lattice.
func (l *Lattice) Member(t ast.Term) (degree.Degree, bool) {
	if symbol, ok := SymbolOf(t); ok && symbol.Arity == 0 {
		d, _ := l.intern(Formula{Symbol: symbol, functor: symbol.Name, term: t})
		return d, true
	}
	if args, ok := ast.Match(t, chars.SymbolicDegree, 1); ok && l.purpose == Tuning {
		number, isNumber := args[0].(ast.Int)
		l.mutex.Lock()
		defer l.mutex.Unlock()
		return degree.Degree{A: uint64(number), B: formulaMark}, isNumber && uint64(number) < uint64(len(l.formulas))
	}
	if Occurs(t) {
		return degree.Degree{}, false
	}
	return l.Base.Member(t)
}

// Term writes a formula with its connectives, so it is read back as a body is.
// For [Tuning] it writes just its number, which is quick to read back at any size.
func (l *Lattice) Term(d degree.Degree) ast.Term {
	if !IsFormula(d) {
		return l.Base.Term(d)
	}
	f := l.Formula(d)
	if f.term != nil {
		return f.term
	}
	if l.purpose == Tuning {
		return ast.New(chars.SymbolicDegree, ast.Int(d.A))
	}
	args := make([]ast.Term, len(f.Args))
	for i, arg := range f.Args {
		args[i] = l.Term(arg)
	}
	return ast.New(f.functor, args...)
}

// Symbols returns those that d depends on. Some may repeat.
func (l *Lattice) Symbols(d degree.Degree) (symbols []ast.Symbol) {
	seen := map[degree.Degree]bool{}
	for open := []degree.Degree{d}; len(open) > 0; open = open[1:] {
		if !IsFormula(open[0]) || seen[open[0]] {
			continue
		}
		seen[open[0]] = true
		f := l.Formula(open[0])
		symbols = slices.AppendSeq(symbols, InTerm(f.term))
		if f.Symbol.Arity > 0 {
			symbols = append(symbols, f.Symbol)
		}
		open = append(open, f.Args...)
	}
	return symbols
}

// Leq reports whether a is known to be at most b, whatever the symbols are.
func (l *Lattice) Leq(a, b degree.Degree) bool {
	if IsFormula(a) || IsFormula(b) {
		return a == b || a == l.Base.Bottom || b == l.Base.Top
	}
	return l.Base.Leq(a, b)
}

// Sup is written sup(A,B), as in FASILL's closure of a similarity relation.
func (l *Lattice) Sup(a, b degree.Degree) (degree.Degree, error) {
	switch {
	case !IsFormula(a) && !IsFormula(b):
		return l.Base.Sup(a, b)
	case l.Leq(a, b):
		return b, nil
	case l.Leq(b, a):
		return a, nil
	}
	return l.bound("@sup", "sup", a, b)
}

// Inf is written with @inf.
func (l *Lattice) Inf(a, b degree.Degree) (degree.Degree, error) {
	if !IsFormula(a) && !IsFormula(b) {
		return l.Base.Inf(a, b)
	}
	return l.bound("@inf", "@inf", a, b)
}

func (l *Lattice) bound(name, functor string, a, b degree.Degree) (degree.Degree, error) {
	c, err := l.Base.Connective(name, 2)
	if err != nil {
		return degree.Degree{}, err
	}
	d, _ := l.intern(Formula{Connective: c, Args: []degree.Degree{a, b}, functor: functor})
	return d, nil
}

// TakePartial returns the formulas, since it was last called, that apply a
// connective which is undefined on some degrees. Only [Tuning] keeps them.
func (l *Lattice) TakePartial() []degree.Degree {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	taken := l.partial
	l.partial = nil
	return taken
}

// TakeMade returns the formulas that were made, anew or again, since it was last
// called. Each comes after its arguments.
func (l *Lattice) TakeMade() (formulas []degree.Degree) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	numbers := slices.Sorted(maps.Keys(l.made))
	if l.made == nil {
		for number := range l.formulas {
			numbers = append(numbers, uint64(number))
		}
	}
	for _, number := range numbers {
		formulas = append(formulas, degree.Degree{A: number, B: formulaMark})
	}
	l.made = map[uint64]bool{}
	return formulas
}

// NoValue is the error of a symbol in a lattice that is not lifted.
func NoValue(symbol ast.Symbol) error {
	example := "0.5"
	if chars.IsSymbolicConnective(symbol.Name) {
		example = "NAME"
	}
	return fmt.Errorf("%[1]s needs a value here: give it one with --set '%[1]s=%s'", symbol.Name, example)
}
