package lsp

import (
	"context"
	"net/url"
	"path/filepath"
	"runtime"
	"strings"
	"sync"

	"github.com/fuzzpe/fuzzpe/internal/base/dialect"
	"github.com/fuzzpe/fuzzpe/internal/bridge"
	checked "github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

// A document is one version of an open file. What is known about it is worked
// out when first asked for. Its offsets are those of the decoded text.
type document struct {
	uri, path string
	version   int
	buffer
	// options are those that it is loaded with.
	options program.Options
	// outdate stops the work on this version.
	outdate context.CancelFunc

	alignment func() alignment
	load      func() (*program.Program, error)
	syntax    func() *syntax
	// empty is the program without text, in the file's dialect and the flags' lattice.
	empty func() *program.Program
	// lastLoaded holds the program of the latest version that loaded, if one has.
	lastLoaded *lastLoaded
}

type lastLoaded struct {
	sync.Mutex
	program *program.Program
}

func (s *server) document(uri string) (*document, error) {
	if s.documents[uri] == nil {
		return nil, &responseError{invalidParams, "the document is not open: " + uri}
	}
	return s.documents[uri], nil
}

func (s *server) didOpen(params documentParams) error {
	s.update(params.TextDocument.URI, params.TextDocument.Version, newBuffer(params.TextDocument.Text))
	return nil
}

func (s *server) didChange(params documentParams) error {
	d, err := s.document(params.TextDocument.URI)
	if err != nil {
		return err
	}
	text := d.buffer
	for _, change := range params.ContentChanges {
		if change.Range == nil {
			text = newBuffer(change.Text)
		} else {
			text = text.replace(*change.Range, change.Text)
		}
	}
	s.update(d.uri, params.TextDocument.Version, text)
	return nil
}

// didSave checks every document again, since the saved file may be the lattice of others.
func (s *server) didSave(documentParams) error {
	for _, d := range s.documents {
		s.update(d.uri, d.version, d.buffer)
	}
	return nil
}

func (s *server) didClose(params documentParams) error {
	d, err := s.document(params.TextDocument.URI)
	if err != nil {
		return err
	}
	d.outdate()
	delete(s.documents, d.uri)
	notify(s.wire, "textDocument/publishDiagnostics", publishDiagnostics{d.uri, d.version, []diagnostic{}})
	return nil
}

// update puts a new version in place of the old one, and starts its check.
func (s *server) update(uri string, version int, text buffer) {
	ctx, cancel := context.WithCancel(s.ctx)
	d := &document{uri: uri, path: pathOf(uri), version: version, buffer: text, outdate: cancel, lastLoaded: &lastLoaded{}}
	d.options = kindOf(d.path).options(s.Options)
	if old := s.documents[uri]; old != nil {
		old.outdate()
		d.lastLoaded = old.lastLoaded
	}
	d.alignment = sync.OnceValue(func() alignment { return align(text.raw) })
	d.load = sync.OnceValues(func() (*program.Program, error) { return s.load(ctx, d.source(text.raw), d.options) })
	d.empty = sync.OnceValue(func() *program.Program { return s.emptyProgram(ctx, d) })
	d.syntax = sync.OnceValue(func() *syntax { return readSyntax(d.source(text.raw), d.known()) })
	s.documents[uri] = d
	go s.check(ctx, d)
}

// pathOf returns the absolute path of a file, or for an unsaved one a name in the
// working folder. Its extension gives the dialect.
func pathOf(uri string) string {
	path := "untitled.fpl"
	if parsed, err := url.Parse(uri); err == nil && parsed.Path != "" {
		path = parsed.Path
	}
	if runtime.GOOS == "windows" {
		path = strings.TrimPrefix(path, "/")
	}
	if absolute, err := filepath.Abs(path); err == nil {
		return absolute
	}
	return path
}

func (d *document) source(text string) program.Source {
	return program.Source{Name: d.path, Data: []byte(text)}
}

// known returns the program of this version, or else of the last one that loaded,
// or else the empty program. It gives the lattice and the operators.
func (d *document) known() *checked.Program {
	p, err := d.load()
	d.lastLoaded.Lock()
	defer d.lastLoaded.Unlock()
	if err == nil {
		d.lastLoaded.program = p
	} else if d.lastLoaded.program == nil {
		return bridge.Open(d.empty())
	}
	return bridge.Open(d.lastLoaded.program)
}

func (s *server) emptyProgram(ctx context.Context, d *document) *program.Program {
	empty := program.Source{Name: "empty" + dialect.OfFile(d.path).Extension()}
	p, err := s.load(ctx, empty, program.Options{Dialect: d.options.Dialect, LatticeName: d.options.LatticeName, LatticeFile: d.options.LatticeFile})
	if err != nil {
		p, _ = program.Parse(empty.Name, "") // nothing in it can be wrong
	}
	return p
}

// optionsForEdits leave symbolic constants as they are written, whatever --set says.
func (d *document) optionsForEdits() program.Options {
	options := d.options
	options.Values = nil
	return options
}

// at returns the offset of a position.
func (d *document) at(p position) int {
	return min(d.alignment().decoded(d.offset(p)), len(d.syntax().file.Text))
}

func (d *document) rawOffset(offset int) int { return min(d.alignment().raw(offset), len(d.raw)) }

func (d *document) between(start, end int) textRange {
	return textRange{d.position(d.rawOffset(start)), d.position(d.rawOffset(end))}
}

func (d *document) rangeOf(t token) textRange { return d.between(t.Start, t.End) }
