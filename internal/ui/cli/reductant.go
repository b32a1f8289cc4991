package cli

import (
	"encoding/json"
	"errors"
	"fmt"

	"github.com/fuzzpe/fuzzpe/internal/bridge"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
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
			&cli.StringFlag{Name: "atom", Usage: "the `GROUND` atom to build the reductant of"})...),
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
	atom, err := s.required("atom", "p(a)")
	if err != nil {
		return err
	}
	options, err := s.reductantOptions()
	if err != nil {
		return err
	}
	p, err := s.load()
	if err != nil {
		return err
	}
	r, err := threshold.Reduce(s.ctx, p, atom, options)
	if err != nil {
		return err
	}
	s.warn(r.Warnings)
	if r.Capped {
		s.warn([]*ast.Diagnostic{{Message: "the tree reached its size limit, so more leaves are open; raise --max-nodes"}})
	}
	if !s.flags.Bool("json") {
		fmt.Fprintf(s.out, "%% nodes built: %d; open leaves: %d\n%v", r.Nodes, len(r.Leaves), r.Program)
		return nil
	}
	document := reductantDocument{Rule: r.Rule, Leaves: []string{}, Nodes: r.Nodes, Capped: r.Capped}
	for _, degree := range r.Thresholds {
		document.Thresholds = append(document.Thresholds, degreeJSON(bridge.Open(p), degree))
	}
	for _, leaf := range r.Leaves {
		document.Leaves = append(document.Leaves, bridge.Open(p).Printer().Term(leaf))
	}
	return writeJSON(s.out, document)
}
