package compile

import (
	"errors"
	"path/filepath"
	"strings"

	checked "github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/transform/gocode"
	"github.com/fuzzpe/fuzzpe/internal/transform/modes"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

// embedded returns the code that runs a residual in the engine.
func (j *job) embedded(residual *checked.Program, loaded program.Options, refusal *modes.Refusal) ([]byte, error) {
	if loaded.Lattice != nil {
		return nil, errors.New("a lattice that a Go program defines cannot be written into a generated file")
	}
	embedding := gocode.Embedding{
		Program:     gocode.Text{Name: "residual" + residual.Dialect.Extension(), Content: withGivenFacts(residual)},
		Dialect:     residual.Dialect.String(),
		LatticeName: loaded.LatticeName,
		Values:      loaded.Values,
		Reason:      refusal.Error(),
		Dynamic:     modes.DynamicTables(j.request.Program, j.dynamic),
	}
	if file := residual.Lattice.File; file != nil {
		embedding.LatticeFile = &gocode.Text{Name: filepath.Base(file.Name), Content: file.Text}
	}
	for _, source := range loaded.Similarity {
		embedding.Similarity = append(embedding.Similarity, gocode.Text{Name: filepath.Base(source.Name), Content: string(source.Data)})
	}
	return gocode.Embedded(j.request, embedding)
}

// withGivenFacts returns the text of p, followed by the facts that it got from tables.
func withGivenFacts(p *checked.Program) string {
	var text strings.Builder
	text.WriteString(p.String())
	printer := p.Printer()
	for _, pred := range p.Predicates {
		if !pred.Dynamic {
			continue
		}
		indicator := ast.New("/", ast.Atom(pred.Symbol.Name), ast.Int(pred.Symbol.Arity))
		if directive := printer.Clause(&ast.Directive{Goal: ast.New("dynamic", indicator)}); !strings.Contains(text.String(), directive) {
			text.WriteString(directive + "\n")
		}
		for _, rule := range pred.Rules {
			if rule.Hidden {
				text.WriteString(printer.Clause(rule.Source) + "\n")
			}
		}
	}
	return text.String()
}
