package cli

import (
	"fmt"
	"io"
	"os"
	"time"

	"github.com/fuzzpe/fuzzpe/internal/engine/tabling"
	"golang.org/x/term"
)

const (
	// progressDelay keeps a short run from showing any progress.
	progressDelay    = time.Second
	progressInterval = 200 * time.Millisecond
	// eraseLine goes back to the start of a terminal's line, and clears it.
	eraseLine = "\r\x1b[K"
)

// A progressLine is one line of a terminal, rewritten while a tabulation runs.
type progressLine struct {
	// terminal is nil if standard error is not one.
	terminal     io.Writer
	started, due time.Time
	shown        bool
}

func (s *session) newProgress() *progressLine {
	line := &progressLine{started: time.Now(), due: time.Now().Add(progressDelay)}
	if file, isFile := s.flags.App.ErrWriter.(*os.File); isFile && term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb" {
		line.terminal = s.notes
	}
	return line
}

func (l *progressLine) show(size tabling.Progress) {
	if l.terminal == nil || time.Now().Before(l.due) {
		return
	}
	l.due = time.Now().Add(progressInterval)
	l.shown = true
	fmt.Fprintf(l.terminal, "%s%.0f s: %d tables, %d answers, %d steps", eraseLine, time.Since(l.started).Seconds(), size.Tables, size.Answers, size.Steps)
}

func (l *progressLine) erase() {
	if l.shown {
		fmt.Fprint(l.terminal, eraseLine)
	}
}
