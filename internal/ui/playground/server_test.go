package playground

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/fuzzpe/fuzzpe/internal/ui/playground/worker"
)

// TestMain lets this binary be its own worker.
func TestMain(m *testing.M) {
	if !slices.Contains(os.Args, "worker") {
		os.Exit(m.Run())
	}
	if err := worker.Work(os.Stdin, os.Stdout); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(2)
	}
}

func testOptions(t *testing.T, maxJobs int) Options {
	t.Helper()
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	return Options{Host: "127.0.0.1", MaxJobs: maxJobs, Runner: worker.Runner{Worker: []string{self, "worker"}, Log: os.Stderr}}
}

func start(t *testing.T, handler http.Handler) string {
	server := httptest.NewServer(handler)
	t.Cleanup(server.Close)
	return server.URL
}

func post(ctx context.Context, server, mediaType, body string) (status int, result worker.Result, err error) {
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, server+"/api/job", strings.NewReader(body))
	if err != nil {
		return 0, result, err
	}
	request.Header.Set("Content-Type", mediaType)
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return 0, result, err
	}
	defer response.Body.Close()
	err = json.NewDecoder(response.Body).Decode(&result)
	return response.StatusCode, result, err
}

func send(t *testing.T, server string, j worker.Job) worker.Result {
	t.Helper()
	body, err := json.Marshal(j)
	if err != nil {
		t.Fatal(err)
	}
	status, result, err := post(t.Context(), server, jsonType, string(body))
	if err != nil || status != http.StatusOK {
		t.Fatalf("got status %d, %+v, %v", status, result, err)
	}
	return result
}

// The JSON of a job and of its result is a promise, so it is spelt out here.
func TestWireFormat(t *testing.T) {
	const body = `{"command": "run", "program": "p(a) <- 0.5.", "goal": "p(X)"}`
	const want = `{"summary":"1 answer in 1 step.","answers":[{"degree":"0.5","level":0.5,"bindings":"{X/a}","steps":1}]}`
	response, err := http.Post(start(t, New(testOptions(t, 1)))+"/api/job", jsonType, strings.NewReader(body))
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	if got, err := io.ReadAll(response.Body); err != nil || string(got) != want {
		t.Errorf("got %s, %v, want %s", got, err, want)
	}
}

// These requests go straight to the handler: the names in them are only text.
func TestGuard(t *testing.T) {
	for _, c := range []struct {
		listensOn, host, origin string
		want                    int
	}{
		{"127.0.0.1", "127.0.0.1:8080", "", 200},
		{"127.0.0.1", "LocalHost:9999", "http://localhost:9999", 200},
		{"127.0.0.1", "[::1]:8080", "http://[::1]:8080", 200},
		{"127.0.0.1", "other.example:8080", "", 403},
		{"127.0.0.1", "other.example:8080", "http://other.example:8080", 403},
		{"127.0.0.1", "localhost.other.example", "", 403},
		{"127.0.0.1", "127.0.0.1.other.example", "", 403},
		{"127.0.0.1", "192.0.2.1:8080", "", 403},
		{"127.0.0.1", "localhost:8080", "http://other.example", 403},
		{"127.0.0.1", "localhost:8080", "http://localhost:8081", 403},
		{"127.0.0.1", "localhost:8080", "null", 403},
		{"lab.example", "lab.example:8080", "http://lab.example:8080", 200},
		{"0.0.0.0", "192.0.2.1:8080", "", 200},
		{"", "192.0.2.1:8080", "", 200},
		{"", "other.example:8080", "", 403},
		{"", "", "", 403},
	} {
		options := testOptions(t, 1)
		options.Host = c.listensOn
		for method, path := range map[string]string{http.MethodGet: "/", http.MethodPost: "/api/job"} {
			request := httptest.NewRequest(method, path, strings.NewReader(`{"command": "load"}`))
			response := httptest.NewRecorder()
			request.Host = c.host
			request.Header = http.Header{"Origin": {c.origin}, "Content-Type": {jsonType}}
			New(options).ServeHTTP(response, request)
			if response.Code != c.want {
				t.Errorf("%s with %+v: got status %d", method, c, response.Code)
			}
			if got := response.Header().Get("Content-Security-Policy"); !strings.HasPrefix(got, "default-src 'none'") || strings.Contains(got, "unsafe") {
				t.Errorf("%s with %+v: got the policy %q", method, c, got)
			}
		}
	}
}

func TestOnlyThePagesFilesAreServed(t *testing.T) {
	handler := New(testOptions(t, 1))
	for path, want := range map[string]int{
		"/static/main.js": 200, "/api/examples": 200, "/api/job": 405,
		"/static/": 404, "/static/..%2fguard.go": 404, "/guard.go": 404, "/static/missing.js": 404,
	} {
		response := httptest.NewRecorder()
		handler.ServeHTTP(response, httptest.NewRequest(http.MethodGet, "http://localhost"+path, nil))
		if response.Code != want {
			t.Errorf("%s: got status %d, want %d", path, response.Code, want)
		}
	}
}

func TestBadRequestsAreRefusedWithTheReason(t *testing.T) {
	server := start(t, New(testOptions(t, 1)))
	for _, c := range []struct {
		mediaType, body string
		status          int
		reason          string
	}{
		{"text/plain", `{"command": "load"}`, 415, "want application/json"},
		{jsonType, `{"command": "load", "program": "` + strings.Repeat("p. ", maxJobBytes/3) + `"}`, 413, "at most 1 MiB"},
		{jsonType, `{"command": `, 400, "unexpected EOF"},
		{jsonType, `{"command": "load"} {}`, 400, "more after"},
		{jsonType, `{"command": "load", "file": "p.fpl"}`, 400, `unknown field "file"`},
		{jsonType, `{"command": "install"}`, 400, `unknown command "install"`},
		{jsonType, `{"command": "load", "dialect": "lat"}`, 400, "want fpl, fasill, floper, bpl or pl"},
		{jsonType, `{"command": "tree", "kind": "bush"}`, 400, "want one of derivation"},
		{jsonType, `{"command": "tree", "depth": -1}`, 400, "depth: got -1"},
		{jsonType, `{"command": "unfold", "rules": [-1]}`, 400, "rules: got [-1]"},
	} {
		status, result, err := post(t.Context(), server, c.mediaType, c.body)
		if err != nil || status != c.status || len(result.Problems) != 1 || !strings.Contains(result.Problems[0].Message, c.reason) {
			t.Errorf("%.50s: got status %d, %+v, %v", c.body, status, result, err)
		}
	}
}

const boolLattice = "member(no). member(yes). bot(no). top(yes). leq(no, _). leq(yes, yes). and_min(yes, X, X). and_min(no, _, no)."

func TestAProgramCannotNameAFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "two.lat.pl")
	if err := os.WriteFile(path, []byte(boolLattice), 0o600); err != nil {
		t.Fatal(err)
	}
	server := start(t, New(testOptions(t, 1)))
	named := worker.Job{Command: "run", Program: fmt.Sprintf(":- lattice('%s').\np.", filepath.ToSlash(path)), Goal: "p"}
	if r := send(t, server, named); len(r.Answers) > 0 || len(r.Problems) != 1 || !strings.Contains(r.Problems[0].Message, "cannot name a lattice file") {
		t.Errorf("got %+v", r)
	}
	named.Lattice = boolLattice
	if r := send(t, server, named); len(r.Answers) != 1 || r.Answers[0].Degree != "yes" {
		t.Errorf("with the file's text: got %+v", r)
	}
}

func TestConcurrentJobsAreCappedAndEndWithTheirClients(t *testing.T) {
	route := newJobs(testOptions(t, 1).Runner, 1)
	server := start(t, route)
	clients, leave := context.WithCancel(t.Context())
	defer leave()
	left := make(chan error)
	for range queueFactor {
		go func() {
			_, _, err := post(clients, server, jsonType, `{"command": "run", "program": "p :- p.", "dialect": "pl", "goal": "p"}`)
			left <- err
		}()
	}
	await(t, "the queue to fill", func() bool { return len(route.held) == queueFactor && len(route.running) == 1 })
	if status, result, err := post(t.Context(), server, jsonType, `{"command": "load"}`); status != http.StatusServiceUnavailable {
		t.Errorf("got status %d, %+v, %v", status, result, err)
	}
	leave()
	for range queueFactor {
		if err := <-left; !errors.Is(err, context.Canceled) {
			t.Errorf("an endless job ended with %v", err)
		}
	}
	// A request is held until its worker has gone.
	await(t, "the work to stop", func() bool { return len(route.held) == 0 })
	if result := send(t, server, worker.Job{Command: "load", Program: "p."}); result.RuleCount != 1 {
		t.Errorf("got %+v", result)
	}
}

func await(t *testing.T, what string, done func() bool) {
	t.Helper()
	for deadline := time.Now().Add(patience); !done(); time.Sleep(time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting for %s", what)
		}
	}
}

// patience is only ever used up by a test that fails.
const patience = 30 * time.Second

func TestEveryExampleRunsCleanly(t *testing.T) {
	examples, err := menu()
	if err != nil {
		t.Fatal(err)
	}
	server := start(t, New(testOptions(t, 1)))
	for _, e := range examples {
		commands := []string{e.Job.Command}
		// The goal of a table needs its rows.
		if e.Job.Cases == "" {
			commands = append(commands, "tree")
		}
		for _, e.Job.Command = range commands {
			r := send(t, server, e.Job)
			if len(r.Problems) > 0 || r.Stopped != "" || r.Answers == nil && r.Comparisons == nil && r.Fit == nil && r.Scores == nil && r.Picture == nil {
				t.Errorf("%s, %s: got %+v", e.Title, e.Job.Command, r)
			}
		}
	}
}
