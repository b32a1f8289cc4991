package parser

import (
	"errors"
	"regexp"
	"strings"

	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A lookalike is the notation of another tool, or of a paper, that is an error here.
type lookalike struct {
	// pattern must match text that reaches the place of the error.
	pattern *regexp.Regexp
	// suffix, if any, is that of the files in which the pattern means this.
	suffix string
	// message may name the pattern's groups, as in $1.
	message string
}

var lookalikes = [...]lookalike{
	{regexp.MustCompile(`([<&|]) +(prod|godel|luka)\s+`), "", "a label takes no space before it: write $1$2"},
	{regexp.MustCompile(`@ +(\pL\w*) *\(`), "", "a label takes no space before it: write @$1"},
	{regexp.MustCompile(`@['\p{Lu}\d][\w']*\(`), "", "the label of a connective is a name that starts in lower case, without quotes"},
	{regexp.MustCompile(`~ *(tnorm|tconorm) *= *[&|](\w+)`), "", "this takes a label alone: write ~$1 = $2"},
	{regexp.MustCompile(`\b[\p{Lu}_]\w*(\{|\.\w)|[\w'#]\{(\}|\s*\w+ *:)`), ".pl", "this is a dict of SWI-Prolog, which is not read; write a compound or a list of pairs"},
	{regexp.MustCompile(`(?m)^ *\$\s+`), ".fpl", "FLOPER's $$ signs around Prolog clauses are not read; remove them, and the clauses mean what they did"},
}

// lookalikeReach is how many bytes on each side of an error are searched.
const lookalikeReach = 60

// suspectLookalike words a syntax error anew if a lookalike stands at its place.
func (x text) suspectLookalike(err error) error {
	diagnostic, ok := errors.AsType[*ast.Diagnostic](err)
	if !ok {
		return err
	}
	from := max(diagnostic.Pos.Offset-lookalikeReach, 0)
	near := x.file.Text[from:min(diagnostic.Pos.Offset+lookalikeReach, len(x.file.Text))]
	at := diagnostic.Pos.Offset - from
	for _, l := range lookalikes {
		for _, match := range l.pattern.FindAllStringSubmatchIndex(near, -1) {
			if match[0] <= at && at <= match[1] && strings.HasSuffix(x.file.Name, l.suffix) {
				diagnostic.Message = string(l.pattern.ExpandString(nil, l.message, near, match))
				return err
			}
		}
	}
	return err
}
