package cli_test

import (
	"bufio"
	"io"
	"net/http"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"testing"
)

func TestServeStartsItselfForEachJob(t *testing.T) {
	server := exec.CommandContext(t.Context(), "fuzzpe", "serve", "--addr", "127.0.0.1:0", "--timeout", "500ms")
	out, err := server.StdoutPipe()
	if err == nil {
		err = server.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	line, _ := bufio.NewReader(out).ReadString('\n')
	address, ok := strings.CutPrefix(strings.TrimSpace(line), "The playground is at ")
	if !ok {
		t.Fatalf("got %q", line)
	}
	const endless = `{"command": "run", "program": "p <- p.", "goal": "p"}`
	response, err := http.Post(address+"api/job", "application/json", strings.NewReader(endless))
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	if result, err := io.ReadAll(response.Body); err != nil || !strings.Contains(string(result), "time limit of 500ms") {
		t.Errorf("got %s, %v", result, err)
	}

	taken := strings.Trim(strings.TrimPrefix(address, "http:"), "/")
	if refusal, err := exec.CommandContext(t.Context(), "fuzzpe", "serve", "--addr", taken).CombinedOutput(); err == nil || !strings.Contains(string(refusal), "choose another address") {
		t.Errorf("on a port that is taken: got %s, %v", refusal, err)
	}

	if runtime.GOOS == "windows" {
		return
	}
	if err := server.Process.Signal(os.Interrupt); err != nil {
		t.Fatal(err)
	}
	if err := server.Wait(); err != nil {
		t.Errorf("after Ctrl-C: %v", err)
	}
}
