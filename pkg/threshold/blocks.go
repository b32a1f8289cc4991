package threshold

import (
	"slices"

	checked "github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/transform/reductant"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// blocks is a program whose reductants stand before the rules of their
// predicates, under a comment that counts them.
type blocks struct {
	source *checked.Program
	// own are the other rules.
	own      []*checked.Rule
	symbols  []ast.Symbol
	bySymbol map[ast.Symbol]*block
}

// A block has the reductants of one predicate. New ones go before those of an
// earlier completion, and are filed by their number of variables, so that an
// atom's first answer comes from the newest and most specific.
type block struct {
	earlier []*checked.Rule
	added   [][]*checked.Rule
	texts   map[string]bool
}

func readBlocks(p *checked.Program) *blocks {
	b := &blocks{source: p, bySymbol: map[ast.Symbol]*block{}}
	remaining := map[ast.Symbol]int{}
	for _, pred := range p.Predicates {
		remaining[pred.Symbol] = reductant.Announced(pred)
	}
	for _, rule := range p.Rules {
		symbol, _ := ast.SymbolOf(rule.Head)
		if remaining[symbol] <= 0 || rule.Hidden {
			b.own = append(b.own, rule)
			continue
		}
		remaining[symbol]--
		block := b.of(symbol)
		block.earlier, block.texts[p.Printer().Clause(rule.Source)] = append(block.earlier, rule), true
	}
	return b
}

func (b *blocks) of(symbol ast.Symbol) *block {
	if b.bySymbol[symbol] == nil {
		b.bySymbol[symbol] = &block{texts: map[string]bool{}}
		b.symbols = append(b.symbols, symbol)
	}
	return b.bySymbol[symbol]
}

// add adds the reductant of an atom with that many variables, and reports whether it is new.
func (b *blocks) add(rule *checked.Rule, vars int) bool {
	symbol, _ := ast.SymbolOf(rule.Head)
	block := b.of(symbol)
	text := b.source.Printer().Clause(rule.Source)
	if block.texts[text] {
		return false
	}
	for len(block.added) <= vars {
		block.added = append(block.added, nil)
	}
	block.added[vars] = append(block.added[vars], rule)
	block.texts[text] = true
	return true
}

func (b *block) rules() []*checked.Rule {
	rules := append(slices.Concat(b.added...), b.earlier...)
	for i, rule := range rules {
		commented := *rule
		commented.Comment = ""
		rules[i] = &commented
	}
	rules[0].Comment = reductant.Heading(len(rules))
	return rules
}

func (b *blocks) program() *checked.Program {
	var rules []*checked.Rule
	placed := map[*block]bool{nil: true}
	place := func(symbol ast.Symbol) {
		if block := b.bySymbol[symbol]; !placed[block] {
			placed[block] = true
			rules = append(rules, block.rules()...)
		}
	}
	for _, rule := range b.own {
		// Hidden rules are given again after the printed ones.
		if rule.Hidden && len(placed) <= len(b.symbols) {
			for _, symbol := range b.symbols {
				place(symbol)
			}
		}
		symbol, _ := ast.SymbolOf(rule.Head)
		place(symbol)
		rules = append(rules, rule)
	}
	for _, symbol := range b.symbols {
		place(symbol)
	}
	return b.source.WithRules(rules)
}
