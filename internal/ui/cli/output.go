package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/base/atomicfile"
	"github.com/fuzzpe/fuzzpe/internal/bridge"
	"github.com/fuzzpe/fuzzpe/internal/ui/report"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/program"
	"github.com/urfave/cli/v2"
)

// outputPath returns the file of -o, or "" for standard output.
func outputPath(flags *cli.Context) string {
	if path := flags.String("output"); path != "-" {
		return path
	}
	return ""
}

func intoFile(path string, app *cli.App, run func(io.Writer) error) error {
	file, err := atomicfile.Create(path)
	if err != nil {
		return err
	}
	defer file.Discard()
	err = run(file)
	switch statusOf(err) {
	case statusDone, statusFault:
		if commitErr := file.Commit(); commitErr != nil {
			return commitErr
		}
	case statusLimit:
		if isWorkbookName(path) {
			fmt.Fprintf(app.ErrWriter, "fuzzpe: %s is left as it was\n", path)
			break
		}
		fmt.Fprintf(app.ErrWriter, "fuzzpe: %s is left as it was; what was found so far goes to standard output\n", path)
		if copyErr := file.CopyTo(app.Writer); copyErr != nil {
			return errors.Join(err, copyErr)
		}
	}
	return err
}

// protectInput refuses to read a file that the output would replace. Only a
// program may take the place of the one that it was made from.
func (s *session) protectInput(path string) error {
	output, err := os.Stat(outputPath(s.flags))
	if err != nil || !output.Mode().IsRegular() || s.printsProgram() && (path == "-" || path == s.flags.Args().First()) {
		return nil
	}
	if input, err := s.stat(path); err != nil || !os.SameFile(input, output) {
		return nil
	}
	refusal := fmt.Errorf("-o %s would overwrite a file that %s reads; give the output another name", outputPath(s.flags), s.flags.Command.Name)
	s.refusal.Store(&refusal)
	return refusal
}

func (s *session) stat(path string) (fs.FileInfo, error) {
	if stdin, isFile := s.flags.App.Reader.(*os.File); path == "-" && isFile {
		return stdin.Stat()
	}
	return os.Stat(path)
}

func (s *session) printsProgram() bool {
	return slices.Contains([]string{"specialize", "unfold", "complete", "tune", "fmt"}, s.flags.Command.Name) && !s.flags.Bool("json") && !s.flags.Bool("diff")
}

// warnOfFormat speaks up if the output's name promises a format that its flag would give.
func (s *session) warnOfFormat() {
	path := outputPath(s.flags)
	format := strings.ToLower(strings.TrimPrefix(filepath.Ext(path), "."))
	if markup := map[string]string{"tex": "latex", "md": "markdown"}[format]; markup != "" && s.flags.Command.Name == "compare" && !s.flags.IsSet("format") {
		s.warn([]*ast.Diagnostic{{Message: fmt.Sprintf("%s will not hold %s: add --format %s", path, strings.ToUpper(markup), markup)}})
	}
	if format != "csv" && format != "json" || s.flags.Bool(format) || s.flags.String("format") == format {
		return
	}
	// A picture takes its format from the name.
	if _, err := findFlag(s.flags.Command, "", format); err == nil && (s.flags.Command.Name != "tree" || s.flags.IsSet("format")) {
		s.warn([]*ast.Diagnostic{{Message: fmt.Sprintf("%s will not hold %s: add --%s", path, strings.ToUpper(format), format)}})
	}
}

// printProgram prints a transformed program.
func (s *session) printProgram(p *program.Program) {
	path := outputPath(s.flags)
	fmt.Fprint(s.out, report.Saved(bridge.Open(p), cmp.Or(path, redirectedTo(s.flags.App.Writer))))
	if filepath.Ext(path) != "" {
		report.WrongExtension(s.notes, bridge.Open(p), path)
	}
}

// redirectedTo returns the file that the shell has opened as w, or "" if there is
// none or the system does not tell.
func redirectedTo(w io.Writer) string {
	file, isFile := w.(*os.File)
	if !isFile {
		return ""
	}
	opened, err := file.Stat()
	if err != nil || !opened.Mode().IsRegular() {
		return ""
	}
	path, _ := os.Readlink(fmt.Sprint("/proc/self/fd/", file.Fd()))
	if named, err := os.Stat(path); err != nil || !os.SameFile(opened, named) {
		return ""
	}
	return path
}
