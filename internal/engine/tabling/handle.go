package tabling

import (
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A Handle hides a result behind the exported type of package table, from which
// a front end converts it back to show proofs and forests.
type Handle struct {
	program   *program.Program
	result    *Result
	undefined []*ast.Diagnostic
}

// NewHandle returns a handle on a result of p. Undefined has the warnings about its goal.
func NewHandle(p *program.Program, result *Result, undefined []*ast.Diagnostic) *Handle {
	return &Handle{p, result, undefined}
}

// Program returns the program that was tabulated.
func (h *Handle) Program() *program.Program { return h.program }

// Result returns what h hides.
func (h *Handle) Result() *Result { return h.result }

// Undefined returns a warning for each predicate of the goal that has no rules.
func (h *Handle) Undefined() []*ast.Diagnostic { return h.undefined }
