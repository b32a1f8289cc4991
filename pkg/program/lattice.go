package program

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/base/source"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	checked "github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/load/latticefile"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/parser"
)

func (s Source) hasExtension(extension string) bool {
	return strings.HasSuffix(strings.TrimSuffix(strings.ToLower(s.Name), ".pl"), extension)
}

func (s Source) isLattice() bool { return s.hasExtension(".lat") }

// chooseLattice gives in the lattice of the options, or that of a lattice file
// among the sources.
func (o Options) chooseLattice(sources []Source, in *checked.Input) (err error) {
	files := slices.DeleteFunc(slices.Clone(sources), func(s Source) bool { return !s.isLattice() })
	if o.LatticeFile != nil {
		files = append(files, *o.LatticeFile)
	}
	switch {
	case len(files) > 1 || len(files) == 1 && (o.Lattice != nil || o.LatticeName != ""):
		return &ast.Diagnostic{Message: "a program has one lattice, but another is given beside " + files[0].Name}
	case len(files) == 1:
		return loadLattice(files[0], in)
	case o.Lattice != nil:
		in.Lattice = (*degree.Handle)(o.Lattice).Lattice()
	case o.LatticeName != "":
		in.Lattice, err = namedLattice(o.LatticeName)
	}
	return err
}

func namedLattice(text string) (*degree.Lattice, error) {
	name, place, err := parser.ParseTerm(&ast.File{Name: "lattice", Text: text}, parser.Options{})
	if err != nil {
		return nil, err
	}
	named, err := degree.Named(name)
	if err != nil {
		return nil, checked.Fault(place, err.Error())
	}
	return named, nil
}

func loadLattice(s Source, in *checked.Input) error {
	text, err := source.Decode(s.Name, s.Data)
	if err != nil {
		return err
	}
	file, err := latticefile.Load(text)
	if err != nil {
		return err
	}
	in.Lattice = file.Lattice
	in.Operators = file.Operators
	in.Warnings = file.Warnings
	return nil
}

// obeyLatticeDirective loads the file of a directive such as
// ":- lattice('stars.lat.pl').", and reports whether there is one.
func (o Options) obeyLatticeDirective(in *checked.Input) (found bool, err error) {
	for _, clause := range in.Clauses {
		directive, ok := clause.(*ast.Directive)
		if !ok {
			continue
		}
		args, ok := ast.Match(directive.Goal, "lattice", 1)
		if !ok {
			continue
		}
		path, _ := args[0].(ast.Atom)
		if !strings.ContainsAny(string(path), "./") {
			return false, nil
		}
		place := directive.Arg(0).Arg(0)
		if o.Open == nil {
			return true, checked.Fault(place, "a program cannot name a lattice file here; give the file beside the program")
		}
		file, err := o.Open(string(path), directive.Pos.File.Name)
		if err != nil {
			return true, checked.Fault(place, fmt.Sprint(err))
		}
		return true, loadLattice(file, in)
	}
	return false, nil
}
