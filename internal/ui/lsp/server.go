// Package lsp is a language server: it gives editors what check, fmt and unfold
// know, by the Language Server Protocol.
//
// Each edit makes a new, immutable document. Navigation and colours come from its
// tokens and from the clauses that parse, so they work on a half-written file.
// Whatever loads or runs the program does so under the limits of [Config].
package lsp

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"sync"
	"time"

	"github.com/fuzzpe/fuzzpe/pkg/limit"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

// Config is what a server takes from the command line.
type Config struct {
	In  io.Reader
	Out io.Writer
	// Options are those with which each open file is loaded.
	Options program.Options
	// Timeout and Limits bound each check of a file, and each unfolding.
	Timeout time.Duration
	Limits  limit.Limits
	Version string
}

type server struct {
	Config
	ctx  context.Context
	wire *wire
	// documents are those that are open, by URI. Only the reading goroutine uses the map.
	documents map[string]*document
	// checking lets one check run at a time.
	checking sync.Mutex

	initialized, shutDown bool
	// showsDisabledActions says that the editor can tell why an action is not offered.
	showsDisabledActions bool
}

// ErrNoShutdown ends a session whose editor left without asking for a shutdown.
var ErrNoShutdown = errors.New("the editor left without a shutdown request")

// Serve answers an editor until it exits or its stream ends. A bad message gets
// an error response, and the session goes on.
func Serve(ctx context.Context, config Config) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	s := &server{Config: config, ctx: ctx, wire: newWire(config.In, config.Out), documents: map[string]*document{}}
	handlers := s.handlers()
	for {
		m, err := s.wire.read()
		if fault, isFault := errors.AsType[*responseError](err); isFault {
			s.wire.respond(m.ID, nil, fault)
			continue
		}
		switch {
		case err != nil && !errors.Is(err, io.EOF):
			return err
		case err == nil && m.Method != "exit":
			s.handle(m, handlers[m.Method])
		case s.shutDown:
			return nil
		default:
			return ErrNoShutdown
		}
	}
}

// A handler takes the parameters of a message, and returns its result.
type handler func(params json.RawMessage) (json.RawMessage, error)

func (s *server) handlers() map[string]handler {
	return map[string]handler{
		"initialize": request(s.initialize),
		"shutdown":   notification(s.shutdown),

		"textDocument/didOpen":   notification(s.didOpen),
		"textDocument/didChange": notification(s.didChange),
		"textDocument/didSave":   notification(s.didSave),
		"textDocument/didClose":  notification(s.didClose),

		"textDocument/formatting":          inDocument(s, s.format),
		"textDocument/definition":          inDocument(s, definition),
		"textDocument/references":          inDocument(s, references),
		"textDocument/completion":          inDocument(s, completion),
		"textDocument/hover":               inDocument(s, hover),
		"textDocument/semanticTokens/full": inDocument(s, semanticTokens),
		"textDocument/codeAction":          inDocument(s, s.codeActions),
	}
}

// handle responds to a request. A notification gets no response, so its error is logged.
func (s *server) handle(m message, h handler) {
	if m.Method == "" {
		return // a response, though the server asks nothing
	}
	result, err := s.call(m, h)
	switch {
	case m.ID != nil:
		s.wire.respond(m.ID, result, err)
	case err != nil && h != nil:
		notify(s.wire, "window/logMessage", logMessage{Type: severityError, Message: m.Method + ": " + err.Error()})
	}
}

func (s *server) call(m message, h handler) (result json.RawMessage, err error) {
	defer recoverAs(&err)
	switch {
	case h == nil:
		return nil, &responseError{methodNotFound, "no such method: " + m.Method}
	case !s.initialized && m.Method != "initialize":
		return nil, &responseError{serverNotInitialized, "the first request must be initialize"}
	case s.shutDown:
		return nil, &responseError{invalidRequest, "the server has been shut down"}
	}
	return h(m.Params)
}

// recoverAs, when deferred, turns a panic into an error.
func recoverAs(err *error) {
	if fault := recover(); fault != nil {
		*err = fmt.Errorf("internal error: %v", fault)
	}
}

func request[Params, Result any](answer func(Params) (Result, error)) handler {
	return func(raw json.RawMessage) (json.RawMessage, error) {
		var params Params
		if err := json.Unmarshal(raw, &params); err != nil && raw != nil {
			return nil, &responseError{invalidParams, err.Error()}
		}
		result, err := answer(params)
		if err != nil {
			return nil, err
		}
		return json.Marshal(result)
	}
}

func notification[Params any](obey func(Params) error) handler {
	return request(func(params Params) (*struct{}, error) { return nil, obey(params) })
}

// inDocument makes a handler of a request about an open document.
func inDocument[Result any](s *server, answer func(*document, documentParams) (Result, error)) handler {
	return request(func(params documentParams) (result Result, err error) {
		d, err := s.document(params.TextDocument.URI)
		if err != nil {
			return result, err
		}
		return answer(d, params)
	})
}

func (s *server) initialize(params initializeParams) (initializeResult, error) {
	s.initialized = true
	s.showsDisabledActions = params.Capabilities.TextDocument.CodeAction.DisabledSupport
	return initializeResult{
		ServerInfo: serverInfo{Name: "fuzzpe", Version: s.Version},
		Capabilities: serverCapabilities{
			PositionEncoding:           "utf-16",
			TextDocumentSync:           syncOptions{OpenClose: true, Change: incrementalSync, Save: true},
			DocumentFormattingProvider: true,
			DefinitionProvider:         true,
			ReferencesProvider:         true,
			HoverProvider:              true,
			CompletionProvider:         completionOptions{TriggerCharacters: []string{"@", "&"}},
			CodeActionProvider:         codeActionOptions{CodeActionKinds: []string{unfoldKind}},
			SemanticTokensProvider:     semanticTokensOptions{Full: true, Legend: tokenLegend()},
		},
	}, nil
}

func (s *server) shutdown(struct{}) error {
	s.shutDown = true
	return nil
}
