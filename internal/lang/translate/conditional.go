package translate

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/library"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A Selection is what conditional compilation leaves of a Prolog file.
type Selection struct {
	Clauses  []ast.Clause
	Warnings []*ast.Diagnostic
	// skipped holds the offsets at which skipping starts and stops, in turn.
	skipped []int
}

// Skips reports whether the text at an offset of the file is left out.
func (s *Selection) Skips(offset int) bool {
	before, _ := slices.BinarySearch(s.skipped, offset)
	return before%2 == 1
}

// Select obeys the directives if, elif, else and endif of one file. It decides their
// conditions as SWI-Prolog 9 would, since that is what a residual is run by.
func Select(clauses []ast.Clause) *Selection {
	s := &Selection{Clauses: clauses}
	if !slices.ContainsFunc(clauses, func(c ast.Clause) bool { return directiveOf(c).symbol() == ast.Symbol{Name: "if", Arity: 1} }) {
		return s
	}
	s.Clauses = nil
	// A block is an open if. It is decided once a branch was taken, or if it is itself left out.
	type block struct{ active, decided bool }
	blocks := []block{{active: true}}
	for _, clause := range clauses {
		goal := directiveOf(clause)
		top := &blocks[len(blocks)-1]
		switch name := goal.symbol().String(); {
		case name == "if/1":
			active := top.active && s.holds(goal.arg(0))
			blocks = append(blocks, block{active: active, decided: active || !top.active})
		case (name == "elif/1" || name == "else/0") && len(blocks) > 1:
			top.active = !top.decided && (name == "else/0" || s.holds(goal.arg(0)))
			top.decided = top.decided || top.active
		case name == "endif/0" && len(blocks) > 1:
			blocks = blocks[:len(blocks)-1]
		case top.active || name == "op/3": // the parser has obeyed it, so what is printed needs it
			s.Clauses = append(s.Clauses, clause)
		}
		if isSkipping := len(s.skipped)%2 == 1; isSkipping == blocks[len(blocks)-1].active {
			s.skipped = append(s.skipped, clause.Where().Pos.Offset)
		}
	}
	if len(blocks) > 1 {
		s.warn(clauses[len(clauses)-1].Where(), "an if directive has no endif before the end of the file")
	}
	return s
}

func directiveOf(clause ast.Clause) node {
	if directive, ok := clause.(*ast.Directive); ok {
		return node{directive.Goal, directive.Arg(0)}
	}
	return node{}
}

func (s *Selection) warn(place ast.Place, message string) {
	s.Warnings = append(s.Warnings, &ast.Diagnostic{Pos: place.Pos, Message: message})
}

func (s *Selection) holds(condition node) bool {
	return s.solve(condition, &subst.Store{Next: subst.Width(condition.term)})
}

// solve finds the first solution of a condition, and does not backtrack.
func (s *Selection) solve(goal node, store *subst.Store) bool {
	args := goal.args()
	switch goal.symbol().String() {
	case ",/2", "->/2":
		return s.solve(args[0], store) && s.solve(args[1], store)
	case ";/2":
		before := *store
		if s.solve(args[0], store) {
			return true
		}
		*store = before
		return s.solve(args[1], store)
	case `\+/1`, "not/1":
		scratch := *store
		return !s.solve(args[0], &scratch)
	case "catch/3", "once/1":
		return s.solve(args[0], store)
	case ":/2":
		return s.solve(args[1], store)
	case "current_prolog_flag/2":
		if value, known := prologFlag(args[0].term); known {
			return value != nil && store.Unify(args[1].term, value)
		}
	case "exists_source/1":
		if _, isLibrary := args[0].match("library", 1); isLibrary {
			return true
		}
	case "current_predicate/1":
		if symbols, err := Indicators(args[0].term, ast.Place{}); err == nil && len(symbols) == 1 {
			return s.exists(symbols[0])
		}
	case "predicate_property/2":
		if property := args[1].symbol().Name; property == "built_in" || property == "defined" || property == "system" {
			return s.exists(args[0].symbol())
		}
	}
	if entry, isBuiltin := builtin.Find[ast.Term](goal.symbol()); isBuiltin && entry.Run != nil {
		if ok, err := entry.Run(store.ForBuiltins(), ast.Args(goal.term)); err == nil {
			return ok
		}
	}
	s.warn(goal.place, "this condition cannot be decided while the file loads, and is taken to be false")
	return false
}

// prologFlag returns the value of a flag of SWI-Prolog, or nil if it is not set.
func prologFlag(name ast.Term) (value ast.Term, known bool) {
	switch atom, _ := name.(ast.Atom); atom {
	case "dialect":
		return ast.Atom("swi"), true
	case "bounded", "iso", "optimise":
		return ast.Atom("false"), true
	case "threads", "unix":
		return ast.Atom("true"), true
	case "version":
		return ast.Int(90004), true
	case "version_data":
		return ast.New("swi", ast.Int(9), ast.Int(0), ast.Int(4), ast.Nil), true
	case "windows", "apple", "xref":
		return nil, true
	}
	return nil, false
}

// exists reports whether Prolog has the predicate, or an earlier clause defines it.
func (s *Selection) exists(symbol ast.Symbol) bool {
	_, isBuiltin := builtin.Describe(symbol)
	return isBuiltin || builtin.Lacking(symbol, true) || slices.Contains(library.NewLibrary().Symbols(symbol.Name), symbol) ||
		slices.ContainsFunc(s.Clauses, func(clause ast.Clause) bool {
			rule, isRule := clause.(*ast.Rule)
			return isRule && headOf(rule).symbol() == symbol
		})
}

// Indicators returns the predicates that a declaration names: name/arity, or name//arity
// for a nonterminal, or a list or a sequence of such. Modules and options after "as"
// are passed over. The error is about the first part that is none of these.
func Indicators(t ast.Term, place ast.Place) (symbols []ast.Symbol, err error) {
	for pending := []node{{t, place}}; len(pending) > 0; {
		n := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		args := n.args()
		switch n.symbol().String() {
		case "[]/0":
		case ",/2", ast.Cons + "/2":
			pending = append(pending, args[1], args[0])
		case ":/2":
			pending = append(pending, args[1])
		case "as/2":
			pending = append(pending, args[0])
		default:
			if symbol, ok := indicator(n); ok {
				symbols = append(symbols, symbol)
			} else if err == nil {
				err = &ast.Diagnostic{Pos: n.place.Pos, Message: "got " + ast.Format(n.term) + ", want name/arity, as in near/1"}
			}
		}
	}
	return symbols, err
}

func indicator(n node) (ast.Symbol, bool) {
	slashes := n.symbol()
	if slashes.Arity != 2 || slashes.Name != "/" && slashes.Name != "//" {
		return ast.Symbol{}, false
	}
	named := n.arg(0)
	if parts, isQualified := named.match(":", 2); isQualified {
		named = parts[1]
	}
	name, isAtom := named.term.(ast.Atom)
	arity, isInt := n.arg(1).term.(ast.Int)
	symbol := ast.Symbol{Name: string(name), Arity: int(arity)}
	if slashes.Name == "//" {
		symbol.Arity += 2
	}
	return symbol, isAtom && isInt && arity >= 0
}
