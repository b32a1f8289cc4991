package worker

import (
	"encoding/json"
	"fmt"
	"io"
	"os"
	"strings"
	"testing"
	"time"
)

// TestMain lets this binary be a worker, or one that has gone wrong.
func TestMain(m *testing.M) {
	switch os.Args[len(os.Args)-1] {
	case "worker":
		if err := Work(os.Stdin, os.Stdout); err != nil {
			fmt.Fprintln(os.Stderr, err)
			os.Exit(2)
		}
	case "stuck":
		time.Sleep(time.Minute)
	case "crash":
		panic("a fault")
	default:
		os.Exit(m.Run())
	}
}

func runIn(t *testing.T, worker string, caps Caps, j Job) (result Result, err error) {
	t.Helper()
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	encoded, err := Runner{Worker: []string{self, worker}, Caps: caps}.Run(t.Context(), j)
	if err == nil {
		err = json.Unmarshal(encoded, &result)
	}
	return result, err
}

func TestTheTimeCapKeepsTheAnswersSoFar(t *testing.T) {
	t.Parallel()
	caps := Caps{Time: 500 * time.Millisecond}
	r := Job{Command: "run", Program: "p(a). p(X) <- q(X). q(X) <- q(X).", Goal: "p(X)"}.do(t.Context(), caps)
	if len(r.Answers) != 1 || !strings.Contains(r.Stopped, "time limit of 500ms") {
		t.Errorf("got %+v", r)
	}
}

func TestAWorkerThatIgnoresItsTimeIsKilled(t *testing.T) {
	t.Parallel()
	if r, err := runIn(t, "stuck", Caps{Time: time.Millisecond}, Job{Command: "load"}); err != nil || !strings.Contains(r.Stopped, "time limit") {
		t.Errorf("got %+v, %v", r, err)
	}
}

func TestTheMemoryCapHoldsInAndOutOfASearch(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		program string
		answers int
	}{
		"a growing search": {"p(a). p(X) <- grow(X). grow(X) <- grow(f(X)) &prod p(X).", 1},
		"loading":          {strings.Repeat("p([X,X,X,X,X,X,X,X]).\n", 100_000), 0},
	} {
		r, err := runIn(t, "worker", Caps{Time: time.Minute, Memory: 64 << 20}, Job{Command: "run", Program: c.program, Goal: "p(X)"})
		if err != nil || len(r.Answers) != c.answers || !strings.Contains(r.Stopped, "memory limit of 64 MiB") {
			t.Errorf("%s: got %+v, %v", name, r, err)
		}
	}
}

func TestACrashIsAnError(t *testing.T) {
	if _, err := runIn(t, "crash", Caps{}, Job{Command: "load"}); err == nil || !strings.Contains(err.Error(), "ended without a result") {
		t.Errorf("got %v", err)
	}
}

func TestAWorkerEndsWithItsServer(t *testing.T) {
	// The job goes on in this process until its time is up.
	encoded, err := json.Marshal(request{Job{Command: "run", Program: "p <- p.", Goal: "p"}, Caps{Time: time.Second}})
	if err != nil {
		t.Fatal(err)
	}
	if err := Work(strings.NewReader(string(encoded)), io.Discard); err == nil || err.Error() != "the server has gone" {
		t.Errorf("got %v", err)
	}
}

func TestAHugeResultIsReplaced(t *testing.T) {
	if got := string(Result{Summary: strings.Repeat("x", maxResultBytes)}.Encode()); !strings.HasPrefix(got, `{"stopped":"The result is too large`) {
		t.Errorf("got %.100s", got)
	}
}
