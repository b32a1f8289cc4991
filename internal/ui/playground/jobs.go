package playground

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"mime"
	"net/http"
	"time"

	"github.com/fuzzpe/fuzzpe/internal/ui/playground/worker"
)

const (
	// maxJobBytes is some twenty thousand rules.
	maxJobBytes = 1 << 20
	// queueFactor is how many requests are held for each job that may run. The page
	// often sends a job just as it abandons one, and that should not be refused.
	queueFactor = 4
	// transferTime is how long a client has to send a job, and to take its result.
	transferTime = 30 * time.Second
)

// jobs is the route that does jobs, a few at a time.
type jobs struct {
	runner worker.Runner
	// held has a token for each request in hand, and running one for each worker.
	held, running chan struct{}
}

func newJobs(runner worker.Runner, atOnce int) jobs {
	return jobs{runner, make(chan struct{}, queueFactor*atOnce), make(chan struct{}, atOnce)}
}

func (s jobs) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	select {
	case s.held <- struct{}{}:
		defer func() { <-s.held }()
	default:
		w.Header().Set("Retry-After", "1")
		refuse(w, http.StatusServiceUnavailable, errors.New("the server is busy; try again in a moment"))
		return
	}
	// Only a connection that is already lost, or is not one, takes no deadline.
	connection := http.NewResponseController(w)
	_ = connection.SetReadDeadline(time.Now().Add(transferTime))
	j, status, err := readJob(w, r)
	if err != nil {
		refuse(w, status, err)
		return
	}
	_ = connection.SetReadDeadline(time.Time{})
	result, err := s.run(r, j)
	_ = connection.SetWriteDeadline(time.Now().Add(transferTime))
	if err != nil {
		refuse(w, http.StatusInternalServerError, err)
		return
	}
	reply(w, http.StatusOK, jsonType, result)
}

// run waits for its turn. A client that leaves ends the wait, or the work.
func (s jobs) run(r *http.Request, j worker.Job) ([]byte, error) {
	select {
	case s.running <- struct{}{}:
		defer func() { <-s.running }()
		return s.runner.Run(r.Context(), j)
	case <-r.Context().Done():
		return nil, r.Context().Err()
	}
}

// readJob returns a valid job, or the status and the reason of its refusal.
func readJob(w http.ResponseWriter, r *http.Request) (j worker.Job, status int, err error) {
	// No other site's page can send this type without asking first.
	if mediaType, _, _ := mime.ParseMediaType(r.Header.Get("Content-Type")); mediaType != jsonType {
		return j, http.StatusUnsupportedMediaType, fmt.Errorf("got the content type %q, want %s", mediaType, jsonType)
	}
	// The server notices a client leave only once the body has been read to its end.
	body, err := io.ReadAll(http.MaxBytesReader(w, r.Body, maxJobBytes))
	if _, tooLarge := errors.AsType[*http.MaxBytesError](err); tooLarge {
		return j, http.StatusRequestEntityTooLarge, fmt.Errorf("the playground takes at most %d MiB; use the command line for this program", maxJobBytes>>20)
	}
	if err == nil {
		err = decodeStrictly(body, &j)
	}
	if err != nil {
		return j, http.StatusBadRequest, fmt.Errorf("cannot read the job: %w", err)
	}
	return j, http.StatusBadRequest, j.Validate()
}

func decodeStrictly(body []byte, j *worker.Job) error {
	decoder := json.NewDecoder(bytes.NewReader(body))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(j); err != nil {
		return err
	}
	if len(bytes.TrimSpace(body[decoder.InputOffset():])) > 0 {
		return errors.New("there is more after the JSON object")
	}
	return nil
}
