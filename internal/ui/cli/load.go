package cli

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/base/budget"
	"github.com/fuzzpe/fuzzpe/internal/base/dialect"
	"github.com/fuzzpe/fuzzpe/internal/base/source"
	"github.com/fuzzpe/fuzzpe/internal/ui/report"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/program"
	"github.com/urfave/cli/v2"
)

func loadFlags() []cli.Flag {
	return append([]cli.Flag{
		dialectFlag(),
		&cli.StringFlag{Name: "lattice", Usage: "take degrees from the lattice `NAME|FILE`, as the directive does", TakesFile: true},
		&cli.StringSliceFlag{Name: "sim", Usage: "read similarity equations from `FILE`", TakesFile: true},
		setFlag(),
	}, tableFlags()...)
}

func dialectFlag() cli.Flag {
	return &cli.StringFlag{Name: "dialect", Usage: "read the program as the tool `NAME` does: " + strings.Join(dialect.Names(), ", "), DefaultText: "by its extension"}
}

// load loads the command's files as one program.
func (s *session) load() (*program.Program, error) { return s.loadFiles(s.flags.Args().Slice()...) }

// loadFiles loads files as one program, with what the flags add to it, and
// prints its warnings.
func (s *session) loadFiles(paths ...string) (*program.Program, error) {
	if len(paths) == 0 {
		return nil, fmt.Errorf("%s needs a program file, or - for standard input", s.flags.Command.Name)
	}
	p, err := s.loadQuietly(paths)
	if err == nil {
		s.warn(p.Warnings())
	}
	return p, err
}

func (s *session) loadQuietly(paths []string) (*program.Program, error) {
	sources, err := s.readAll(paths)
	if err != nil {
		return nil, err
	}
	options, err := s.loadOptions()
	if err != nil {
		return nil, err
	}
	return interruptible(s, func() (*program.Program, error) { return program.Load(sources, options) })
}

// loadOptions reads what the flags add to a program.
func (s *session) loadOptions() (options program.Options, err error) {
	options.Dialect = s.flags.String("dialect")
	options.Open = func(path, from string) (program.Source, error) {
		if !filepath.IsAbs(path) {
			path = filepath.Join(filepath.Dir(from), path)
		}
		return s.read(path)
	}
	if lattice := s.flags.String("lattice"); namesFile(lattice) {
		file, err := s.read(lattice)
		if err != nil {
			return options, err
		}
		options.LatticeFile = &file
	} else {
		options.LatticeName = lattice
	}
	options.Values, err = s.readValues()
	if err != nil {
		return options, err
	}
	if err := s.readTables(&options); err != nil {
		return options, err
	}
	options.Similarity, err = s.readAll(s.flags.StringSlice("sim"))
	return options, err
}

func setFlag() cli.Flag {
	return &cli.StringSliceFlag{Name: "set", Usage: "give a symbolic constant its value, as `SYMBOL=VALUE`: '#w=0.5' or '#&c=&prod'; repeatable"}
}

// readValues reads --set.
func (s *session) readValues() (map[string]string, error) {
	values := map[string]string{}
	for _, assignment := range s.flags.StringSlice("set") {
		symbol, value, ok := strings.Cut(assignment, "=")
		if !ok {
			return nil, fmt.Errorf("--set: got %q, want a symbol and its value, as in --set '#w=0.5'", assignment)
		}
		values[symbol] = value
	}
	return values, nil
}

// namesFile reports whether the value of --lattice is a file rather than a name.
func namesFile(lattice string) bool {
	if lattice == "unit" || lattice == "bool" || lattice == "interval" {
		return false
	}
	_, err := os.Stat(lattice)
	return err == nil || lattice == "-" || strings.ContainsAny(lattice, `./\`) && !strings.Contains(lattice, "([")
}

func (s *session) readAll(paths []string) ([]program.Source, error) {
	sources := make([]program.Source, len(paths))
	for i, path := range paths {
		var err error
		sources[i], err = s.read(path)
		if err != nil {
			return nil, err
		}
	}
	return sources, nil
}

// read reads a file, or standard input for "-".
func (s *session) read(path string) (program.Source, error) {
	if path == "-" && s.stdin != nil {
		return program.Source{Name: "stdin", Data: s.stdin}, nil
	}
	if err := s.protectInput(path); err != nil {
		return program.Source{}, err
	}
	data, err := interruptible(s, func() ([]byte, error) {
		if path == "-" {
			return source.ReadAll("stdin", s.flags.App.Reader)
		}
		return source.ReadFile(path)
	})
	if path == "-" {
		path, s.stdin = "stdin", data
	}
	return program.Source{Name: path, Data: data}, err
}

// interruptible waits for work that cannot be cancelled only as long as the session lasts.
func interruptible[Result any](s *session, work func() (Result, error)) (Result, error) {
	return budget.Await(s.ctx, work)
}

func (s *session) warn(warnings []*ast.Diagnostic) { report.Warnings(s.notes, warnings) }
