package repl

import (
	"strings"
	"sync"

	"github.com/fuzzpe/fuzzpe/internal/base/plaintext"
	"github.com/fuzzpe/fuzzpe/internal/bridge"
	checked "github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/eval"
	"github.com/fuzzpe/fuzzpe/pkg/narrow"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

// A version is the program at one point of a session, with what has been
// worked out about it.
type version struct {
	*program.Program
	// files are those that it came from, and origin the command that made it.
	files  []string
	origin string

	evaluator func() *eval.Engine
	narrower  func() (*narrow.Engine, error)
	words     func() []string
}

func (s *session) current() *version { return s.versions[len(s.versions)-1] }

func (s *session) push(p *program.Program, files []string, origin string) {
	v := &version{
		Program: p, files: files, origin: origin,
		evaluator: sync.OnceValue(func() *eval.Engine { return eval.New(p) }),
		narrower:  sync.OnceValues(func() (*narrow.Engine, error) { return narrow.New(p) }),
	}
	v.words = sync.OnceValue(v.vocabulary)
	s.versions = append(s.versions, v)
}

func (v *version) checked() *checked.Program { return bridge.Open(v.Program) }

func (v *version) comesFrom(command string) bool { return strings.HasPrefix(v.origin, command) }

// defined returns the program's predicates or functions.
func (v *version) defined() (symbols []ast.Symbol) {
	for _, pred := range v.checked().Predicates {
		symbols = append(symbols, pred.Symbol)
	}
	for _, r := range v.checked().Rewrites {
		symbol, _ := ast.SymbolOf(r.Left)
		symbols = append(symbols, symbol)
	}
	return symbols
}

func (v *version) size() string { return plaintext.Count(len(v.checked().Listing()), "rule") }
