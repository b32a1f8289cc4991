// Package pe specializes a program to the calls that it will get, by partial
// evaluation. What depends only on the known arguments is computed once, and the
// residual program does the rest.
//
// For every instance of an entry, alone or in a conjunction, the residual gives
// the same answers above bottom, in the same order and number, and none by a
// longer derivation. Where the original ends, so does the residual; where it
// raises no error, neither does the residual. This holds for any facts added
// later to a dynamic predicate.
package pe

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/bridge"
	checked "github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/symbolic"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/limit"
	"github.com/fuzzpe/fuzzpe/pkg/pe/internal/global"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

// Options say what to specialize to. Only Entries must be given.
type Options struct {
	// Entries are atoms in source syntax, with variables for what is not yet
	// known. Each keeps its name and arity.
	Entries []string
	// Threshold, a degree in source syntax, gives up the answers that are not at
	// least it, and with them the rules that lead to no other.
	Threshold string
	// Depth, if above 0, asks for the plain resultants of each entry after that
	// many steps, in place of the whole technique.
	Depth int
	// Explain writes the notes into the program, as comments.
	Explain bool
	// Limits.Steps lowers the work that is done before generalizing, which is no
	// error. Reaching Limits.Memory is one.
	Limits limit.Limits
}

// A Result is a residual program. It records its entries, in comments at its top,
// so that a goal which is an instance of none gets a warning.
type Result struct {
	Program *program.Program
	// Notes say what each new predicate stands for, and why others stayed.
	Notes []Note
	// Warnings tell of an entry that can have no answer, or that the program, being a
	// residual itself, was not specialized for. If the specializer meets a fault of its
	// own, a warning says so, and Program is the original.
	Warnings []*ast.Diagnostic
}

// A Note is a sentence or two about a predicate of the residual.
type Note struct {
	Predicate ast.Symbol
	Text      string
}

// Specialize returns p specialized to the entries. It always ends, since it bounds
// its own work and generalizes when that runs out, and the same input gives the
// same program. An error is about the options, or is that of ctx or of the
// memory limit.
func Specialize(ctx context.Context, p *program.Program, options Options) (Result, error) {
	return specialize(ctx, p, options, false)
}

// specialize can verify the code after each pass, as the tests ask.
func specialize(ctx context.Context, p *program.Program, options Options, verify bool) (Result, error) {
	original := bridge.Open(p)
	settings, err := check(original, options)
	if err != nil {
		return Result{}, err
	}
	settings.Verify = verify
	var warnings []*ast.Diagnostic
	for _, atom := range settings.Entries {
		warnings = append(warnings, original.Uncovered(&checked.Goal{Term: atom}, nil)...)
		// A goal may be passed in as data, and call the library.
		original = original.WithLibrary(&checked.Goal{Term: atom})
	}
	made, err := recovering(func() (global.Result, error) { return global.Specialize(ctx, original, settings) })
	if errors.Is(err, errInternal) && !verify {
		// The program is a correct residual of itself.
		return Result{Program: p, Warnings: append(warnings, &ast.Diagnostic{Message: "the program is left as it is: " + err.Error()})}, nil
	}
	if err != nil {
		return Result{}, err
	}
	notes := make([]Note, len(made.Notes))
	for i, note := range made.Notes {
		notes[i] = Note(note)
	}
	if options.Explain {
		comment(made.Rules, notes)
	}
	for _, entry := range made.Empty {
		warnings = append(warnings, withoutAnswers(original, entry, options.Threshold))
	}
	return Result{bridge.Seal(original.WithRules(made.Rules).WithEntries(settings.Entries)), notes, warnings}, nil
}

var errInternal = errors.New("this is a fault in fuzzpe; please report it, with the program and its entries")

// recovering returns the outcome of work, and a panic as an [errInternal].
func recovering(work func() (global.Result, error)) (made global.Result, err error) {
	defer func() {
		if fault := recover(); fault != nil {
			err = fmt.Errorf("specializing failed (%v): %w", fault, errInternal)
		}
	}()
	return work()
}

func check(p *checked.Program, options Options) (settings global.Options, err error) {
	switch {
	case len(options.Entries) == 0:
		return settings, errors.New("no entry to specialize to: give an atom such as p(a, X)")
	case options.Depth < 0:
		return settings, fmt.Errorf("got the depth %d, want a number of steps", options.Depth)
	}
	for _, text := range options.Entries {
		atom, err := readEntry(p, text)
		if err != nil {
			return settings, err
		}
		settings.Entries = append(settings.Entries, atom)
	}
	settings.Depth, settings.Limits = options.Depth, options.Limits
	settings.Threshold, err = p.ParseThreshold(options.Threshold)
	return settings, err
}

func readEntry(p *checked.Program, text string) (ast.Term, error) {
	query, err := p.ParseEntry("entry", text)
	if err != nil {
		return nil, err
	}
	for symbol := range symbolic.InTerm(query.Term) {
		return nil, checked.Fault(query.Place, symbolic.NoValue(symbol).Error())
	}
	goal, isGoal := query.Formula.(*checked.Goal)
	if !isGoal || goal.Late {
		return nil, checked.Fault(query.Place, "an entry is one atom, such as p(a, X); to specialize a formula, make it the body of a rule")
	}
	symbol, _ := ast.SymbolOf(goal.Term)
	if _, isBuiltin := p.Builtin(symbol); isBuiltin {
		return nil, checked.Fault(query.Place, fmt.Sprintf("%v is built in; an entry calls a predicate of the program", symbol))
	}
	if undefined := p.Undefined(goal); len(undefined) > 0 {
		return nil, undefined[0]
	}
	return goal.Term, nil
}

// comment puts the notes on each predicate above its first rule.
func comment(rules []*checked.Rule, notes []Note) {
	texts := map[ast.Symbol][]string{}
	for _, note := range notes {
		texts[note.Predicate] = append(texts[note.Predicate], note.Text)
	}
	for i, rule := range rules {
		if symbol, _ := ast.SymbolOf(rule.Head); texts[symbol] != nil {
			commented := *rule
			commented.Comment = strings.Join(texts[symbol], "\n")
			rules[i] = &commented
			delete(texts, symbol)
		}
	}
}
