package draw

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/base/budget"
	"github.com/fuzzpe/fuzzpe/internal/engine/tabling"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/limit"
)

const (
	// stepsPerNode is how much work a forest gets for each node that may be drawn.
	// A tabulation that needs more is far too large to draw, and may be endless.
	stepsPerNode = 20
	// maxValues is how many of a table's answers its root lists.
	maxValues = 8
)

// forest draws the tabulation of a goal: a tree for each call, whose root lists
// the call's answers. Of a large forest it draws the nodes that were made first.
func (b *builder) forest() (*Picture, error) {
	query, err := b.program.ParseQuery("goal", b.Goal)
	if err != nil {
		return nil, err
	}
	b.Warn(b.program.WithLibrary(query.Formula).GoalWarnings(query.Formula))
	title := "Tabulation forest of " + b.show(query.Term)
	brief := b.Limits
	brief.Steps = min(b.meter.MaxSteps(), stepsPerNode*int64(min(max(b.MaxNodes, DefaultMaxNodes), limit.DefaultSteps)))
	result, err := b.tabulate(query, budget.New(b.ctx, brief))
	hurried := errors.Is(err, limit.ErrSteps) && brief.Steps < b.meter.MaxSteps()
	switch {
	case (hurried || errors.Is(err, tabling.ErrGrowth)) && result.Forest().Nodes > b.MaxNodes:
		return b.earliestNodes(title+", with the degrees found so far", result.Forest()), nil
	case hurried:
		result, err = b.tabulate(query, b.meter)
	}
	if result == nil {
		return nil, err
	}
	b.Warn(result.Warnings())
	return b.earliestNodes(title, result.Forest()), err
}

func (b *builder) tabulate(query *program.Query, meter *budget.Meter) (*tabling.Result, error) {
	threshold, err := b.program.ParseThreshold(b.Threshold)
	if err != nil {
		return nil, err
	}
	return tabling.Solve(b.program, query, meter, tabling.Options{Threshold: threshold, NoPruning: b.NoPruning, Forest: true})
}

// A forestEntry is a node of a forest, or a rule that its parent skipped.
type forestEntry struct {
	// made orders the entries in time.
	made         int
	parent, node *tabling.Node
	skip         tabling.Skip
}

func (b *builder) earliestNodes(title string, forest *tabling.Forest) *Picture {
	var entries []forestEntry
	for _, root := range forest.Trees {
		entries = appendEntries(entries, nil, root)
	}
	slices.SortStableFunc(entries, func(x, y forestEntry) int { return cmp.Compare(x.made, y.made) })
	picture, ids := &Picture{Title: title}, map[*tabling.Node]int{}
	for _, entry := range entries {
		parent, drawn := ids[entry.parent]
		switch {
		case len(picture.Nodes) == b.MaxNodes:
			picture.Cut = cutAtSize(b.MaxNodes)
			if drawn {
				picture.Nodes[parent].More = true
			}
		case entry.node == nil:
			picture.add(parent, expansionEdge(entry.skip.Rule), b.skippedNode(entry.skip))
		case entry.parent == nil:
			ids[entry.node] = picture.add(noParent, Edge{}, b.tableNode(entry.node))
		default:
			ids[entry.node] = picture.add(parent, operationEdge(entry.node), b.bodyNode(entry.node))
		}
	}
	return picture
}

func appendEntries(entries []forestEntry, parent, n *tabling.Node) []forestEntry {
	entries = append(entries, forestEntry{made: n.Number, parent: parent, node: n})
	last := n.Number
	for _, child := range n.Children {
		entries = appendEntries(entries, n, child)
		last = child.Number
	}
	for _, skip := range n.Skipped {
		entries = append(entries, forestEntry{made: last, parent: n, skip: skip})
	}
	return entries
}

// tableNode lists each answer with the degrees that it has had: "p(a): 0.4 → 0.7".
func (b *builder) tableNode(root *tabling.Node) Node {
	node := Node{Role: Answer, Text: b.showAbridged(root.Term)}
	for _, value := range root.Values[:min(len(root.Values), maxValues)] {
		var degrees []string
		for _, degree := range value.Degrees {
			degrees = append(degrees, b.show(degree))
		}
		if value.Omitted > 0 {
			degrees = slices.Insert(degrees, len(degrees)-1, ellipsis)
		}
		node.Notes = append(node.Notes, clip(b.showAbridged(value.Atom)+": "+strings.Join(degrees, " → ")))
	}
	if hidden := len(root.Values) - maxValues; hidden > 0 {
		node.Notes = append(node.Notes, fmt.Sprintf("and %d more", hidden))
	}
	if len(root.Values) == 0 {
		node.end(Failed, "no answer")
	}
	return node
}

func (b *builder) bodyNode(n *tabling.Node) Node {
	node := Node{Role: Plain, Text: b.showAbridged(n.Term)}
	if n.Raised {
		node.Notes = []string{"raises the root"}
	}
	return node
}

func (b *builder) skippedNode(skip tabling.Skip) Node {
	return Node{Role: Pruned, Text: b.showAbridged(b.program.Term(skip.Rule.Body)), Notes: []string{cutBy(b.show(skip.Bound), b.show(skip.Threshold))}}
}

func operationEdge(n *tabling.Node) Edge {
	switch n.Operation {
	case tabling.AnswerReturn:
		return Edge{Step: "return", Label: "answer return"}
	case tabling.ValueUpdate:
		return Edge{Step: "update", Label: "value update"}
	}
	return expansionEdge(n.Rule)
}

// expansionEdge is a root expansion. A goal that is no atom has one without a rule.
func expansionEdge(rule *program.Rule) Edge {
	if rule == nil {
		return Edge{Step: "goal", Label: "goal"}
	}
	return Edge{Step: "rule", Rule: rule.Number, Label: program.RuleLabel(rule.Number)}
}
