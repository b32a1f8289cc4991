// Package reach finds the predicates of a program that must stay beside its
// specialized code: those that the code may call, inspect or change, and those that
// the program's directives name.
//
// A goal that is only known at run time keeps just what it could be. Its terms are
// traced back through the code, so a weight that comes from a table of numbers keeps
// nothing, and a goal from a table of actions keeps those. Only one that may come
// from outside the program keeps every predicate.
package reach

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// Code is new predicates, which may call those of the original.
type Code struct {
	Original *program.Program
	// Rules are those of the new predicates.
	Rules []*program.Rule
	// Entries are the symbols of the new predicates that may be called from outside.
	Entries []ast.Symbol
	// Verbatim are original predicates that the user may call.
	Verbatim []ast.Symbol
	// Replaced are those whose place an entry takes for all callers.
	Replaced []ast.Symbol
	// Served are those that an entry defines, if only for its instances.
	Served []ast.Symbol
}

// A Cause is the way in which a predicate is needed.
type Cause uint8

const (
	// Asked: it is an entry.
	Asked Cause = iota
	// Called: a goal calls it.
	Called
	// Computed: a goal that is only known at run time may call it.
	Computed
	// Passed: it is named in a call that fuzzpe cannot run.
	Passed
	// Inspected: the program may read or change its rules.
	Inspected
	// Declared: a directive names it.
	Declared
	// Hook: another Prolog calls it by itself.
	Hook
)

// A Reason says why a predicate stays.
type Reason struct {
	Cause
	// Goal is the goal or the directive that needs it, if any.
	Goal *program.Goal
	// Caller is the original predicate that has that goal, or nil.
	Caller *program.Predicate
}

// A Result is what must stay.
type Result struct {
	Kept map[*program.Predicate]Reason
	// Used holds the symbols that are called or named, with or without rules.
	Used map[ast.Symbol]bool
	// Unknown, if not nil, is a goal that may call anything.
	Unknown *program.Goal
}

// Find returns what must stay of the original for code to run.
func Find(code Code) Result {
	if result, plain := findCalls(code); plain {
		return result
	}
	return trace(code)
}

// A keeper collects a result.
type keeper struct {
	Code
	Result
	// pending are the kept predicates whose rules are yet to be read.
	pending []*program.Predicate
}

func newKeeper(code Code) keeper {
	return keeper{Code: code, Result: Result{Kept: map[*program.Predicate]Reason{}, Used: map[ast.Symbol]bool{}}}
}

func (k *keeper) use(symbol ast.Symbol, why Reason) {
	k.Used[symbol] = true
	for _, pred := range k.Original.Matching(symbol) {
		if _, kept := k.Kept[pred]; !kept && !slices.Contains(k.Replaced, pred.Symbol) {
			k.Kept[pred] = why
			k.pending = append(k.pending, pred)
		}
	}
}

// findCalls follows the goals that are written out, and reports whether there are no others.
// That is much quicker than tracing terms.
func findCalls(code Code) (result Result, plain bool) {
	p := code.Original
	k := newKeeper(code)
	if p.Dialect == program.Prolog && (len(p.Preamble) > 0 || slices.ContainsFunc(p.Predicates, isHook)) {
		return Result{}, false
	}
	defined := map[ast.Symbol]bool{}
	for _, rule := range code.Rules {
		symbol, _ := ast.SymbolOf(rule.Head)
		defined[symbol] = true
	}
	scan := func(rules []*program.Rule, caller *program.Predicate) bool {
		for _, rule := range rules {
			for g := range p.Calls(rule.Body) {
				symbol, _ := ast.SymbolOf(g.Term)
				switch {
				case defined[symbol] || g.Late && !safety.MayBeGoal(p, rule, g.Term):
				case g.Late || safety.IsForeign(p, symbol) || slices.ContainsFunc(ast.Args(g.Term), runsArguments):
					return false
				default:
					k.use(symbol, Reason{Called, g, caller})
				}
			}
		}
		return true
	}
	for _, symbol := range code.Verbatim {
		k.use(symbol, Reason{})
	}
	plain = scan(code.Rules, nil)
	for ; plain && len(k.pending) > 0; k.pending = k.pending[1:] {
		plain = scan(k.pending[0].Rules, k.pending[0])
	}
	return k.Result, plain
}

// isHook reports whether SWI-Prolog may call pred of its own accord.
func isHook(pred *program.Predicate) bool {
	switch pred.Symbol.String() {
	case "portray/1", "message_hook/3", "attr_unify_hook/2", "attribute_goals/3", "exception/3", "file_search_path/2":
		return true
	}
	// Heads such as prolog:message(M) define this one.
	return pred.Symbol == ast.Symbol{Name: ":", Arity: 2} && !pred.InLibrary()
}
