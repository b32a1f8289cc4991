package cli

import (
	"fmt"
	"io"
	"os"
	"time"

	"golang.org/x/term"
)

const (
	// progressDelay keeps a short run from showing any progress.
	progressDelay    = time.Second
	progressInterval = 200 * time.Millisecond
	// eraseLine goes back to the start of a terminal's line, and clears it.
	eraseLine = "\r\x1b[K"
)

// A progressLine is one line of a terminal, rewritten while a long job runs.
type progressLine struct {
	// terminal is nil if standard error is not one.
	terminal     io.Writer
	started, due time.Time
	shown        bool
}

func (s *session) newProgress() *progressLine {
	line := &progressLine{started: time.Now(), due: time.Now().Add(progressDelay)}
	if isTerminal(s.flags.App.ErrWriter) && os.Getenv("TERM") != "dumb" {
		line.terminal = s.notes
	}
	return line
}

func isTerminal(w io.Writer) bool {
	file, isFile := w.(*os.File)
	return isFile && term.IsTerminal(int(file.Fd()))
}

// show rewrites the line, if that is due.
func (l *progressLine) show(text string) {
	if l.terminal == nil || time.Now().Before(l.due) {
		return
	}
	l.due = time.Now().Add(progressInterval)
	l.shown = true
	fmt.Fprintf(l.terminal, "%s%.0f s: %s", eraseLine, time.Since(l.started).Seconds(), text)
}

// Observe shows the size of a tabulation.
func (l *progressLine) Observe(steps int64, tables, answers int) {
	l.show(fmt.Sprintf("%d tables, %d answers, %d steps", tables, answers, steps))
}

func (l *progressLine) erase() {
	if l.shown {
		fmt.Fprint(l.terminal, eraseLine)
	}
}
