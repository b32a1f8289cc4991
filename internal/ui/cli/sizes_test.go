package cli_test

import (
	"bytes"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/fuzzpe/fuzzpe/internal/ui/cli"
)

// onText runs a command on a program given as standard input.
func onText(t *testing.T, text string, args ...string) (status int, out, notes string) {
	t.Helper()
	var stdout, stderr bytes.Buffer
	status = cli.Main(t.Context(), append(args, "-"), cli.Streams{In: strings.NewReader(text), Out: &stdout, Err: &stderr})
	return status, stdout.String(), stderr.String()
}

func joined(count int, format, separator string) string {
	parts := make([]string, count)
	for i := range parts {
		parts[i] = fmt.Sprintf(format, i)
	}
	return strings.Join(parts, separator)
}

// Each program gives p(X) its one answer under run, also once specialized.
func TestLargePrograms(t *testing.T) {
	if testing.Short() {
		t.Skip("the programs are large")
	}
	for name, c := range map[string]struct{ text, want string }{
		"list of 500,000": {
			"p(N) <- len([" + joined(500_000, "%d", ",") + "], N). len([], 0). len([_|T], N) <- len(T, M) & N is M + 1.",
			"<1.0, {X/500000}>",
		},
		"body of 50,000":   {"p(a) <- " + joined(50_000, "q(%d)", " & ") + ". q(_) <- 0.9.", "<0.9, {X/a}>"},
		"a million deep":   {"p(a) <- d(1000000). d(0). d(N) <- N > 0 & M is N - 1 & @aver(d(M), 1).", "<1.0, {X/a}>"},
		"cyclic terms":     {"p(X) <- X = f(X) & Y = f(f(Y)) & X == Y & copy_term(X, Z) & Z = X.", "<1.0, {X/f(X)}>"},
		"an exact integer": {"p(N) <- M is 7 ** 100000 & atom_length(M, N).", "<1.0, {X/84510}>"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			status, residual, notes := onText(t, c.text, "specialize", "--entry", "p(X)")
			if status != 0 {
				t.Fatalf("specialize ends with status %d: %s", status, notes)
			}
			for _, text := range []string{c.text, residual} {
				if _, out, notes := onText(t, text, "run", "--goal", "p(X)", "--first", "1"); out != c.want+"\n" {
					t.Errorf("got %.200q and %.200q, want %s", out, notes, c.want)
				}
			}
		})
	}
}

func TestRefusalsNameTheirLimit(t *testing.T) {
	const shared = "p(T) <- d(60, T). d(0, a). d(N, f(T, T)) <- N > 0 & M is N - 1 & d(M, T)."
	for _, c := range []struct {
		text, goal string
		flags      []string
		status     int
		want       string
	}{
		{"", "X is 9 ** (9 ** 12)", nil, 2, "integer size limit"},
		{"", "functor(T, f, 2000000)", nil, 2, "arity limit"},
		{"p(A) <- atom_concat(A, A, B) & p(B).", "p(a)", nil, 2, "atom length limit"},
		{shared, "p(T)", nil, 3, "answer size limit"},
		{shared, "p(_T)", []string{"--trace"}, 3, "trace size limit"},
		{":- lattice(powerset([" + joined(129, "e%d", ",") + "])).", "top", nil, 2, "limit of 128"},
		{":- lattice(chains([[" + joined(1025, "e%d", ",") + "]])).", "top", nil, 2, "limit of 1024"},
		{"p([" + joined(100_000, "%d", ",") + " oops]).", "p(X)", nil, 2, "99999 oops"},
	} {
		status, _, notes := onText(t, c.text, append([]string{"run", "--goal", c.goal}, c.flags...)...)
		if status != c.status || !strings.Contains(notes, c.want) || len(notes) > 1000 {
			t.Errorf("%s: got status %d and %.1200q, want %d and a short message with %q", c.goal, status, notes, c.status, c.want)
		}
	}
}

func TestClosedPipeEndsQuietly(t *testing.T) {
	reader, writer, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	reader.Close()
	defer writer.Close()
	var notes bytes.Buffer
	streams := cli.Streams{In: strings.NewReader("p. p <- p."), Out: writer, Err: &notes}
	if status := cli.Main(t.Context(), []string{"run", "-", "--goal", "p", "--max-steps", "0"}, streams); status != 0 || notes.Len() > 0 {
		t.Errorf("got status %d and %q, want 0 and nothing", status, notes.String())
	}
}
