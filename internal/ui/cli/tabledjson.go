package cli

import (
	"encoding/json"
	"fmt"

	"github.com/fuzzpe/fuzzpe/internal/engine/tabling"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
)

// tabledMembers returns what a tabulation adds to the document of its answers.
func tabledMembers(p *program.Program, forest *tabling.Forest, lowerBounds bool) (members string) {
	if lowerBounds {
		members = `, "lower_bounds": true`
	}
	if forest != nil {
		members += fmt.Sprintf(",\n \"nodes\": %d, \"forest\": %s", forest.Nodes, forestJSON(p, forest))
	}
	return members
}

// Proofs and forests are flat lists whose members refer to each other by number:
// a proof may share its parts or lead back to itself, and either may be deep.

type proofNodeJSON struct {
	Goal     string          `json:"goal"`
	Degree   json.RawMessage `json:"degree"`
	Supports []supportJSON   `json:"supports"`
}

type supportJSON struct {
	Rule       int             `json:"rule,omitempty"`
	Text       string          `json:"text,omitempty"`
	Place      string          `json:"place,omitempty"`
	Similarity json.RawMessage `json:"similarity,omitempty"`
	Degree     json.RawMessage `json:"degree"`
	// Premises are positions in the proof, from 0.
	Premises []int `json:"premises"`
}

func proofJSON(p *program.Program, root *tabling.Proof) json.RawMessage {
	proofs := []*tabling.Proof{root}
	positions := map[*tabling.Proof]int{root: 0}
	var nodes []proofNodeJSON
	for i := 0; i < len(proofs); i++ {
		node := proofNodeJSON{p.AnswerPrinter().Term(proofs[i].Goal), degreeJSON(p, p.Lattice.Term(proofs[i].Degree)), []supportJSON{}}
		for _, s := range proofs[i].Supports {
			support := newSupportJSON(p, s)
			for _, premise := range s.Premises {
				if _, listed := positions[premise]; !listed {
					positions[premise] = len(proofs)
					proofs = append(proofs, premise)
				}
				support.Premises = append(support.Premises, positions[premise])
			}
			node.Supports = append(node.Supports, support)
		}
		nodes = append(nodes, node)
	}
	return oneLineJSON(nodes)
}

func newSupportJSON(p *program.Program, s tabling.Support) supportJSON {
	support := supportJSON{Degree: degreeJSON(p, p.Lattice.Term(s.Degree)), Premises: []int{}}
	if s.Rule != nil {
		support.Rule, support.Text, support.Place = s.Rule.Number, p.Printer().Clause(s.Rule.Source), s.Rule.Source.Pos.String()
	}
	if s.Similarity != p.Lattice.Top {
		support.Similarity = degreeJSON(p, p.Lattice.Term(s.Similarity))
	}
	return support
}

type forestNodeJSON struct {
	Number    int         `json:"number"`
	Parent    int         `json:"parent,omitempty"`
	Operation string      `json:"operation"`
	Goal      string      `json:"goal"`
	Rule      int         `json:"rule,omitempty"`
	Values    []valueJSON `json:"values,omitempty"`
	Skipped   []skipJSON  `json:"skipped,omitempty"`
}

type valueJSON struct {
	Atom   string          `json:"atom"`
	Degree json.RawMessage `json:"degree"`
}

type skipJSON struct {
	Rule      int             `json:"rule,omitempty"`
	Bound     json.RawMessage `json:"bound"`
	Threshold json.RawMessage `json:"threshold"`
}

func forestJSON(p *program.Program, forest *tabling.Forest) json.RawMessage {
	nodes := make([]forestNodeJSON, forest.Nodes)
	printer := p.AnswerPrinter()
	for open := append([]*tabling.Node(nil), forest.Trees...); len(open) > 0; open = open[1:] {
		n := open[0]
		node := &nodes[n.Number-1]
		node.Number, node.Operation, node.Goal, node.Rule = n.Number, n.Operation.String(), printer.Term(n.Term), ruleNumber(n.Rule)
		for _, value := range n.Values {
			node.Values = append(node.Values, valueJSON{printer.Term(value.Atom), degreeJSON(p, value.Degrees[len(value.Degrees)-1])})
		}
		for _, skip := range n.Skipped {
			node.Skipped = append(node.Skipped, skipJSON{ruleNumber(skip.Rule), degreeJSON(p, skip.Bound), degreeJSON(p, skip.Threshold)})
		}
		for _, child := range n.Children {
			nodes[child.Number-1].Parent = n.Number
			open = append(open, child)
		}
	}
	return oneLineJSON(nodes)
}

func ruleNumber(rule *program.Rule) int {
	if rule == nil {
		return 0
	}
	return rule.Number
}
