package cli

import (
	"strings"
	"testing"
	"time"

	"github.com/fuzzpe/fuzzpe/internal/engine/tabling"
)

func TestProgressShowsWhenDueAndIsErased(t *testing.T) {
	var terminal strings.Builder
	line := &progressLine{terminal: &terminal, started: time.Now(), due: time.Now().Add(time.Hour)}
	line.show(tabling.Progress{Steps: 1})
	line.erase()
	if terminal.Len() > 0 {
		t.Fatalf("a short run shows %q", terminal.String())
	}
	line.due = time.Time{}
	line.show(tabling.Progress{Steps: 9, Tables: 2, Answers: 5})
	line.erase()
	if !strings.HasSuffix(terminal.String(), " s: 2 tables, 5 answers, 9 steps"+eraseLine) {
		t.Errorf("got %q", terminal.String())
	}
}
