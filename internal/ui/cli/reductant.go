package cli

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"github.com/fuzzpe/fuzzpe/internal/bridge"
	"github.com/fuzzpe/fuzzpe/internal/ui/report"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/program"
	"github.com/fuzzpe/fuzzpe/pkg/threshold"
	"github.com/urfave/cli/v2"
)

func reductantCommand() *cli.Command {
	return &cli.Command{
		Name:      "reductant",
		Usage:     "join all that the rules give a ground atom into one rule",
		ArgsUsage: "FILE...",
		Description: `Prints the PE-reductant: the supremum of the leaves of the atom's unfolding
tree, from which branches that cannot pass a degree already found are pruned.
With --depth 1 --no-pruning it is the classical reductant.

Example:
  fuzzpe reductant examples/access.fpl --atom 'may(ana, budget)' --order facts-first`,
		Flags: withCommonFlags(append(reductantFlags(),
			&cli.StringSliceFlag{Name: "atom", Usage: "build the reductant of the `GROUND` atom; repeatable"})...),
		Action: action(runReductant),
	}
}

// reductantFlags are the flags that [session.reductantOptions] reads.
func reductantFlags() []cli.Flag {
	return []cli.Flag{
		countFlag("depth", "take at most `N` steps on a branch (default: until an atom embeds its caller)"),
		&cli.StringFlag{Name: "strategy", Usage: "unfold the tree `depth|breadth` first", DefaultText: "depth"},
		&cli.StringFlag{Name: "order", Usage: "try rules in the order `text|facts-first`", DefaultText: "text"},
		switchFlag("no-pruning", "keep the branches that cannot raise the supremum"),
		countFlag("max-nodes", fmt.Sprintf("stop unfolding at `N` nodes (default: %d)", threshold.DefaultMaxNodes)),
	}
}

func (s *session) reductantOptions() (threshold.ReductantOptions, error) {
	depth, depthErr := s.positive("depth")
	nodes, nodesErr := s.positive("max-nodes")
	breadth, strategyErr := s.either("strategy", "depth", "breadth")
	factsFirst, orderErr := s.either("order", "text", "facts-first")
	return threshold.ReductantOptions{
		Depth: depth, BreadthFirst: breadth, FactsFirst: factsFirst, NoPruning: s.flags.Bool("no-pruning"), MaxNodes: nodes, Limits: s.limits,
	}, errors.Join(depthErr, nodesErr, strategyErr, orderErr)
}

// either reads a flag that has one of two values, and reports whether it is the other one.
func (s *session) either(name, usual, other string) (bool, error) {
	value := s.flags.String(name)
	if s.flags.IsSet(name) && value != usual && value != other {
		return false, badValue(s.flags, name, usual+" or "+other)
	}
	return value == other, nil
}

type reductantDocument struct {
	Rule       string            `json:"rule"`
	Thresholds []json.RawMessage `json:"thresholds"`
	Leaves     []string          `json:"leaves"`
	Nodes      int               `json:"nodes"`
	Capped     bool              `json:"capped"`
}

func runReductant(s *session) error {
	atoms := s.flags.StringSlice("atom")
	if len(atoms) == 0 {
		return errors.New("reductant needs --atom, as in --atom 'p(a)'")
	}
	options, err := s.reductantOptions()
	if err != nil {
		return err
	}
	p, err := s.load()
	if err != nil {
		return err
	}
	reductants := make([]*threshold.Reductant, len(atoms))
	for i, atom := range atoms {
		r, err := threshold.Reduce(s.ctx, p, atom, options)
		if err != nil {
			return err
		}
		s.warn(r.Warnings)
		if r.Capped {
			s.warn([]*ast.Diagnostic{{Message: "the tree reached its size limit, so more leaves are open; raise --max-nodes"}})
		}
		reductants[i] = r
	}
	if s.flags.Bool("json") {
		return writeReductantsJSON(s.out, p, reductants)
	}
	// The directives and equations come once, with the first rule.
	fmt.Fprintf(s.out, "%% %s\n%v", report.TreeSize(reductants[0]), reductants[0].Program)
	for _, r := range reductants[1:] {
		fmt.Fprintf(s.out, "\n%% %s\n%s\n", report.TreeSize(r), r.Rule)
	}
	return nil
}

// writeReductantsJSON prints the document of one reductant, or a list of those.
func writeReductantsJSON(w io.Writer, p *program.Program, reductants []*threshold.Reductant) error {
	documents := make([]reductantDocument, len(reductants))
	for i, r := range reductants {
		document := reductantDocument{Rule: r.Rule, Leaves: []string{}, Nodes: r.Nodes, Capped: r.Capped}
		for _, degree := range r.Thresholds {
			document.Thresholds = append(document.Thresholds, degreeJSON(bridge.Open(p), degree))
		}
		for _, leaf := range r.Leaves {
			document.Leaves = append(document.Leaves, bridge.Open(p).Printer().Term(leaf))
		}
		documents[i] = document
	}
	if len(documents) == 1 {
		return writeJSON(w, documents[0])
	}
	return writeJSON(w, map[string][]reductantDocument{"reductants": documents})
}
