package markup_test

import (
	"testing"

	"github.com/fuzzpe/fuzzpe/internal/ui/markup"
)

func TestUsersTextStaysText(t *testing.T) {
	table := markup.Table{
		Columns: []markup.Column{{Heading: "goal", Kind: markup.Code}, {Heading: "steps", Kind: markup.Numbers}},
		Rows:    [][]string{{"a_b |\n`<i>` & é東", "7"}, {"", "8"}},
	}
	const markdown = "| goal | steps |\n| --- | --: |\n| `` a_b \\| `<i>` & é東 `` | 7 |\n|  | 8 |\n"
	if got := table.Markdown(); got != markdown {
		t.Errorf("got\n%swant\n%s", got, markdown)
	}
	const latex = markup.LaTeXSetup + `
\begin{tabular}{lr}
  \hline
  goal & steps \\
  \hline
  \texttt{a{\symbol{95}}b\ {\symbol{124}}\ {\symbol{96}}{\symbol{60}}i{\symbol{62}}{\symbol{96}}\ {\symbol{38}}\ é\fuzzpechar{東}{6771}} & 7 \\
   & 8 \\
  \hline
\end{tabular}
`
	if got := table.LaTeX(); got != latex {
		t.Errorf("got\n%swant\n%s", got, latex)
	}
}
