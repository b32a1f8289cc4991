package lsp

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"sync"
)

// maxMessageBytes is far more than anyone edits by hand. A longer message is skipped.
const maxMessageBytes = 64 << 20

// A wire carries JSON-RPC messages, each behind a Content-Length header. Unlike
// the usual libraries, it reads on after a message that it cannot decode.
type wire struct {
	in *bufio.Reader
	// lengthHeader also finds a header that follows stray bytes on its line.
	lengthHeader *regexp.Regexp

	writing sync.Mutex
	out     io.Writer
}

func newWire(in io.Reader, out io.Writer) *wire {
	return &wire{in: bufio.NewReader(in), out: out, lengthHeader: regexp.MustCompile(`(?i)content-length: *(\d{1,18})\s*$`)}
}

// A message without an ID is a notification.
type message struct {
	Version string          `json:"jsonrpc"`
	ID      json.RawMessage `json:"id,omitempty"`
	Method  string          `json:"method,omitempty"`
	Params  json.RawMessage `json:"params,omitempty"`
	Result  json.RawMessage `json:"result,omitempty"`
	Error   *responseError  `json:"error,omitempty"`
}

type responseError struct {
	Code    int    `json:"code"`
	Message string `json:"message"`
}

func (e *responseError) Error() string { return e.Message }

// The protocol's error codes.
const (
	parseError           = -32700
	invalidRequest       = -32600
	methodNotFound       = -32601
	invalidParams        = -32602
	serverNotInitialized = -32002
	requestFailed        = -32803
)

// read returns the next message. After a *responseError there may be more.
func (w *wire) read() (m message, err error) {
	length, err := w.readHeaders()
	if err != nil {
		return m, err
	}
	if length > maxMessageBytes {
		if _, err := io.CopyN(io.Discard, w.in, length); err != nil {
			return m, err
		}
		return m, &responseError{invalidRequest, fmt.Sprintf("a message may have at most %d MiB", maxMessageBytes>>20)}
	}
	body, err := io.ReadAll(io.LimitReader(w.in, length))
	if err != nil {
		return m, err
	}
	if err := json.Unmarshal(body, &m); err != nil {
		return m, &responseError{parseError, err.Error()}
	}
	if m.Method == "" && m.Result == nil && m.Error == nil {
		return m, &responseError{invalidRequest, "the message has no method"}
	}
	return m, nil
}

// readHeaders skips to the empty line after a Content-Length header, and returns that length.
func (w *wire) readHeaders() (length int64, err error) {
	length = -1
	for {
		line, err := w.in.ReadSlice('\n')
		if err != nil && !errors.Is(err, bufio.ErrBufferFull) {
			return 0, err
		}
		if header := w.lengthHeader.FindSubmatch(line); header != nil {
			length, _ = strconv.ParseInt(string(header[1]), 10, 64) // 18 digits fit
		} else if length >= 0 && len(line) <= len("\r\n") {
			return length, nil
		}
	}
}

// respond answers the request with that ID, which is nil if it could not be read.
func (w *wire) respond(id, result json.RawMessage, err error) {
	response := message{ID: id, Result: result}
	if id == nil {
		response.ID = json.RawMessage("null")
	}
	if err != nil && !errors.As(err, &response.Error) {
		response.Error = &responseError{requestFailed, err.Error()}
	}
	w.write(response)
}

func notify[Params any](w *wire, method string, params Params) {
	encoded, _ := json.Marshal(params) // the protocol's types all encode
	w.write(message{Method: method, Params: encoded})
}

func (w *wire) write(m message) {
	m.Version = "2.0"
	body, _ := json.Marshal(m) // its raw parts are valid JSON
	w.writing.Lock()
	defer w.writing.Unlock()
	// If the editor has gone, the next read says so.
	_, _ = fmt.Fprintf(w.out, "Content-Length: %d\r\n\r\n%s", len(body), body)
}
