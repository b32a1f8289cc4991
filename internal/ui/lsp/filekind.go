package lsp

import (
	"path/filepath"
	"strings"

	"github.com/fuzzpe/fuzzpe/pkg/program"
)

// A fileKind is what a file holds, as far as its name tells.
type fileKind uint8

const (
	programFile fileKind = iota
	latticeFile
	similarityFile
	testFile
)

func kindOf(path string) fileKind {
	name := strings.ToLower(path)
	inner := filepath.Ext(strings.TrimSuffix(name, filepath.Ext(name)))
	switch outer := filepath.Ext(strings.TrimSuffix(name, ".pl")); {
	case outer == ".lat":
		return latticeFile
	case outer == ".sim":
		return similarityFile
	case inner == ".test" || inner == ".tests":
		return testFile
	}
	return programFile
}

// options returns those with which a file is loaded. It may be the very lattice
// or equations that the flags give to programs.
func (k fileKind) options(flags program.Options) program.Options {
	switch k {
	case latticeFile:
		return program.Options{}
	case similarityFile:
		flags.Similarity = nil
	}
	return flags
}

// needsProgram reports whether only the syntax of a file can be judged by itself.
// The rest depends on a program, or on its lattice.
func (k fileKind) needsProgram(flags program.Options) bool {
	return k == testFile || k == similarityFile && flags.LatticeFile == nil && flags.LatticeName == ""
}
