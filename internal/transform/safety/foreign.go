package safety

import (
	"slices"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// Foreign reports whether a call of symbol is one that fuzzpe cannot run. It stays
// as it is, and is taken to have any effect. In a Prolog program that is every
// predicate without rules, since another Prolog may have it or import it.
func (a *Analysis) Foreign(symbol ast.Symbol) bool { return IsForeign(a.Program, symbol) }

// IsForeign is [Analysis.Foreign].
func IsForeign(p *program.Program, symbol ast.Symbol) bool {
	if _, isBuiltin := p.Builtin(symbol); isBuiltin || len(p.Matching(symbol)) > 0 {
		return false
	}
	return p.Dialect == program.Prolog || p.UndefinedError(symbol) != nil
}

// The roles of an argument of a library or foreign predicate. A digit stands for a
// goal that gets so many more arguments, as in a meta_predicate declaration.
const (
	// Data is not run.
	Data = '?'
	// Quantified is a goal behind any number of "Variable^".
	Quantified = '^'
	// GrammarBody is the body of a grammar rule.
	GrammarBody = '/'
	// Read is a clause, a head or a Name/Arity whose predicate is looked at.
	Read = 'r'
	// Written is one whose predicate is changed.
	Written = 'w'
	// Anything may be run in any way, in whole or in part.
	Anything = '*'
)

// Roles returns a role for each argument of a call of the library, or of another
// Prolog's predicate. It is "" if none is known to be more than [Data].
func Roles(p *program.Program, symbol ast.Symbol) string {
	if pred := p.Predicate(symbol); symbol.Arity == 0 || pred != nil && !pred.InLibrary() || pred == nil && !IsForeign(p, symbol) {
		return ""
	}
	roles := leadingRoles(strings.TrimPrefix(symbol.Name, builtin.Private), symbol.Arity)
	if roles == "" || len(roles) > symbol.Arity {
		return ""
	}
	return roles + strings.Repeat(string(Data), symbol.Arity-len(roles))
}

func leadingRoles(name string, arity int) string {
	closure := func(extra int) string { return string(rune('0' + min(max(extra, 0), 9))) }
	switch name {
	case "maplist", "foldl":
		return closure(arity - 1)
	case "scanl", "predsort":
		return "3"
	case "scanl_":
		return "?3"
	case "include", "exclude":
		return "1"
	case "partition":
		return closure(arity - 3)
	case "convlist", "map_list_to_pairs":
		return "2"
	case "max_member", "min_member":
		return "2??"
	case "map_assoc":
		return closure(arity - 1)
	case "ignore", "time", "tnot", "assertion", "notrace", "initialization", "call_nth", "call_residue_vars",
		"call_with_depth_limit", "call_with_inference_limit", "thread_create", "reset", "at_halt":
		return "0"
	case "forall", "foreach", "call_cleanup":
		return "00"
	case "setup_call_cleanup":
		return "000"
	case "setup_call_catcher_cleanup":
		return "00?0"
	case "catch_with_backtrace":
		return "0?0"
	case "^", ":", ">>", "freeze", "when", "with_output_to", "with_mutex", "limit", "offset", "order_by", "call_with_time_limit", "engine_create":
		return "?0"
	case "distinct":
		return strings.Repeat(string(Data), arity-1) + "0"
	case "findnsols":
		return "??0"
	case "setof", "bagof":
		return "?^"
	case "aggregate_all", "aggregate":
		return strings.Repeat(string(Data), max(arity-2, 0)) + "^"
	case "phrase", "call_dcg", "phrase_from_file":
		return "/"
	case "clause", "nth_clause", "listing", "predicate_property":
		return "r"
	case "current_predicate":
		return strings.Repeat(string(Read), arity)
	case "assert", "asserta", "assertz", "retract", "retractall", "abolish", "dynamic":
		return "w"
	case "apply":
		return "**"
	case "consult", "ensure_loaded", "load_files":
		return "*"
	}
	return ""
}

// Closures returns the formulas that g passes to the library, or to another Prolog's
// predicate, to be run. The arguments that those add are variables of no clause.
func Closures(p *program.Program, g *program.Goal) (closures []program.Formula) {
	symbol, _ := ast.SymbolOf(g.Term)
	if g.Late {
		return nil
	}
	for i, role := range Roles(p, symbol) {
		arg := ast.Args(g.Term)[i]
		place := g.Place.Arg(i)
		switch role {
		case Data, Read, Written:
			continue
		case GrammarBody, Anything:
			arg = ast.Var{ID: -1, Name: "_"}
		case Quantified:
			arg = Unquantified(arg)
		default:
			arg = withArguments(arg, int(role-'0'))
		}
		if f, err := p.Formula(arg, ast.Place{Pos: place.Pos}); err == nil {
			closures = append(closures, f)
		}
	}
	return closures
}

// Unquantified returns a goal of bagof/3 without its "Variable^".
func Unquantified(goal ast.Term) ast.Term {
	for {
		sides, quantifies := ast.Match(goal, "^", 2)
		if !quantifies {
			return goal
		}
		goal = sides[1]
	}
}

func withArguments(closure ast.Term, n int) ast.Term {
	extended, callable := program.Extend(closure, slices.Repeat([]ast.Term{ast.Var{ID: -1, Name: "_"}}, n))
	if !callable {
		return closure
	}
	return extended
}

// Named returns the predicates of p that a clause, a head or a Name/Arity stands
// for, or a list or a sequence of those. It is not exact if a variable could stand for any.
func Named(p *program.Program, t ast.Term) (named []*program.Predicate, exact bool) {
	symbol, callable := ast.SymbolOf(t)
	args := ast.Args(t)
	switch symbol.String() {
	case ",/2", ast.Cons + "/2":
		left, leftExact := Named(p, args[0])
		right, rightExact := Named(p, args[1])
		return append(left, right...), leftExact && rightExact
	case ":-/2", "as/2":
		return Named(p, args[0])
	case ":/2":
		return Named(p, args[1])
	case "//2", "///2":
		name, _ := ast.SymbolOf(args[0])
		arity, isKnown := args[1].(ast.Int)
		if IsVar(args[0]) || !isKnown {
			return withName(p, name.Name), !IsVar(args[0])
		}
		symbol = ast.Symbol{Name: name.Name, Arity: int(arity) + 2*(len(symbol.Name)-1)}
	default:
		if callable && symbol.Arity == 0 {
			return withName(p, symbol.Name), true
		}
	}
	return p.Matching(symbol), !IsVar(t)
}

func withName(p *program.Program, name string) []*program.Predicate {
	return slices.DeleteFunc(slices.Clone(p.Predicates), func(pred *program.Predicate) bool { return pred.Symbol.Name != name })
}
