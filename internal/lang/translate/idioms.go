package translate

import (
	"slices"
	"sync"

	"github.com/fuzzpe/fuzzpe/internal/base/dialect"
	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/parser"
)

// An idiom is a goal that a dialect reads otherwise than fuzzpe does, and the core
// goal that does what it means there. A variable that only core has is a new one.
type idiom struct {
	written, core ast.Term
	// applies, if not nil, says for which goals the two differ.
	applies func(s *scope, goal node) bool
	// oneWay says that core is too general to be printed as written.
	oneWay bool
	// difference, if any, tells the author of a .fpl file what the goal means in the dialect.
	difference string
}

// newIdiom reads "written :- core".
func newIdiom(text string, applies func(*scope, node) bool, difference string) idiom {
	t, _, err := parser.ParseTerm(&ast.File{Name: "idiom", Text: text}, parser.Options{})
	if err != nil {
		panic(err) // the texts are constants, which every test of a dialect reads
	}
	sides := ast.Args(t)
	return idiom{written: sides[0], core: sides[1], applies: applies, difference: difference}
}

// The idioms are read on first use, and never change.
var (
	fasillIdioms = sync.OnceValue(newFasillIdioms)
	bousiIdioms  = sync.OnceValue(newBousiIdioms)
)

func (s *scope) idioms() []idiom {
	switch {
	case s.Dialect.Has(dialect.FasillBuiltins):
		return fasillIdioms()
	case s.Dialect.Has(dialect.BousiControl):
		return bousiIdioms()
	case s.Dialect.Has(dialect.FloperDefaults):
		d := ast.Var{Name: "Degree"}
		return []idiom{{written: ast.New("td", d), core: d, oneWay: true}}
	}
	return nil
}

// bindings are what the variables of an idiom stand for.
type bindings map[int]node

func (b bindings) match(pattern ast.Term, n node) bool {
	switch pattern := pattern.(type) {
	case ast.Var:
		earlier, isBound := b[pattern.ID]
		b[pattern.ID] = n
		return !isBound || ast.Equal(earlier.term, n.term)
	case *ast.Compound:
		if _, ok := ast.Match(n.term, pattern.Functor, len(pattern.Args)); !ok {
			return false
		}
		for i, arg := range pattern.Args {
			if !b.match(arg, n.arg(i)) {
				return false
			}
		}
		return true
	}
	return ast.Equal(pattern, n.term)
}

// instance returns the pattern with its variables replaced, at the position of at.
func (s *scope) instance(pattern ast.Term, b bindings, at node) node {
	switch pattern := pattern.(type) {
	case ast.Var:
		if _, isBound := b[pattern.ID]; !isBound {
			b[pattern.ID] = s.fresh(pattern.Name)
		}
		return b[pattern.ID]
	case *ast.Compound:
		args := make([]node, len(pattern.Args))
		for i, arg := range pattern.Args {
			args[i] = s.instance(arg, b, at)
		}
		return at.like(pattern.Functor, args...)
	}
	return node{pattern, ast.Place{Pos: at.place.Pos}}
}

// idiomOf returns the idiom that a goal is, if any.
func (s *scope) idiomOf(goal node) (*idiom, bindings) {
	if ast.Args(goal.term) == nil || s.Defines(goal.symbol()) {
		return nil, nil
	}
	idioms := s.idioms()
	b := bindings{}
	for i := range idioms {
		clear(b)
		if it := &idioms[i]; b.match(it.written, goal) && (it.applies == nil || it.applies(s, goal)) {
			return it, b
		}
	}
	return nil, nil
}

// readIdiom returns the core goal for one whose inner goals are core already.
func (s *scope) readIdiom(goal node) node {
	if s.Dialect.Has(dialect.FasillBuiltins) {
		goal = floatArithmetic(goal)
	}
	it, b := s.idiomOf(goal)
	if it == nil {
		return goal
	}
	s.needBuiltins(goal, it.core)
	return s.instance(it.core, b, goal)
}

// needBuiltins refuses a goal whose translation would call a predicate of the program
// where it means the built-in of that name.
func (s *scope) needBuiltins(goal node, core ast.Term) {
	for sub := range ast.Subterms(core) {
		symbol, _ := ast.SymbolOf(sub)
		if info, _ := builtin.Describe(symbol); info.Control != builtin.None && s.Defines(symbol) {
			s.fail(goal, "this goal needs the built-in "+symbol.String()+", which the program defines anew; give that predicate another name")
		}
	}
}

// writeIdiom returns the goal that is read as a core goal, if an idiom is.
func (s *scope) writeIdiom(core node) (written node, ok bool) {
	for _, it := range s.idioms() {
		if b := (bindings{}); !it.oneWay && b.match(it.core, core) {
			written = s.instance(it.written, b, core)
			if read, _ := s.idiomOf(written); read != nil && ast.Equal(read.core, it.core) {
				return written, true
			}
		}
	}
	return core, false
}

// isCrisp reports whether it is plain from a core formula that its answers above
// bottom are top.
func (s *scope) isCrisp(formula node) bool {
	symbol := formula.symbol()
	info, isBuiltin := builtin.Describe(symbol)
	switch {
	case symbol.Arity > 0 && (symbol.Name == "," || symbol.Name == "&"):
	case !isBuiltin || !s.IsBuiltin(symbol) || info.Control == builtin.Similar || info.Control == builtin.Call && symbol.Arity > 1:
		return false
	case slices.Contains([]builtin.Control{builtin.Not, builtin.TruthDegree}, info.Control):
		return true
	}
	return !slices.ContainsFunc(s.goalArguments(symbol, false), func(i int) bool { return !s.isCrisp(formula.arg(i)) })
}
