package repl

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/base/atomicfile"
	"github.com/fuzzpe/fuzzpe/internal/base/spell"
	"github.com/fuzzpe/fuzzpe/internal/ui/report"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/pe"
	"github.com/fuzzpe/fuzzpe/pkg/program"
	"github.com/fuzzpe/fuzzpe/pkg/table"
	"github.com/fuzzpe/fuzzpe/pkg/threshold"
	"github.com/fuzzpe/fuzzpe/pkg/unfold"
)

func (s *session) load(ctx context.Context, argument string) error {
	files := paths(argument)
	if files == nil {
		files = s.current().files
	}
	if len(files) == 0 {
		return errors.New("no file has been loaded yet; :load FILE loads one")
	}
	if err := s.work(ctx, func(ctx context.Context) error { return s.loadFiles(ctx, files) }); err != nil {
		return err
	}
	fmt.Fprintf(s.Out, "loaded %s: %s\n", strings.Join(files, " "), s.current().size())
	return nil
}

func (s *session) loadFiles(ctx context.Context, files []string) error {
	if slices.Contains(files, "-") {
		return errors.New("the prompt reads its own input from standard input, so a program must come from a file")
	}
	p, err := s.Load(ctx, files)
	if err == nil {
		report.Warnings(s.Err, p.Warnings())
		s.push(p, files, ":load "+strings.Join(files, " "))
	}
	return err
}

func (s *session) list(ctx context.Context, argument string) error {
	name := strings.TrimSuffix(argument, ".")
	rules := s.current().checked().Listing()
	printer := s.current().checked().Printer()
	width := len(strconv.Itoa(len(rules)))
	listed := 0
	show := func(number string, clause ast.Clause) {
		text := strings.ReplaceAll(printer.Clause(clause), "\n", "\n"+strings.Repeat(" ", width+2))
		fmt.Fprintf(s.Out, "%*s  %s\n", width, number, text)
		listed++
	}
	return s.work(ctx, func(ctx context.Context) error {
		if name == "" {
			for _, clause := range s.current().checked().Preamble {
				show("", clause)
			}
		}
		for i := 0; i < len(rules) && ctx.Err() == nil; i++ {
			if symbol, _ := ast.SymbolOf(rules[i].Head); name == "" || name == symbol.Name || name == symbol.String() {
				show(strconv.Itoa(i+1), rules[i].Clause)
			}
		}
		if listed == 0 {
			return s.nothingToList(name)
		}
		return ctx.Err()
	})
}

func (s *session) nothingToList(name string) error {
	if name == "" {
		return errors.New("the program is empty; :load FILE loads one")
	}
	var names []string
	for _, symbol := range s.current().defined() {
		names = append(names, symbol.Name)
	}
	return fmt.Errorf("%s has no rules%s", name, spell.Hint(name, names))
}

func (s *session) unfold(ctx context.Context, argument string) error {
	number, err := strconv.Atoi(strings.TrimSuffix(argument, "."))
	if argument != "" && (err != nil || number < 1) {
		return fmt.Errorf("got %q, want a rule number as :list shows it", argument)
	}
	return s.transform(ctx, ":unfold "+argument, func(ctx context.Context, p *program.Program) (*program.Program, error) {
		result, err := unfold.Program(ctx, p, unfold.Options{Rule: number, Limits: s.Limits})
		if err != nil {
			return nil, err
		}
		report.Unfolding(s.Out, result.Steps, false)
		return result.Program, nil
	})
}

// atoms splits an argument at its outermost commas. Errors give name as its file.
func (s *session) atoms(name, argument string) (atoms []string, err error) {
	if argument == "" {
		return nil, nil
	}
	p := s.current().checked()
	rest, _, err := p.ParseTerm(name, argument)
	if err != nil {
		return nil, err
	}
	for pair, more := ast.Match(rest, ",", 2); more; pair, more = ast.Match(rest, ",", 2) {
		atoms = append(atoms, p.Printer().Term(pair[0]))
		rest = pair[1]
	}
	return append(atoms, p.Printer().Term(rest)), nil
}

func (s *session) completeProgram(ctx context.Context, argument string) error {
	atoms, err := s.atoms("atom", argument)
	if err != nil {
		return err
	}
	return s.transform(ctx, ":complete "+strings.Join(atoms, ", "), func(ctx context.Context, p *program.Program) (*program.Program, error) {
		result, err := threshold.Complete(ctx, p, threshold.CompleteOptions{Atoms: atoms, Limits: s.Limits})
		if errors.Is(err, table.ErrGrowth) && atoms == nil {
			return nil, fmt.Errorf("the model looks infinite: %v; name the atoms, as in :complete p(a), p(b)", err)
		}
		if err != nil {
			return nil, err
		}
		report.Warnings(s.Err, result.Warnings)
		fmt.Fprintln(s.Out, report.Completion(result, atoms != nil))
		return result.Program, nil
	})
}

func (s *session) specialize(ctx context.Context, argument string) error {
	entries, err := s.atoms("entry", argument)
	if err != nil {
		return err
	}
	return s.transform(ctx, ":specialize "+strings.Join(entries, ", "), func(ctx context.Context, p *program.Program) (*program.Program, error) {
		result, err := pe.Specialize(ctx, p, pe.Options{Entries: entries, Limits: s.Limits})
		report.Warnings(s.Err, result.Warnings)
		return result.Program, err
	})
}

// transform makes the result of a transformation the current program, unless it is the same.
func (s *session) transform(ctx context.Context, origin string, change func(context.Context, *program.Program) (*program.Program, error)) error {
	return s.work(ctx, func(ctx context.Context) error {
		before := s.current()
		after, err := change(ctx, before.Program)
		switch {
		case err != nil:
			return err
		case after.String() == before.String():
			fmt.Fprintln(s.Out, "the program is unchanged")
		default:
			s.push(after, before.files, strings.TrimSpace(origin))
			fmt.Fprintf(s.Out, "the program now has %s\n", s.current().size())
		}
		return nil
	})
}

func (s *session) undo(context.Context, string) error {
	if len(s.versions) == 1 {
		return errors.New("there is nothing to undo")
	}
	undone := s.current()
	s.versions = slices.Delete(s.versions, len(s.versions)-1, len(s.versions))
	fmt.Fprintf(s.Out, "undid %s; the program has %s\n", undone.origin, s.current().size())
	return nil
}

func (s *session) save(_ context.Context, argument string) error {
	files := paths(argument)
	v := s.current()
	switch {
	case len(files) != 1:
		return errors.New(`usage: :save FILE; put a name that has spaces in "quotes"`)
	case len(v.files) == 0:
		return errors.New("there is no program to save; :load FILE loads one")
	}
	if err := atomicfile.Write(files[0], []byte(report.Saved(v.checked(), files[0]))); err != nil {
		return err
	}
	fmt.Fprintf(s.Out, "saved %s to %s\n", v.size(), files[0])
	report.WrongExtension(s.Err, v.checked(), files[0])
	return nil
}
