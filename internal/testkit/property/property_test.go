package property_test

import (
	"errors"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/fuzzpe/fuzzpe/internal/testkit/property"
)

func TestEveryRunTriesTheSameDistinctCases(t *testing.T) {
	run := func() (drawn []uint64) {
		for _, s := range property.Sources(t, 50) {
			drawn = append(drawn, s.Uint64())
		}
		return drawn
	}
	first := run()
	if !slices.Equal(first, run()) {
		t.Error("two runs tried different cases")
	}
	slices.Sort(first)
	if distinct := len(slices.Compact(slices.Clone(first))); distinct < len(first) || distinct == 0 {
		t.Errorf("%d of %d cases are distinct", distinct, len(first))
	}
}

// TestFailureShrinks runs itself in another process, where its property fails.
func TestFailureShrinks(t *testing.T) {
	const inChild = "FUZZPE_TEST_FAILING_PROPERTY"
	if os.Getenv(inChild) != "" {
		property.Check(t, 50, func(s *property.Source) error {
			var lines []string
			for i := range 20 {
				line := s.Shrink("f(p"+strconv.Itoa(i)+")", "p"+strconv.Itoa(i))
				if s.Keep() {
					lines = append(lines, line)
				}
			}
			if text := strings.Join(lines, " "); strings.Contains(text, "p7") && strings.Contains(text, "f(p12)") {
				return errors.New("<" + text + ">")
			}
			return nil
		})
		return
	}
	child := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^TestFailureShrinks$")
	child.Env = append(os.Environ(), inChild+"=1")
	output, err := child.CombinedOutput()
	if err == nil || !strings.Contains(string(output), "<p7 f(p12)>") {
		t.Errorf("got %v, want a failure on <p7 f(p12)>:\n%s", err, output)
	}
}
