package repl

import (
	"bufio"
	"errors"
	"io"
	"os"
	"strings"

	"github.com/peterh/liner"
	"golang.org/x/term"
)

// A console is where inputs come from.
type console interface {
	// readLine returns a line without its end, or io.EOF, or errAborted for Ctrl-C.
	readLine(prompt string) (string, error)
	// remember adds a whole input to the history.
	remember(input string)
	// afterAnswer ends an answer's line, and reports whether the next answer is
	// wanted at once.
	afterAnswer() bool
	close()
}

var errAborted = errors.New("input aborted")

func newConsole(config Config, complete liner.WordCompleter) console {
	if config.In == os.Stdin && config.Out == os.Stdout && term.IsTerminal(int(os.Stdin.Fd())) && term.IsTerminal(int(os.Stdout.Fd())) {
		return newTerminal(config.History, complete)
	}
	return pipe{bufio.NewReader(config.In), config.Out}
}

// A pipe is input that nobody is typing, so it has no prompts.
type pipe struct {
	in  *bufio.Reader
	out io.Writer
}

func (p pipe) readLine(string) (string, error) {
	line, err := p.in.ReadString('\n')
	if line != "" {
		err = nil
	}
	return strings.TrimRight(strings.TrimPrefix(line, "\ufeff"), "\r\n"), err
}

func (p pipe) afterAnswer() bool {
	// The next read or write finds a closed pipe too.
	_, _ = io.WriteString(p.out, "\n")
	return false
}

func (pipe) remember(string) {}
func (pipe) close()          {}
