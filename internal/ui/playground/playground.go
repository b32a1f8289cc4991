// Package playground serves the web page on which programs are edited, run,
// transformed and drawn.
//
// The page is the files of static/, embedded as they are. It keeps all state
// itself, and sends each command as one job of package worker. The server stores
// nothing, and reads no file.
package playground

import (
	"embed"
	"encoding/json"
	"io/fs"
	"net/http"
	"path"

	"github.com/fuzzpe/fuzzpe/internal/ui/playground/worker"
)

//go:embed static
var static embed.FS

// Options say whom a server answers, and how it does jobs.
type Options struct {
	// Host is the host that the server listens on, as its user wrote it. Requests
	// may name that or loopback; if it is every interface, any IP address too.
	Host   string
	Runner worker.Runner
	// MaxJobs, from 1, is the number of jobs that run at once.
	MaxJobs int
}

// New returns the handler of all routes.
func New(options Options) http.Handler {
	mux := http.NewServeMux()
	mux.HandleFunc("GET /{$}", func(w http.ResponseWriter, r *http.Request) { serveFile(w, r, "index.html") })
	mux.HandleFunc("GET /static/{name}", func(w http.ResponseWriter, r *http.Request) { serveFile(w, r, r.PathValue("name")) })
	mux.HandleFunc("GET /api/examples", serveExamples)
	mux.Handle("POST /api/job", newJobs(options.Runner, options.MaxJobs))
	return guard{options.Host, mux}
}

func serveFile(w http.ResponseWriter, r *http.Request, name string) {
	content, err := fs.ReadFile(static, "static/"+name)
	if err != nil {
		http.NotFound(w, r)
		return
	}
	// The system's own table of types may not be one that browsers run modules by.
	types := map[string]string{".html": "text/html", ".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}
	reply(w, http.StatusOK, types[path.Ext(name)], content)
}

func serveExamples(w http.ResponseWriter, _ *http.Request) {
	examples, err := menu()
	var encoded []byte
	if err == nil {
		encoded, err = json.Marshal(examples)
	}
	if err != nil {
		refuse(w, http.StatusInternalServerError, err)
		return
	}
	reply(w, http.StatusOK, jsonType, encoded)
}

const jsonType = "application/json"

func reply(w http.ResponseWriter, status int, mediaType string, body []byte) {
	w.Header().Set("Content-Type", mediaType+"; charset=utf-8")
	w.WriteHeader(status)
	// A write fails only if the client has left.
	_, _ = w.Write(body)
}

// refuse answers with a result that holds only the reason, so the page can show it.
func refuse(w http.ResponseWriter, status int, reason error) {
	reply(w, status, jsonType, worker.Failure(reason).Encode())
}
