package machine

import (
	"strings"
	"unicode/utf8"

	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// names numbers the names of atoms and functors. A machine's table extends that
// of its program, which no longer changes.
type names struct {
	base *names
	// first is the number of texts[0].
	first uint32
	texts []string
	ids   map[string]uint32
	// characters has the numbers of the names of one ASCII character that have been asked for.
	characters [utf8.RuneSelf]uint32
	// bytes estimates the memory that the table holds.
	bytes int
}

// nameOverhead is about what a name costs besides its text.
const nameOverhead = 64

// Every program has the names that the machine looks for, at these numbers.
const (
	consName = bigName + 1 + iota
	nilName
	lessName
	equalName
	greaterName
	// firstOperatorName starts the names of the [operator] constants, in their order.
	firstOperatorName
)

const (
	emptyList  = cell(symbolTag)<<tagShift | nilName
	consSymbol = cell(symbolTag)<<tagShift | 2<<nameBits | consName
)

func newNames() *names {
	n := &names{first: consName}
	for _, text := range strings.Fields(`. [] < = > + - * / min max // mod rem << >> /\ \/ abs`) {
		n.id(text)
	}
	return n
}

func (n *names) extend() names { return names{base: n, first: uint32(n.count())} }

func (n *names) count() int { return int(n.first) + len(n.texts) }

func (n *names) id(text string) uint32 {
	switch {
	case text == string(ast.Nil) && n.base != nil:
		return nilName
	case !isASCIICharacter(text):
		return n.lookUp(text)
	case n.characters[text[0]] == 0:
		n.characters[text[0]] = n.lookUp(text)
	}
	return n.characters[text[0]]
}

// idOfBytes is id. It allocates only for a name that is new.
func (n *names) idOfBytes(text []byte) uint32 {
	if id, known := n.base.ids[string(text)]; known {
		return id
	}
	if id, known := n.ids[string(text)]; known {
		return id
	}
	return n.id(string(text))
}

func (n *names) lookUp(text string) uint32 {
	if n.base != nil {
		if id, known := n.base.ids[text]; known {
			return id
		}
	}
	id, known := n.ids[text]
	if !known {
		if n.ids == nil {
			n.ids = map[string]uint32{}
		}
		id = uint32(n.count())
		n.ids[text] = id
		n.texts = append(n.texts, text)
		n.bytes += len(text) + nameOverhead
	}
	return id
}

func (n *names) cell(s ast.Symbol) cell { return symbolCell(n.id(s.Name), s.Arity) }

func (n *names) symbol(c cell) ast.Symbol {
	return ast.Symbol{Name: n.text(c.name()), Arity: c.arity()}
}

func (n *names) text(id uint32) string {
	if id < n.first {
		n = n.base
	}
	return n.texts[id-n.first]
}
