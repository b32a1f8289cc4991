package repl

import (
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"reflect"
	"strings"
	"time"
	"unicode"

	"github.com/peterh/liner"
	"golang.org/x/term"
)

// A terminal is the process's own, with line editing.
type terminal struct {
	editor  *liner.State
	history string
	// ahead is what was typed after an answer, and is the start of the next input.
	ahead string
	// strays takes a Ctrl-C that comes when there is nothing to stop.
	strays chan os.Signal
}

func newTerminal(history string, complete liner.WordCompleter) *terminal {
	t := &terminal{editor: liner.NewLiner(), history: history, strays: make(chan os.Signal, 1)}
	signal.Notify(t.strays, os.Interrupt)
	t.editor.SetCtrlCAborts(true)
	t.editor.SetMultiLineMode(true)
	t.editor.SetTabCompletionStyle(liner.TabPrints)
	t.editor.SetWordCompleter(func(line string, cursor int) (head string, words []string, tail string) {
		if t.keysFollow() {
			return string([]rune(line)[:cursor]), []string{" "}, string([]rune(line)[cursor:])
		}
		return complete(line, cursor)
	})
	for _, line := range readHistory(history) {
		t.editor.AppendHistory(line)
	}
	fmt.Println("Type a goal, and ; for its next answer. :help lists the commands, and Ctrl-D leaves.")
	return t
}

// keysFollow reports whether more keys came with the one just read, as they do in
// pasted text, where a tab is a space. The editor reads ahead into a queue, and
// offers no other way to see that.
func (t *terminal) keysFollow() bool {
	const readingTime = 5 * time.Millisecond
	time.Sleep(readingTime)
	queue := reflect.ValueOf(t.editor).Elem().FieldByName("next")
	return queue.Kind() == reflect.Chan && queue.Len() > 0
}

func (t *terminal) close() {
	signal.Stop(t.strays)
	// Nothing more can be done for a terminal that will not be restored.
	_ = t.editor.Close()
}

func (t *terminal) readLine(prompt string) (string, error) {
	typed, rest, whole := strings.Cut(strings.ReplaceAll(t.ahead, "\t", " "), "\n")
	t.ahead = rest
	// An editing key, and what follows it, cannot be passed on to the editor.
	if i := strings.IndexFunc(typed, unicode.IsControl); i >= 0 {
		typed = typed[:i]
	}
	if whole {
		fmt.Println(prompt + typed)
		return typed, nil
	}
	line, err := t.editor.PromptWithSuggestion(prompt, typed, -1)
	switch {
	case errors.Is(err, liner.ErrPromptAborted):
		err = errAborted
	case errors.Is(err, io.EOF):
		fmt.Println()
	}
	return line, err
}

func (t *terminal) remember(input string) {
	if strings.Trim(input, "; ") == "" {
		return
	}
	// On one line, a comment would swallow what followed it.
	if !strings.Contains(input, "%") {
		input = strings.ReplaceAll(input, "\n", " ")
	}
	for line := range strings.SplitSeq(input, "\n") {
		t.editor.AppendHistory(line)
	}
	appendHistory(t.history, input)
}

// afterAnswer waits for a key. Any but ";", space, Enter and "." begins the next input.
func (t *terminal) afterAnswer() bool {
	fmt.Print(" ")
	if t.ahead == "" {
		t.ahead = readKeys()
	}
	more := strings.IndexAny(t.ahead, "; ") == 0
	if strings.IndexAny(t.ahead, "; \n.") == 0 {
		t.ahead = t.ahead[1:]
	}
	if more {
		fmt.Print(";")
	}
	fmt.Println()
	return more
}

// readKeys waits for a key, and returns all that has been typed; "" if it cannot.
func readKeys() string {
	descriptor := int(os.Stdin.Fd())
	cooked, err := term.MakeRaw(descriptor)
	if err != nil {
		return ""
	}
	// The next prompt finds out if the terminal has gone.
	defer func() { _ = term.Restore(descriptor, cooked) }()
	keys := make([]byte, 4096)
	n, _ := os.Stdin.Read(keys)
	return strings.ReplaceAll(string(keys[:n]), "\r", "\n")
}
