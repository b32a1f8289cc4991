// Package property runs property tests on random programs, and shrinks a program
// on which one fails. It is a thin layer over pgregory.net/rapid.
//
// Every run tries the same few cases. The flags -rapid.checks and -rapid.seed ask
// for more, or for others:
//
//	go test ./pkg/pe -rapid.checks 5000 -rapid.seed 7
package property

import (
	"flag"
	"math/rand/v2"
	"strconv"
	"testing"

	"pgregory.net/rapid"
)

// A Source makes the choices of one case.
//
// Those of its Rand follow from one seed, so they stay the same while a case is
// shrunk. What shrinks is the parts that a generator offers to [Source.Keep] and
// [Source.Shrink]. It should make each such part whether or not it is kept.
type Source struct {
	*rand.Rand
	t *rapid.T
}

// Seeded returns the source of a seed, for cases that are not to be shrunk, such
// as those that are checked in one batch.
func Seeded(seed uint64) *Source { return &Source{Rand: rand.New(rand.NewPCG(seed, 0))} }

// OneIn reports true once in n times.
func (s *Source) OneIn(n int) bool { return s.IntN(n) == 0 }

// Pick returns one of the texts.
func (s *Source) Pick(from ...string) string { return Pick(s, from...) }

// Pick returns one of the items.
func Pick[Item any](s *Source, from ...Item) Item { return from[s.IntN(len(from))] }

// keepBits leaves out one part in 64 by chance.
const keepBits = 6

// Keep reports whether a part that may be left out stays. It nearly always does,
// until shrinking finds that the failure does not need it.
func (s *Source) Keep() bool { return s.t == nil || bits(s.t, keepBits) != 0 }

// Shrink nearly always returns whole. Shrinking tries each simpler text in its place.
func (s *Source) Shrink(whole string, simpler ...string) string {
	for _, text := range simpler {
		if !s.Keep() {
			whole = text
		}
	}
	return whole
}

// bits draws a number bit by bit, since rapid's own integers favour small values.
func bits(t *rapid.T, n int) (number uint64) {
	for range n {
		number <<= 1
		if rapid.Bool().Draw(t, "bit") {
			number++
		}
	}
	return number
}

const seedBits = 32

// A verdict is the outcome of one case. Rapid logs it in place of every bit.
type verdict struct{ err error }

func (verdict) GoString() string { return "(see the failure)" }

// Check tries a property on quick cases, or on as many as -rapid.checks says, and
// returns their number. If the property returns an error, Check shrinks the case
// and ends the test with the error of the smallest, which should show its program.
// It sets rapid's flags, so a test that calls it must not be parallel.
func Check(t *testing.T, quick int, holds func(*Source) error) (cases int) {
	t.Helper()
	if testing.Short() {
		// Under -short rapid runs a fifth of the cases, too few for the tests that count them.
		quick *= 5
	}
	setDefaults(t, map[string]string{
		"rapid.checks": strconv.Itoa(quick), "rapid.seed": "1", "rapid.nofailfile": "true", "rapid.shrinktime": "15s",
	})
	trial := rapid.Custom(func(t *rapid.T) verdict {
		s := Seeded(bits(t, seedBits))
		s.t = t
		return verdict{holds(s)}
	})
	rapid.Check(t, func(t *rapid.T) {
		cases++
		if err := trial.Draw(t, "case").err; err != nil {
			t.Fatal(err)
		}
	})
	return cases
}

// Sources returns the cases that [Check] would be asked for, as seeded sources.
func Sources(t *testing.T, quick int) (sources []*Source) {
	t.Helper()
	Check(t, quick, func(s *Source) error {
		sources = append(sources, Seeded(s.Uint64()))
		return nil
	})
	return sources
}

// setDefaults sets the flags that the command line has not.
func setDefaults(t *testing.T, defaults map[string]string) {
	t.Helper()
	flag.Visit(func(given *flag.Flag) { delete(defaults, given.Name) })
	for name, value := range defaults {
		if err := flag.Lookup(name).Value.Set(value); err != nil {
			t.Fatal(err)
		}
	}
}
