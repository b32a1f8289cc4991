package report

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"

	checked "github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/parser"
)

// Saved returns the text of p for a file at path, or for standard output if that is empty.
func Saved(p *checked.Program, path string) string {
	for _, clause := range p.Preamble {
		if directive, ok := clause.(*ast.Directive); ok && directive.Pos.File != nil {
			if _, isLattice := ast.Match(directive.Goal, "lattice", 1); isLattice {
				return Moved(p.String(), directive.Pos.File.Name, path)
			}
		}
	}
	return p.String()
}

// Moved returns the printed text of a program that was read at from, for a file at
// to. A lattice file is named relative to its program, so that name has to change.
func Moved(text, from, to string) string {
	if info, err := os.Stat(to); to == "" || err == nil && !info.Mode().IsRegular() || absolute(filepath.Dir(from)) == absolute(filepath.Dir(to)) {
		return text
	}
	at := regexp.MustCompile(`(?m)^:-\s*lattice\(\s*('(?:[^'\\\n]|\\.|'')*')\s*\)`).FindStringSubmatchIndex(text)
	if at == nil {
		return text
	}
	written, _, _ := parser.ParseTerm(&ast.File{Text: text[at[2]:at[3]]}, parser.Options{})
	name, _ := written.(ast.Atom)
	if !strings.ContainsAny(string(name), "./") || filepath.IsAbs(string(name)) {
		return text
	}
	moved := relative(filepath.Join(filepath.Dir(from), string(name)), filepath.Dir(to))
	if !strings.ContainsAny(moved, "./") {
		moved = "./" + moved
	}
	return text[:at[2]] + ast.Format(ast.Atom(moved)) + text[at[3]:]
}

// relative returns a path as it is seen from a folder.
func relative(path, folder string) string {
	path = absolute(path)
	if shorter, err := filepath.Rel(absolute(folder), path); err == nil {
		path = shorter
	}
	return filepath.ToSlash(path)
}

// absolute starts a path from the working folder as the system knows it, which is
// where ".." leads even if the shell came there by a symbolic link.
func absolute(path string) string {
	folder, err := os.Getwd()
	if err == nil {
		folder, err = filepath.EvalSymlinks(folder)
	}
	if err != nil || filepath.IsAbs(path) {
		return filepath.Clean(path)
	}
	return filepath.Join(folder, path)
}
