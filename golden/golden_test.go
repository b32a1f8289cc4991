// Package golden holds worked examples with their expected results.
//
// Each folder is one example. In its transcript.txt, a line that starts with
// "$ fuzzpe" is a command, run in that folder, and what follows is its output.
// Lines that start with "#" are comments. A file that a command writes with -o
// is expected to equal the one of that name in the folder.
//
// "go test ./golden -update" rewrites both from what the commands do now.
package golden

import (
	"bytes"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/fuzzpe/fuzzpe/internal/base/textdiff"
	"github.com/fuzzpe/fuzzpe/internal/ui/cli"
)

var update = flag.Bool("update", false, "rewrite the expected results")

const transcriptName = "transcript.txt"

func TestExamples(t *testing.T) {
	transcripts, err := filepath.Glob("*/" + transcriptName)
	if err != nil || len(transcripts) == 0 {
		t.Fatalf("no examples: %v", err)
	}
	for _, transcript := range transcripts {
		t.Run(filepath.Dir(transcript), func(t *testing.T) { checkExample(t, filepath.Dir(transcript)) })
	}
}

func checkExample(t *testing.T, folder string) {
	folder, err := filepath.Abs(folder)
	must(t, err)
	scratch := t.TempDir()
	must(t, os.CopyFS(scratch, os.DirFS(folder)))
	t.Chdir(scratch)
	transcript, err := os.ReadFile(transcriptName)
	must(t, err)
	must(t, os.WriteFile(transcriptName, replay(t, string(transcript)), 0o644))

	files, err := os.ReadDir(".")
	must(t, err)
	for _, file := range files {
		got, err := os.ReadFile(file.Name())
		must(t, err)
		path := filepath.Join(folder, file.Name())
		// A file that is not there yet is expected to be empty, and so fails.
		want, _ := os.ReadFile(path)
		if diff := textdiff.Unified(string(want), string(got)); diff != "" && *update {
			must(t, os.WriteFile(path, got, 0o644))
		} else if diff != "" {
			t.Errorf("%s differs (- want, + got):\n%s", file.Name(), diff)
		}
	}
}

// replay runs the commands of a transcript, and returns the transcript of that run.
func replay(t *testing.T, transcript string) []byte {
	var out bytes.Buffer
	for line := range strings.Lines(transcript) {
		if strings.HasPrefix(line, "#") {
			out.WriteString(line)
		}
		if command, ok := strings.CutPrefix(line, "$ fuzzpe "); ok {
			out.WriteString(line)
			if status := cli.Main(t.Context(), words(command), cli.Streams{In: strings.NewReader(""), Out: &out, Err: &out}); status != 0 {
				fmt.Fprintf(&out, "[exit status %d]\n", status)
			}
			out.WriteByte('\n')
		}
	}
	return bytes.TrimSuffix(out.Bytes(), []byte("\n"))
}

// words splits a command at spaces, except inside single or double quotes.
func words(command string) (split []string) {
	for _, match := range regexp.MustCompile(`'([^']*)'|"([^"]*)"|(\S+)`).FindAllStringSubmatch(command, -1) {
		split = append(split, match[1]+match[2]+match[3])
	}
	return split
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
