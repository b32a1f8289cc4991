package repl

import (
	"os"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/base/atomicfile"
	"github.com/peterh/liner"
)

// The history is a convenience, so a file that cannot be read or written is no
// reason to trouble the session.

// readHistory returns the latest lines of the file, which it keeps from growing
// for ever.
func readHistory(path string) []string {
	data, _ := os.ReadFile(path)
	lines := strings.FieldsFunc(string(data), func(r rune) bool { return r == '\n' })
	latest := lines[max(0, len(lines)-liner.HistoryLimit):]
	if len(lines) > 2*liner.HistoryLimit {
		_ = atomicfile.Write(path, []byte(strings.Join(latest, "\n")+"\n"))
	}
	return latest
}

// appendHistory writes at once, so that sessions side by side lose no lines.
func appendHistory(path, line string) {
	if file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o600); err == nil {
		_, _ = file.WriteString(line + "\n")
		_ = file.Close()
	}
}
