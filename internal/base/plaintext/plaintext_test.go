package plaintext_test

import (
	"testing"

	"github.com/fuzzpe/fuzzpe/internal/base/plaintext"
)

func TestColumnsAlignByDisplayWidth(t *testing.T) {
	table := plaintext.Table{Gap: 2, MaxWidth: 12}
	table.Add("東京都港区", "1")
	table.Add("e\u0301", "2")
	table.Add("a cell past the widest", "3")
	table.Add("a last cell widens nothing")
	want := "東京都港区  1\ne\u0301           2\na cell past the widest  3\na last cell widens nothing\n"
	if got := table.String(); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestTrees(t *testing.T) {
	below := map[string][]string{"a": {"b", "e"}, "b": {"c"}, "c": {"d"}}
	children := func(node string) []string { return below[node] }
	for want, tree := range map[string]plaintext.Tree[string]{
		"a\n├─ b\n│  └─ c\n│     └─ d\n└─ e\n": {Children: children},
		"a\n├─ b\n│  ↓ c\n│  ↓ d\n└─ e\n":      {Children: children, StackOnlyChild: true},
		"a\n├─ b\n│  [2] c\n│  [3] d\n└─ e\n":  {Children: children, MaxIndent: 1},
	} {
		got := ""
		for branches, node := range tree.Lines("a") {
			got += branches + node + "\n"
		}
		if got != want {
			t.Errorf("got\n%swant\n%s", got, want)
		}
	}
}
