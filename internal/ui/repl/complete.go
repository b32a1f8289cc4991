package repl

import (
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/base/chars"
	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// complete returns the words that could stand before the cursor, which is
// counted in characters, and the text on either side of them.
func (s *session) complete(line string, cursor int) (head string, words []string, tail string) {
	before, tail := string([]rune(line)[:cursor]), string([]rune(line)[cursor:])
	head = strings.TrimRightFunc(before, chars.Word)
	name, _, isCommand := s.splitCommand(strings.TrimLeft(before, " "))
	switch c, _ := findCommand(name); {
	case strings.TrimLeft(head, " ") == ":":
		for _, c := range commands() {
			words = append(words, c.name+" ")
		}
	case isCommand && c.takesFiles() && head != "":
		head = before[:startOfPath(before)]
		words = filesLike(before[len(head):])
	default:
		words = s.current().words()
	}
	typed := before[len(head):]
	return head, slices.DeleteFunc(slices.Clone(words), func(word string) bool { return !strings.HasPrefix(word, typed) }), tail
}

// vocabulary returns the names that a goal can use, sorted. Those with arguments
// come with their bracket.
func (v *version) vocabulary() []string {
	words := map[string]bool{}
	add := func(symbol ast.Symbol) {
		if !chars.IsName(symbol.Name) {
			return
		}
		if symbol.Arity > 0 {
			symbol.Name += "("
		}
		words[symbol.Name] = true
	}
	known := slices.Concat(v.defined(), v.checked().Equations.Symbols())
	if !v.checked().Functional() {
		known = append(known, builtin.Symbols()...)
	}
	for _, symbol := range known {
		add(symbol)
	}
	for _, r := range v.checked().Listing() {
		for t := range ast.Subterms(ast.List([]ast.Term{r.Head}, r.Body)) {
			symbol, _ := ast.SymbolOf(t)
			add(symbol)
		}
	}
	return slices.Sorted(maps.Keys(words))
}

// startOfPath finds the last word of a line, which may be inside open quotes.
func startOfPath(line string) int {
	if strings.Count(line, `"`)%2 == 1 {
		return strings.LastIndexByte(line, '"') + 1
	}
	return strings.LastIndexByte(line, ' ') + 1
}

// filesLike returns what is in the folder of a partly typed path. Hidden files
// show only once their dot is typed.
func filesLike(typed string) (found []string) {
	folder, stem := filepath.Split(typed)
	// A folder that cannot be read has nothing to offer.
	entries, _ := os.ReadDir(filepath.Join(expandHome(folder), "."))
	for _, entry := range entries {
		name := entry.Name()
		if entry.IsDir() {
			name += "/"
		}
		if stem != "" || name[0] != '.' {
			found = append(found, folder+name)
		}
	}
	return found
}

var pathWord = regexp.MustCompile(`"([^"]*)"?|'([^']*)'|(\S+)`)

// paths splits an argument at spaces, except inside quotes. A final dot, typed
// from the habit of goals, is no part of a name.
func paths(argument string) (split []string) {
	for _, match := range pathWord.FindAllStringSubmatch(strings.TrimSuffix(argument, "."), -1) {
		split = append(split, expandHome(match[1]+match[2]+match[3]))
	}
	return split
}

func expandHome(path string) string {
	if rest, found := strings.CutPrefix(path, "~/"); found {
		if home, err := os.UserHomeDir(); err == nil {
			return filepath.Join(home, rest)
		}
	}
	return path
}
