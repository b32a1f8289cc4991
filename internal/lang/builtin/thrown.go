package builtin

import (
	"fmt"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/lang/arith"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A Thrown is an exception on its way to catch/3, or to the user.
type Thrown struct {
	// Ball is error(Formal, Name/Arity) if a built-in raised it.
	Ball ast.Term
	// Pos is the place of the call, which the engine fills in.
	Pos ast.Pos
}

// Instantiation is the error of a built-in that needs the value of an unbound variable.
func Instantiation(context ast.Symbol) *Thrown {
	return raise(ast.Atom("instantiation_error"), context)
}

// TypeError is the error of a built-in that got a term of the wrong type.
// want is ISO's name of the right one, such as "callable".
func TypeError(want string, got ast.Term, context ast.Symbol) *Thrown {
	return raise(ast.New("type_error", ast.Atom(want), got), context)
}

func domainError(want string, got ast.Term, context ast.Symbol) *Thrown {
	return raise(ast.New("domain_error", ast.Atom(want), got), context)
}

// Existence is the error of calling a predicate without rules, where the flag
// unknown asks for one.
func Existence(predicate ast.Symbol) *Thrown {
	return raise(ast.New("existence_error", ast.Atom("procedure"), indicatorTerm(predicate)), predicate)
}

// Unsupported is the error of calling a predicate that [Lacking] names.
func Unsupported(predicate ast.Symbol) *Thrown {
	return raise(ast.New(unsupported, indicatorTerm(predicate)), predicate)
}

const unsupported = "$unsupported"

// IsUnsupported reports whether t comes from [Unsupported]. catch/3 lets such an
// error pass: another Prolog would have run the call, and not the handler.
func (t *Thrown) IsUnsupported() bool {
	args, ok := ast.Match(t.Ball, "error", 2)
	if ok {
		_, ok = ast.Match(args[0], unsupported, 1)
	}
	return ok
}

func raise(formal ast.Term, context ast.Symbol) *Thrown {
	return &Thrown{Ball: ast.New("error", formal, indicatorTerm(context))}
}

func indicatorTerm(s ast.Symbol) ast.Term { return ast.New("/", ast.Atom(s.Name), ast.Int(s.Arity)) }

func throw[T comparable](s Store[T], args []T) (bool, error) {
	ball := s.Deref(args[0])
	if s.Kind(ball) == Variable {
		return false, Instantiation(ast.Symbol{Name: "throw", Arity: 1})
	}
	return false, &Thrown{Ball: s.Export(ball)}
}

// Error names the built-in and the cause in plain words. It leaves out Pos.
func (t *Thrown) Error() string {
	if t.IsUnsupported() {
		return describe(ast.Args(t.Ball)[1]) + " is a predicate of other Prolog systems, which fuzzpe cannot run"
	}
	if args, ok := ast.Match(t.Ball, "error", 2); ok {
		if culprit, ok := ast.Match(args[0], "existence_error", 2); ok && culprit[0] == ast.Atom("procedure") {
			return "unknown predicate " + describe(culprit[1])
		}
		if cause := explain(args[0]); cause != "" {
			if !bound(args[1]) {
				return cause
			}
			if connective, ok := args[1].(ast.Atom); ok {
				return string(connective) + ": " + cause
			}
			return describe(args[1]) + ": " + cause
		}
	}
	return "uncaught exception: " + describe(t.Ball)
}

// explain puts one of ISO's formal error terms in words, or returns "".
func explain(formal ast.Term) string {
	symbol, _ := ast.SymbolOf(formal)
	args := ast.Args(formal)
	switch symbol.String() {
	case "instantiation_error/0":
		return "instantiation error: an argument is unbound where its value is needed"
	case "type_error/2":
		if args[0] == ast.Atom("evaluable") && describe(args[1]) == "/0" {
			return "type error: '' is not a number or an arithmetic function"
		}
		if args[0] == ast.Atom("evaluable") {
			return "type error: " + describe(args[1]) + " is not a number or an arithmetic function"
		}
		return fmt.Sprintf("type error: got %s, want %s", describe(args[1]), words(args[0]))
	case "domain_error/2":
		return fmt.Sprintf("domain error: got %s, want %s", describe(args[1]), words(args[0]))
	case "existence_error/3":
		return fmt.Sprintf("existence error: %s has no %s %s", describe(args[2]), words(args[0]), describe(args[1]))
	case "syntax_error/1", "evaluation_error/1", "resource_error/1", "representation_error/1":
		return words(ast.Atom(symbol.Name)) + ": " + words(args[0])
	}
	return ""
}

func words(t ast.Term) string {
	switch t {
	case ast.Atom("zero_divisor"):
		return "division by zero"
	case ast.Atom("undefined"):
		return "the result is undefined"
	case ast.Atom("callable"):
		return "a goal or a degree"
	case ast.Atom("integer_size"):
		return fmt.Sprintf("the result would pass the integer size limit of %d bits", arith.MaxIntegerBits)
	case ast.Atom("max_arity"):
		return fmt.Sprintf("the term would pass the arity limit of %d arguments", MaxArity)
	case ast.Atom("atom_length"):
		return fmt.Sprintf("the result would pass the atom length limit of %d bytes", MaxAtomBytes)
	}
	if sentence, ok := t.(ast.Atom); ok && strings.Contains(string(sentence), " ") {
		return string(sentence)
	}
	return strings.ReplaceAll(describe(t), "_", " ")
}

// describe prints a term for a message, cut short if it is long.
func describe(t ast.Term) string {
	if args, ok := ast.Match(t, "/", 2); ok {
		name, isAtom := args[0].(ast.Atom)
		if arity, isInt := args[1].(ast.Int); isAtom && isInt {
			return ast.Symbol{Name: string(name), Arity: int(arity)}.String()
		}
	}
	const longest = 200
	text := []rune(ast.Format(Abridge(t, longest)))
	if len(text) > longest {
		return string(text[:longest]) + "..."
	}
	return string(text)
}

// Abridge keeps that many compounds of t, and puts "..." for the rest. A term with
// shared parts may be too large to print at all.
func Abridge(t ast.Term, compounds int) ast.Term { return prune(t, &compounds) }

func prune(t ast.Term, nodes *int) ast.Term {
	c, ok := t.(*ast.Compound)
	if !ok {
		return t
	}
	*nodes--
	if *nodes < 0 {
		return ast.Atom("...")
	}
	args := make([]ast.Term, len(c.Args))
	for i, arg := range c.Args {
		args[i] = prune(arg, nodes)
	}
	return ast.New(c.Functor, args...)
}
