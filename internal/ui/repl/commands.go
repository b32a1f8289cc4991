package repl

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/base/chars"
	"github.com/fuzzpe/fuzzpe/internal/base/plaintext"
	"github.com/fuzzpe/fuzzpe/internal/base/spell"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A command is an input of the form ":name argument".
type command struct {
	name string
	// argument is as help shows it, in brackets if it is optional.
	argument string
	summary  string
	run      func(s *session, ctx context.Context, argument string) error
}

func commands() []command {
	return []command{
		{"load", "[FILE...]", "load files as the program, or the same ones again", (*session).load},
		{"list", "[NAME]", "show the program, or one name's rules, with rule numbers", (*session).list},
		{"all", "GOAL", "show all answers at once", func(s *session, ctx context.Context, goal string) error {
			return s.askAll(ctx, s.solver(false), goal)
		}},
		{"trace", "GOAL", "show each answer with its derivation", func(s *session, ctx context.Context, goal string) error {
			return s.ask(ctx, s.solver(true), goal)
		}},
		{"best", "GOAL", "show the greatest answers, by tabulation", func(s *session, ctx context.Context, goal string) error {
			return s.askAll(ctx, s.tabulate, goal)
		}},
		{"narrow", "TERM", "evaluate a term in a functional program", func(s *session, ctx context.Context, term string) error {
			return s.ask(ctx, s.narrower(false, false), term)
		}},
		{"head", "TERM", "the same, until a constructor is at the root", func(s *session, ctx context.Context, term string) error {
			return s.ask(ctx, s.narrower(false, true), term)
		}},
		{"threshold", "[DEGREE]", "keep only answers of at least DEGREE; bot keeps all", (*session).setThreshold},
		{"unfold", "[N]", "unfold rule N, or every rule once", (*session).unfold},
		{"specialize", "ATOM, ...", "specialize the program to these entries", (*session).specialize},
		{"reductant", "ATOM, ...", "show the reductant of each ground atom", (*session).reductant},
		{"complete", "[ATOM, ...]", "add the reductants that the program needs, or those of these atoms", (*session).completeProgram},
		{"tune", "FILE...", "fit the symbolic constants to the tests in files; --continuous allows any number", (*session).tune},
		{"compare", "GOAL", "run a goal in the program as it was loaded, and after each change", (*session).compare},
		{"tree", "[GOAL]", "draw the search for a goal; without one, a finite lattice", (*session).tree},
		{"undo", "", "go back to the program before the last change", (*session).undo},
		{"save", "FILE", "write the program to a file", (*session).save},
		{"help", "", "show this list", (*session).help},
		{"quit", "", "leave, as Ctrl-D does", func(*session, context.Context, string) error { return errQuit }},
	}
}

func (c command) usage() string       { return strings.TrimSpace(":" + c.name + " " + c.argument) }
func (c command) needsArgument() bool { return c.argument != "" && c.argument[0] != '[' }
func (c command) takesFiles() bool    { return strings.Contains(c.argument, "FILE") }
func (c command) takesTerm() bool     { return c.needsArgument() && !c.takesFiles() }

func findCommand(name string) (command, error) {
	// These are the words that Prolog has taught.
	switch name {
	case "halt", "exit", "q":
		name = "quit"
	case "listing":
		name = "list"
	}
	var names []string
	for _, c := range commands() {
		if c.name == name {
			return c, nil
		}
		names = append(names, ":"+c.name)
	}
	return command{}, fmt.Errorf("unknown command :%s%s", name, cmp.Or(spell.Hint(":"+name, names), "; :help lists the commands"))
}

// splitCommand reads an input as a command. The colon may be left out, unless
// the program has a use for the bare word.
func (s *session) splitCommand(input string) (name, argument string, isCommand bool) {
	text, colon := strings.CutPrefix(input, ":")
	name = text[:chars.Span(text, chars.Word)]
	argument = text[len(name):]
	if argument == "." {
		argument = ""
	}
	if colon {
		return name, strings.TrimSpace(argument), name != ""
	}
	_, unknown := findCommand(name)
	isCommand = unknown == nil && (argument == "" || argument[0] == ' ') && !slices.Contains(s.current().defined(), ast.Symbol{Name: name})
	return name, strings.TrimSpace(argument), isCommand
}

func (s *session) help(context.Context, string) error {
	table := plaintext.Table{Gap: 2}
	table.Add("GOAL.", "show the first answer; a goal may take several lines")
	table.Add(";", "show the next answer")
	for _, c := range commands() {
		table.Add(c.usage(), c.summary)
	}
	table.Add("Ctrl-C stops a query. Tab completes names and files, and the arrows recall inputs.")
	_, err := fmt.Fprint(s.Out, table.String())
	return err
}

func (s *session) setThreshold(_ context.Context, degree string) error {
	p := s.current().checked()
	threshold, err := p.ParseThreshold(cmp.Or(degree, s.Threshold))
	if err != nil {
		return err
	}
	if threshold == nil || p.Lattice.IsBottom(*threshold) {
		s.Threshold = ""
		fmt.Fprintln(s.Out, "no threshold")
		return nil
	}
	s.Threshold = p.Printer().Term(p.Lattice.Source(*threshold))
	fmt.Fprintln(s.Out, "threshold", s.Threshold)
	return nil
}
