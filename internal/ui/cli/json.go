package cli

import (
	"bytes"
	"encoding/json"
	"fmt"

	"github.com/fuzzpe/fuzzpe/internal/lang/arith"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// appendAnswer appends an answer as a JSON object. It is written by hand to keep
// the bindings in the order of the goal.
func appendAnswer(line []byte, p *program.Program, a answer) []byte {
	printer := p.AnswerPrinter()
	line = fmt.Appendf(line, `{"degree": %s`, degreeJSON(p, a.Degree))
	if a.Value != nil {
		line = fmt.Appendf(line, `, "value": %s`, quote(printer.Term(a.Value)))
	}
	if a.Atom != nil {
		line = fmt.Appendf(line, `, "atom": %s`, quote(printer.Term(a.Atom)))
	} else {
		line = appendEach(append(line, `, "bindings": {`...), a.Bindings, '}', func(line []byte, b ast.Binding) []byte {
			return fmt.Appendf(line, "%s: %s", quote(b.Name), quote(printer.Term(b.Value)))
		})
	}
	if a.Steps != nil {
		line = fmt.Appendf(line, `, "steps": %d`, *a.Steps)
	}
	if a.InterpretiveSteps != nil {
		line = fmt.Appendf(line, `, "interpretive_steps": %d`, *a.InterpretiveSteps)
	}
	if a.Trace != nil {
		line = appendEach(append(line, `, "trace": [`...), a.Trace, ']', func(line []byte, step string) []byte {
			return append(line, quote(step)...)
		})
	}
	if a.Proof != nil {
		line = fmt.Appendf(line, `, "proof": %s`, a.Proof)
	}
	return append(line, '}')
}

func appendEach[Item any](line []byte, items []Item, closing byte, appendItem func([]byte, Item) []byte) []byte {
	for i, item := range items {
		if i > 0 {
			line = append(line, ", "...)
		}
		line = appendItem(line, item)
	}
	return append(line, closing)
}

// degreeJSON returns a degree as a number if it is a finite one, else as source text.
func degreeJSON(p *program.Program, degree ast.Term) json.RawMessage {
	text := p.AnswerPrinter().Term(degree)
	if _, isNumber := arith.FromTerm(degree); isNumber && json.Valid([]byte(text)) {
		return json.RawMessage(text)
	}
	return quote(text)
}

func quote(text string) json.RawMessage { return oneLineJSON(text) }

func oneLineJSON[Value any](value Value) json.RawMessage {
	var encoded bytes.Buffer
	encoder := json.NewEncoder(&encoded)
	encoder.SetEscapeHTML(false)
	// The values of a report all have an encoding, and a buffer takes every write.
	_ = encoder.Encode(value)
	return bytes.TrimSuffix(encoded.Bytes(), []byte("\n"))
}
