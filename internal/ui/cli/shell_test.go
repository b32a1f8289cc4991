package cli

import (
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
)

// Each of these scripts prints what its shell offers at the end of $LINE.
const (
	bashDriver = `source ./script
read -ra COMP_WORDS <<<"${LINE//=/ = }"
[[ $LINE == *' ' ]] && COMP_WORDS+=('')
COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
_fuzzpe
printf '%s\n' "${COMPREPLY[@]}"`
	fishDriver = `source ./script; complete -C "$LINE" | string replace -r '\t.*' '' | string replace -r '^-.*=' ''`
)

func TestCompletionInShells(t *testing.T) {
	for name, driver := range map[string][]string{"bash": {"--norc", "-c", bashDriver}, "fish": {"--no-config", "-c", fishDriver}} {
		t.Run(name, func(t *testing.T) {
			prepareShell(t, name)
			for line, want := range map[string]string{
				"fuzzpe narr":                        "narrow",
				"fuzzpe narrow --cri":                "--crisp",
				"fuzzpe run --cri":                   "",
				"fuzzpe run a.fpl --max-":            "--max-memory --max-steps",
				"fuzzpe run ho":                      "hot days.fpl hotels.fpl",
				"fuzzpe run --json hote":             "hotels.fpl",
				"fuzzpe run --sim hote":              "hotels.fpl",
				"fuzzpe run --sim=hote":              "hotels.fpl",
				"fuzzpe run -o hote":                 "hotels.fpl",
				"fuzzpe run --goal hote":             "",
				"fuzzpe compare hotels.fpl hote":     "hotels.fpl",
				"fuzzpe reductant a.fpl --strategy ": "breadth depth",
				"fuzzpe help unfo":                   "unfold",
				"fuzzpe completion ":                 "bash fish zsh",
				"fuzzpe version hote":                "",
			} {
				command := exec.CommandContext(t.Context(), name, driver...)
				command.Env = append(os.Environ(), "LINE="+line)
				// With nothing to offer, fish's pipeline fails; an error shows in the output.
				out, _ := command.CombinedOutput()
				offered := slices.Sorted(strings.SplitSeq(strings.TrimSpace(string(out)), "\n"))
				if got := strings.Join(offered, " "); got != want {
					t.Errorf("%q: got %q, want %q", line, got, want)
				}
			}
		})
	}
}

func TestCompletionLoadsInZsh(t *testing.T) {
	prepareShell(t, "zsh")
	const driver = `autoload -U compinit; compinit -uD; source ./script
_arguments() { print -l -- "$@" }
words=(fuzzpe reductant '') CURRENT=3; $_comps[fuzzpe]`
	out, err := exec.CommandContext(t.Context(), "zsh", "-fc", driver).CombinedOutput()
	for _, want := range []string{"*--sim=[read similarity equations from FILE]:FILE:_files\n", ":(depth breadth)\n", "*:argument:_files\n"} {
		if err != nil || !strings.Contains(string(out), want) {
			t.Errorf("got %v and no %q in\n%s", err, want, out)
		}
	}
}

// prepareShell enters a folder that has the shell's script and two programs.
func prepareShell(t *testing.T, name string) {
	if _, err := exec.LookPath(name); err != nil {
		t.Skipf("%s is not installed", name)
	}
	folder := t.TempDir()
	t.Chdir(folder)
	t.Setenv("HOME", folder)
	var script, notes strings.Builder
	if status := Main(t.Context(), []string{"completion", name}, Streams{Out: &script, Err: &notes}); status != 0 {
		t.Fatalf("exit status %d: %s", status, &notes)
	}
	for file, text := range map[string]string{"script": script.String(), "hotels.fpl": "", "hot days.fpl": ""} {
		if err := os.WriteFile(file, []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
}
