package support

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"slices"
	"strconv"
	"strings"
)

// answerDigits is the significant digits of the floats in an answer.
const answerDigits = 12

// maxResponse bounds the bytes of one line of output.
const maxResponse = 1 << 29

// A command answers the requests for one entry.
type command struct {
	name   string
	inputs []string
	run    func(ctx context.Context, given request, answers *response) error
}

// main reads a JSON object a line, and writes a line of answers for each.
func main() {
	if len(os.Args) > 1 {
		fmt.Fprintln(os.Stderr, "This command takes no arguments. It reads one JSON object a line, with the keys:")
		for _, c := range commands {
			fmt.Fprintf(os.Stderr, "  %s: %s\n", c.name, strings.Join(c.inputs, ", "))
		}
		os.Exit(2)
	}
	if err := serve(bufio.NewReader(os.Stdin), bufio.NewWriter(os.Stdout)); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(2)
	}
}

func serve(in *bufio.Reader, out *bufio.Writer) error {
	var answers response
	for {
		line, err := in.ReadBytes('\n')
		if line = bytes.TrimSpace(bytes.TrimPrefix(line, []byte("\uFEFF"))); len(line) > 0 {
			answers = response{text: append(answers.text[:0], `{"answers": [`...)}
			if fault := respond(line, &answers); fault != nil {
				answers.text = append(appendString(append(answers.text[:0], `{"error": `...), fault.Error()), "}\n"...)
			} else {
				answers.text = append(answers.text, "]}\n"...)
			}
			if _, err := out.Write(answers.text); err != nil {
				return err
			}
		}
		if errors.Is(err, io.EOF) {
			return out.Flush()
		}
		// Whoever waits for an answer before sending more gets it now.
		if waiting, _ := in.Peek(in.Buffered()); err == nil && !bytes.Contains(waiting, []byte("\n")) {
			err = out.Flush()
		}
		if err != nil {
			return err
		}
	}
}

func respond(line []byte, answers *response) (err error) {
	defer recoverError(&err)
	var given request
	if err := json.Unmarshal(line, &given); err != nil || given == nil {
		return errors.New("the line is not a JSON object")
	}
	c := given.choose()
	for _, key := range slices.Sorted(maps.Keys(given)) {
		if key != "entry" && (key != "facts" || !takesFacts) && !slices.Contains(c.inputs, key) {
			return fmt.Errorf("%s is not an input of %s, which has [%s]", key, c.name, strings.Join(c.inputs, ", "))
		}
	}
	return c.run(context.Background(), given, answers)
}

// A request holds the values of the inputs, by name.
type request map[string]json.RawMessage

// choose returns the command that the key "entry" names, or else the first that takes the most of the keys.
func (r request) choose() command {
	if _, isNamed := r["entry"]; isNamed {
		name := jsonValue[string]("entry", r["entry"], "the name of a function")
		i := slices.IndexFunc(commands, func(c command) bool { return c.name == name })
		if i < 0 {
			raise(errors.New("entry: there is no function " + name))
		}
		return commands[i]
	}
	fit := func(c command) int {
		if slices.ContainsFunc(c.inputs, func(name string) bool { return r[name] == nil }) {
			return -1
		}
		return len(c.inputs)
	}
	return slices.MaxFunc(commands, func(a, b command) int { return fit(a) - fit(b) })
}

func jsonValue[T any](variable string, value json.RawMessage, want string) (result T) {
	if value == nil {
		raise(errors.New(variable + " is missing: want " + want))
	}
	if string(value) == "null" || json.Unmarshal(value, &result) != nil {
		raise(fmt.Errorf("%s: got %.40s, want %s", variable, value, want))
	}
	return result
}

func jsonFloat(variable string, value json.RawMessage) float64 {
	return jsonValue[float64](variable, value, "a number")
}

func jsonInt(variable string, value json.RawMessage) int64 {
	return jsonValue[int64](variable, bytes.TrimSuffix(value, []byte(".0")), "an integer of 64 bits")
}

func jsonAtom(variable string, value json.RawMessage) string {
	return jsonValue[string](variable, value, "a string")
}

func jsonList(variable string, value json.RawMessage) []json.RawMessage {
	return jsonValue[[]json.RawMessage](variable, value, "an array")
}

// jsonTerm reads source text. A number stands for itself, and an array for a list.
func jsonTerm(variable string, value json.RawMessage) Term {
	if bytes.HasPrefix(value, []byte("[")) {
		return NewList(mapSlice(jsonList(variable, value), func(item json.RawMessage) Term { return jsonTerm(variable, item) })...)
	}
	text := string(value)
	if _, err := strconv.ParseFloat(text, 64); err != nil {
		text = jsonValue[string](variable, value, "the source text of a term")
	}
	t, err := ParseTerm(text)
	if err != nil {
		raise(fmt.Errorf("%s: %w", variable, err))
	}
	return t
}

// eachFact reads the key "facts": an array of texts such as "near(inn, metro) <- 0.7".
func (r request) eachFact(add func(fact Term, d Degree) error) {
	if r["facts"] == nil {
		return
	}
	for _, text := range jsonList("facts", r["facts"]) {
		fact, d := jsonTerm("facts", text), top
		if hasFunctor(fact, "<-", 2) || hasFunctor(fact, "with", 2) {
			fact, d = arg(fact, 0), readDegree(arg(fact, 1))
		}
		if err := add(fact, d); err != nil {
			raise(err)
		}
	}
}

// A response is a line of output in the making.
type response struct {
	text    []byte
	answers int
}

// A binding is a result of an answer. Its value is nil if it is unbound.
type binding struct {
	name  string
	value Term
}

func (r *response) add(d Degree, bindings ...binding) {
	if r.answers > 0 {
		r.text = append(r.text, ", "...)
	}
	r.answers++
	r.text = append(appendDegree(append(r.text, `{"degree": `...), d), `, "bindings": {`...)
	separator := ""
	for _, b := range bindings {
		if b.value != nil {
			r.text = append(appendString(append(r.text, separator...), b.name), ": "...)
			r.text = appendString(r.text, formatUpTo(b.value, answerDigits, maxResponse))
			separator = ", "
		}
	}
	r.text = append(r.text, "}}"...)
	if len(r.text) > maxResponse {
		raise(errors.New("the answers pass the limit of 512 MiB for a line"))
	}
}

// appendString writes a JSON string.
func appendString(line []byte, text string) []byte {
	line = append(line, '"')
	for _, c := range []byte(text) {
		switch {
		case c == '"' || c == '\\':
			line = append(line, '\\', c)
		case c < ' ':
			line = fmt.Appendf(line, `\u%04x`, c)
		default:
			line = append(line, c)
		}
	}
	return append(line, '"')
}
