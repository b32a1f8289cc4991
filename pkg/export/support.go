package export

import (
	"embed"
	"regexp"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// runtime holds the support code that is the same for every program: a file for
// each lattice, and those that all share. Each paragraph defines one name.
//
//go:embed runtime/*.pl
var runtime embed.FS

// A definition is the clauses of one name of the support code.
type definition struct {
	name  string
	write func() (string, error)
}

func fixed(name string, write func() string) definition {
	return definition{name, func() (string, error) { return write(), nil }}
}

// supportName matches the name of a connective or of another support predicate.
const supportName = `\bfz_\w+|'[&|@][\pL\pN_]+'`

// support returns the definitions that rules use, directly or not.
func (e *exporter) support(rules string) (string, error) {
	names := regexp.MustCompile(supportName)
	definitions := e.generated()
	for _, file := range []string{runtimeOf(e.Lattice), "reals", "engine", "similarity", "interpreter"} {
		source, err := runtime.ReadFile("runtime/" + file + ".pl")
		if err != nil {
			return "", err
		}
		for paragraph := range strings.SplitSeq(strings.TrimSpace(strings.ReplaceAll(string(source), "\r", "")), "\n\n") {
			definitions = append(definitions, fixed(names.FindString(paragraph), func() string { return paragraph + "\n" }))
		}
	}
	unwritten, written := map[string]definition{}, map[string]string{}
	for _, d := range definitions {
		unwritten[d.name] = d
	}
	for wanted := names.FindAllString(rules, -1); len(wanted) > 0; wanted = wanted[1:] {
		if d, ok := unwritten[wanted[0]]; ok {
			delete(unwritten, d.name)
			text, err := d.write()
			if err != nil {
				return "", err
			}
			written[d.name] = text
			wanted = append(wanted, names.FindAllString(text, -1)...)
		}
	}
	var out strings.Builder
	for _, d := range definitions {
		if text, used := written[d.name]; used {
			if out.Len() == 0 {
				out.WriteString("\n% What follows supports the rules above.\n")
			}
			out.WriteString("\n" + text)
		}
	}
	return out.String(), nil
}

// generated returns the definitions that depend on the program.
func (e *exporter) generated() []definition {
	var definitions []definition
	for _, c := range e.Lattice.Connectives() {
		definitions = append(definitions, definition{"'" + e.connectiveName(c) + "'", func() (string, error) { return e.connective(c) }})
	}
	l := e.Lattice
	if runtimeOf(l) == "file" {
		definitions = append(definitions, fixed("fz_degree_shape", e.degreeShapes))
	}
	deg := func(name string, d ast.Term) definition { return fixed(name, func() string { return e.fact(name, d) }) }
	return append(definitions,
		deg("fz_top", e.top()), deg("fz_bottom", e.bottom()), deg("fz_elements", e.top()), deg("fz_none_found", e.noneFound()),
		fixed("fz_above", func() string { return e.cones("fz_above", l.Leq) }),
		fixed("fz_below", func() string { return e.cones("fz_below", func(a, b degree.Degree) bool { return l.Leq(b, a) }) }),
		fixed("fz_and", e.defaultAnd), fixed("fz_strict", e.strictFrames), fixed("fz_suffices", e.sufficientBounds), fixed("fz_ceiling", e.ceiling),
		fixed("fz_lattice", e.latticeModule),
		fixed("fz_similar", e.similarities), fixed("fz_passes_cut", e.lambdaCut),
		fixed("fz_connective", e.spellings), fixed("fz_cuts_short", e.shortCircuits), fixed("fz_failure", e.failure),
		fixed("fz_sugar", e.sugar), fixed("fz_defines", e.defined), fixed("fz_step", e.steps),
	)
}
