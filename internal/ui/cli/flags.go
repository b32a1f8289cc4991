package cli

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/fuzzpe/fuzzpe/pkg/limit"
	"github.com/urfave/cli/v2"
)

// withCommonFlags adds to a command's own flags those of every command that
// loads a program: what to load it with, the limits, and where the output goes.
func withCommonFlags(own ...cli.Flag) []cli.Flag {
	return slices.Concat(own, loadFlags(), limitFlags(), outputFlags())
}

func limitFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "max-steps", Usage: "stop after `N` steps of search; 0 for no limit", DefaultText: "1e9"},
		timeoutFlag(),
		memoryFlag(),
	}
}

func memoryFlag() cli.Flag {
	return &cli.StringFlag{Name: "max-memory", Usage: "stop when the work holds `SIZE`; 0 for no limit", DefaultText: "1GiB"}
}

func timeoutFlag() cli.Flag {
	return &cli.StringFlag{Name: "timeout", Usage: "stop after `DURATION`, such as 30s or 2m", DefaultText: "none"}
}

func outputFlags() []cli.Flag {
	return []cli.Flag{
		switchFlag("json", "print one JSON document"),
		&cli.StringFlag{Name: "output", Aliases: []string{"o"}, Usage: "write to `FILE`, which a failed command leaves as it was", TakesFile: true},
	}
}

func switchFlag(name, usage string) cli.Flag {
	return &cli.BoolFlag{Name: name, Usage: usage, DisableDefaultText: true}
}

func goalFlag() cli.Flag {
	return &cli.StringFlag{Name: "goal", Aliases: []string{"g"}, Usage: "the `GOAL` to solve; a final dot is optional"}
}

func thresholdFlag() cli.Flag {
	return &cli.StringFlag{Name: "threshold", Usage: "keep only the answers of at least `DEGREE`"}
}

// countFlag is a flag whose value [session.positive] reads.
func countFlag(name, usage string) cli.Flag { return &cli.StringFlag{Name: name, Usage: usage} }

// required returns the value of a flag that the command cannot do without.
func (s *session) required(name, example string) (string, error) {
	if value := s.flags.String(name); strings.TrimSpace(value) != "" {
		return value, nil
	}
	return "", fmt.Errorf("%s needs --%s, as in --%s '%s'", s.flags.Command.Name, name, name, example)
}

// positive returns the value of a flag that counts from 1, or 0 if it is not given.
func (s *session) positive(name string) (int, error) {
	if !s.flags.IsSet(name) {
		return 0, nil
	}
	n, ok := parseCount(s.flags.String(name))
	if !ok || n < 1 || n > math.MaxInt {
		return 0, badValue(s.flags, name, "a whole number from 1")
	}
	return int(n), nil
}

func badValue(flags *cli.Context, name, want string) error {
	return fmt.Errorf("--%s: got %q, want %s", name, flags.String(name), want)
}

// readLimits reads the limit flags. A timeout of 0 is none.
func readLimits(flags *cli.Context) (limits limit.Limits, timeout time.Duration, err error) {
	read := func(name, want string, parse func(string) (int64, bool)) int64 {
		if !flags.IsSet(name) {
			return 0
		}
		value, ok := parse(flags.String(name))
		if !ok {
			err = badValue(flags, name, want)
		}
		if value == 0 {
			return limit.None
		}
		return value
	}
	limits.Steps = read("max-steps", "a whole number, such as 5000 or 1e9", parseCount)
	limits.Memory = read("max-memory", "a size, such as 500MB or 2GiB", parseSize)
	timeout = time.Duration(max(0, read("timeout", "a duration, such as 30s or 2m", parseDuration)))
	return limits, timeout, err
}

// parseCount reads a whole number that is not negative: 5000, 5_000 or 5e3.
func parseCount(text string) (int64, bool) {
	x, err := strconv.ParseFloat(strings.ReplaceAll(text, "_", ""), 64)
	return saturate(x), err == nil && x >= 0 && x == math.Floor(x)
}

// parseSize reads bytes. KB and its like count in thousands; KiB and K in 1024s.
func parseSize(text string) (int64, bool) {
	text = strings.ToLower(text)
	number := strings.TrimRight(text, "kmgtib ")
	x, err := strconv.ParseFloat(number, 64)
	unit := strings.TrimSpace(text[len(number):])
	if unit != "" && unit != "b" {
		base := map[string]float64{"": 1024, "ib": 1024, "b": 1000}[unit[1:]]
		power := strings.IndexByte("kmgt", unit[0]) + 1
		if base == 0 || power == 0 {
			return 0, false
		}
		x *= math.Pow(base, float64(power))
	}
	return saturate(math.Ceil(x)), err == nil && x >= 0
}

// parseDuration reads a Go duration, or a number of seconds, as nanoseconds.
func parseDuration(text string) (int64, bool) {
	if seconds, err := strconv.ParseFloat(text, 64); err == nil {
		return saturate(math.Ceil(seconds * float64(time.Second))), seconds >= 0
	}
	d, err := time.ParseDuration(text)
	return int64(d), err == nil && d >= 0
}

func saturate(x float64) int64 {
	if x >= math.MaxInt64 {
		return math.MaxInt64
	}
	return int64(x)
}
