// Package compile turns a program into Go source. It specializes the program to
// its entries, infers modes, types and determinism from their inputs, and writes
// one file with two functions for each entry: one that yields the answers that
// package eval finds, in the same order, and one that returns their supremum.
//
// The code is native, and imports the standard library alone, wherever each
// variable has one place that binds it to a ground term. Otherwise the same
// functions run the specialized program in package eval.
package compile

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"go/token"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/bridge"
	checked "github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/transform/gocode"
	"github.com/fuzzpe/fuzzpe/internal/transform/modes"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/limit"
	"github.com/fuzzpe/fuzzpe/pkg/pe"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

// Options say what to compile. Only Entries must be given.
type Options struct {
	Entries []Entry
	// In names the variables of the entries that the caller gives, and Out gives
	// types to results. Each is "Name:type", where the type is float, int, atom,
	// term or []T. A result is a term unless Out says otherwise.
	In, Out []string
	// Dynamic gives the types of the arguments of dynamic predicates, as in
	// "near(atom, float)". For any other they are inferred.
	Dynamic []string
	// Package is the name of the Go package, by default that of the first
	// function in lower case. The package main gets a command that reads JSON.
	Package string
	// Native makes it an error if the code would need the engine.
	Native bool
	// Origin says how the file was made, for its header.
	Origin string
	// Limits hold for the specializer, and for each call of a generated function.
	Limits limit.Limits
	// Loaded are the options that the program was loaded with. A file that
	// needs the engine loads it with them too.
	Loaded program.Options
}

// An Entry is an atom to compile.
type Entry struct {
	// Goal is in source syntax. Its variables are inputs, results or, if they start with "_", ignored.
	Goal string
	// Name is that of the Go function, by default the predicate's, with
	// "Goal" after it if the file needs that name for something else.
	Name string
}

// A File is a generated file.
type File struct {
	// Source is formatted as gofmt does. The same input gives the same bytes.
	Source []byte
	// NeedsEngine is nil for native code. Otherwise it says which goal has none, and why.
	NeedsEngine *ast.Diagnostic
	// Warnings tell of an entry without answers, and of inputs that seem to be wrong.
	Warnings []*ast.Diagnostic
}

// Go returns the Go code for the entries of p. An error is about the options, or
// is that of ctx or of the memory limit.
func Go(ctx context.Context, p *program.Program, options Options) (*File, error) {
	original := bridge.Open(p)
	job, err := newJob(original, options)
	if err != nil {
		return nil, err
	}
	goals := make([]string, len(options.Entries))
	for i, entry := range options.Entries {
		goals[i] = entry.Goal
	}
	specialized, err := pe.Specialize(ctx, p, pe.Options{Entries: goals, Limits: options.Limits})
	if err != nil {
		return nil, err
	}
	file, err := job.file(ctx, bridge.Open(specialized.Program), options)
	if err != nil {
		return nil, err
	}
	file.Warnings = slices.Concat(job.warnings, file.Warnings, specialized.Warnings)
	return file, nil
}

// file returns native code for the residual or else for the original, and failing
// that code for the engine. Specializing may build a term before its parts are
// bound, where the original did not.
func (j *job) file(ctx context.Context, residual *checked.Program, options Options) (*File, error) {
	var refusal *modes.Refusal
	for _, candidate := range []*checked.Program{residual, j.request.Program} {
		if file, err := j.native(ctx, candidate); !errors.As(err, &refusal) {
			return file, err
		}
	}
	if options.Native {
		return nil, checked.Fault(refusal.Place, "there is no native code for this program: "+refusal.Error())
	}
	source, err := j.embedded(residual, options.Loaded, refusal)
	return &File{Source: source, NeedsEngine: checked.Fault(refusal.Place, "the generated code embeds the engine: "+refusal.Error())}, err
}

// A job is the options, checked against a program.
type job struct {
	request  gocode.Request
	dynamic  map[ast.Symbol][]modes.Type
	warnings []*ast.Diagnostic
}

func newJob(p *checked.Program, options Options) (*job, error) {
	functions, err := readEntries(p, options)
	if err != nil {
		return nil, err
	}
	name := cmp.Or(options.Package, defaultPackage(functions[0].Name))
	if !token.IsIdentifier(name) || name == "_" {
		return nil, fmt.Errorf("got the package name %q, want a Go identifier", name)
	}
	warnings := avoidTakenNames(p, options.Entries, functions)
	dynamic, err := readDynamic(p, options.Dynamic)
	request := gocode.Request{Program: p, Package: name, Origin: options.Origin, Functions: functions, Limits: options.Limits}
	return &job{request, dynamic, warnings}, err
}

// native returns the native code for p, or a *modes.Refusal.
func (j *job) native(ctx context.Context, p *checked.Program) (*File, error) {
	var entries []modes.Entry
	for _, function := range j.request.Functions {
		p = p.WithLinguisticTerms(function.Goal)
		query, err := p.NewQuery(function.Goal, ast.Place{})
		if err != nil {
			return nil, err
		}
		// A dialect's goal may be spelt otherwise in the core language.
		goal, isAtom := query.Formula.(*checked.Goal)
		if !isAtom {
			return nil, &modes.Refusal{Goal: p.Show(function.Goal), Reason: "stands for several goals"}
		}
		entry := modes.Entry{Goal: goal.Term, Inputs: map[int]*modes.Expr{}}
		for _, input := range function.Inputs {
			entry.Inputs[input.Var.ID] = input.Value
		}
		for _, result := range function.Results {
			entry.Results = append(entry.Results, result.Var)
		}
		entries = append(entries, entry)
		p = p.WithLibrary(goal)
	}
	moded, err := modes.Analyze(ctx, p, entries, j.dynamic)
	if err != nil {
		return nil, err
	}
	source, err := gocode.Native(j.request, moded)
	return &File{Source: source, Warnings: moded.Warnings()}, err
}
