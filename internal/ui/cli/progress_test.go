package cli

import (
	"strings"
	"testing"
	"time"
)

func TestProgressShowsWhenDueAndIsErased(t *testing.T) {
	var terminal strings.Builder
	line := &progressLine{terminal: &terminal, started: time.Now(), due: time.Now().Add(time.Hour)}
	line.Observe(1, 0, 0)
	line.erase()
	if terminal.Len() > 0 {
		t.Fatalf("a short run shows %q", terminal.String())
	}
	line.due = time.Time{}
	line.Observe(9, 2, 5)
	line.erase()
	if !strings.HasSuffix(terminal.String(), " s: 2 tables, 5 answers, 9 steps"+eraseLine) {
		t.Errorf("got %q", terminal.String())
	}
}
