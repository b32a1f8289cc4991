package lsp

import (
	"encoding/json"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/fuzzpe/fuzzpe/pkg/limit"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

// A client is an editor with one open file.
type client struct {
	*testing.T
	wire     *wire
	received chan message
	ended    chan error
	uri      string
	buffer
	version, requests int
}

func connect(t *testing.T) *client { return connectWith(t, program.Options{Open: openBeside}) }

func connectWith(t *testing.T, flags program.Options) *client {
	serverIn, clientOut := io.Pipe()
	clientIn, serverOut := io.Pipe()
	c := &client{T: t, wire: newWire(clientIn, clientOut), received: make(chan message, 1000), ended: make(chan error, 1)}
	go func() {
		c.ended <- Serve(t.Context(), Config{In: serverIn, Out: serverOut, Options: flags, Timeout: time.Minute, Limits: limit.Limits{Steps: 100_000}})
		serverOut.Close()
	}()
	go func() {
		defer close(c.received)
		for m, err := c.wire.read(); err == nil; m, err = c.wire.read() {
			c.received <- m
		}
	}()
	t.Cleanup(func() { clientOut.Close() })
	return c
}

func openBeside(path, from string) (program.Source, error) {
	path = filepath.Join(filepath.Dir(from), path)
	data, err := os.ReadFile(path)
	return program.Source{Name: path, Data: data}, err
}

func open(t *testing.T, name, text string) *client {
	return openWith(t, program.Options{Open: openBeside}, name, text)
}

func openWith(t *testing.T, flags program.Options, name, text string) *client {
	c := connectWith(t, flags)
	c.call("initialize", `{"capabilities": {"textDocument": {"codeAction": {"disabledSupport": true}}}}`)
	c.uri = "file://" + t.TempDir() + "/" + name
	c.buffer = newBuffer(text)
	c.notify("textDocument/didOpen", `{"textDocument": {"uri": `+encode(c.uri)+`, "text": `+encode(text)+`}}`)
	return c
}

func encode[Value any](value Value) string {
	encoded, _ := json.Marshal(value) // the tests' values all encode
	return string(encoded)
}

func decode[Value any](c *client, raw json.RawMessage) (value Value) {
	c.Helper()
	if err := json.Unmarshal(raw, &value); err != nil {
		c.Fatalf("%v: %s", err, raw)
	}
	return value
}

func (c *client) notify(method, params string) {
	c.wire.write(message{Method: method, Params: json.RawMessage(params)})
}

func (c *client) call(method, params string) message {
	c.requests++
	c.wire.write(message{ID: json.RawMessage(strconv.Itoa(c.requests)), Method: method, Params: json.RawMessage(params)})
	return c.await(func(m message) bool { return m.Method == "" })
}

func (c *client) await(wanted func(message) bool) message {
	c.Helper()
	for m := range c.received {
		if wanted(m) {
			return m
		}
	}
	c.Fatal("the server has ended")
	return message{}
}

// find returns the position of the "^" in a piece of the text.
func (c *client) find(marked string) position {
	c.Helper()
	start := strings.Index(c.raw, strings.Replace(marked, "^", "", 1))
	if start < 0 {
		c.Fatalf("the text lacks %q", marked)
	}
	return c.position(start + strings.Index(marked, "^"))
}

// ask makes a request about a place in the file.
func ask[Result any](c *client, method, marked string) Result {
	c.Helper()
	at := c.find(marked)
	response := c.call("textDocument/"+method, `{"textDocument": {"uri": `+encode(c.uri)+`}, "context": {"includeDeclaration": true}, "position": `+
		encode(at)+`, "range": `+encode(textRange{at, at})+`}`)
	if response.Error != nil {
		c.Fatalf("%s at %q: %v", method, marked, response.Error)
	}
	return decode[Result](c, response.Result)
}

func (c *client) apply(edit textEdit) {
	c.buffer = c.replace(edit.Range, edit.NewText)
	c.version++
	c.notify("textDocument/didChange", `{"textDocument": {"uri": `+encode(c.uri)+`, "version": `+strconv.Itoa(c.version)+
		`}, "contentChanges": [{"range": `+encode(edit.Range)+`, "text": `+encode(edit.NewText)+`}]}`)
}

func (c *client) insert(marked, text string) {
	c.apply(textEdit{textRange{c.find(marked), c.find(marked)}, text})
}

// diagnostics waits for those of the current version.
func (c *client) diagnostics() []diagnostic {
	c.Helper()
	return decode[publishDiagnostics](c, c.await(func(m message) bool {
		return m.Method == "textDocument/publishDiagnostics" && decode[publishDiagnostics](c, m.Params).Version == c.version
	}).Params).Diagnostics
}

// show spells a range as "line:column text".
func (c *client) show(r textRange) string {
	return strconv.Itoa(r.Start.Line) + ":" + strconv.Itoa(r.Start.Character) + " " + c.raw[c.offset(r.Start):c.offset(r.End)]
}

func (c *client) expect(what, got, want string) {
	c.Helper()
	if got != want {
		c.Errorf("%s:\ngot  %q\nwant %q", what, got, want)
	}
}
