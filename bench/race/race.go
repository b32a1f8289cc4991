package main

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/fuzzpe/fuzzpe/bench"
)

// The targets, besides each workload's own.
const (
	leastMean        = 2.0 // the geometric mean of the speed ratios on meanWorkloads
	meanWorkloads    = "reverse seating recommend"
	leastClassicMean = 1.25 // the same on the classic Prolog programs
	mostMemory       = 2.0  // peak memory over SWI-Prolog's, on workloads with data
	mostStartUp      = 10 * time.Millisecond
	mostLoopGrowth   = 1.5 // peak memory of a loop over that of one a tenth as long
	mostScaleGrowth  = 15  // time or peak memory of a job over that of a tenth; caches take their share
)

type race struct {
	track
	out io.Writer
	// ratios holds the speed ratios so far, and missed the targets that were not met.
	ratios map[string]float64
	missed []string
}

type part struct {
	name string
	run  func() error
}

func (r *race) parts() (parts []part) {
	for _, w := range slices.Concat(bench.Headline(), bench.Further()) {
		parts = append(parts, part{w.Name, func() error { return r.versus(w) }})
	}
	parts = append(parts, r.group("classic", bench.Classic()), r.group("held-out", bench.HeldOut()))
	return append(parts, part{"start-up", r.startUp}, part{"loop", r.loop}, part{"scaling", r.scaling}, part{"score", r.score})
}

// run runs the parts with the given names, or all of them.
func (r *race) run(wanted []string) error {
	var names []string
	for _, p := range r.parts() {
		names = append(names, p.name)
	}
	for _, name := range wanted {
		if !slices.Contains(names, name) {
			return fmt.Errorf("there is no part %q: want some of %s", name, strings.Join(names, ", "))
		}
	}
	r.ratios = map[string]float64{}
	if r.swipl == "" {
		fmt.Fprintln(r.out, "SKIPPED: the race against SWI-Prolog, because swipl is not installed")
	}
	for _, p := range r.parts() {
		if len(wanted) == 0 || slices.Contains(wanted, p.name) {
			if err := p.run(); err != nil {
				return err
			}
		}
	}
	if mean := r.mean(strings.Fields(meanWorkloads)); mean > 0 {
		fmt.Fprintf(r.out, "%-12s speed %.2f, the geometric mean of %s\n", "mean", mean, meanWorkloads)
		r.want(mean >= leastMean, "a mean speed of %v", leastMean)
	}
	if r.missed != nil {
		return fmt.Errorf("missed targets: %s", strings.Join(r.missed, "; "))
	}
	return nil
}

func (r *race) want(met bool, target string, args ...any) {
	if !met {
		r.missed = append(r.missed, fmt.Sprintf(target, args...))
	}
}

func (s sample) String() string {
	return fmt.Sprintf("%7.3f s %4d MB", s.Time.Seconds(), s.Peak>>20)
}

// over returns the time and the peak memory of s as multiples of those of other.
func (s sample) over(other sample) (time, memory float64) {
	return s.Time.Seconds() / other.Time.Seconds(), float64(s.Peak) / float64(max(other.Peak, 1))
}

func (r *race) versus(w bench.Workload) error {
	if r.swipl == "" {
		return nil
	}
	ours, theirs, err := r.both(w)
	if err != nil {
		return err
	}
	time, memory := ours.over(theirs)
	r.ratios[w.Name] = 1 / time
	fmt.Fprintf(r.out, "%-12s fuzzpe %v   swipl %v   speed %5.2f   memory %4.2f   answers %s\n", w.Name, ours, theirs, 1/time, memory, ours.Output)
	r.want(1/time >= w.Target, "%s at %v times the speed of SWI-Prolog", w.Name, w.Target)
	r.want(memory <= mostMemory || !w.HasData(), "%s within %v times the memory of SWI-Prolog", w.Name, mostMemory)
	return nil
}

// mean returns the geometric mean of the speeds on some workloads, or 0 unless all have run.
func (r *race) mean(names []string) float64 {
	product := 1.0
	for _, name := range names {
		product *= r.ratios[name]
	}
	return math.Pow(product, 1/float64(len(names)))
}

// group races some Prolog programs, whose target is their mean.
func (r *race) group(name string, workloads []bench.Workload) part {
	return part{name, func() error {
		var names []string
		for _, w := range workloads {
			if err := r.versus(w); err != nil {
				return err
			}
			names = append(names, w.Name)
		}
		if mean := r.mean(names); mean > 0 {
			fmt.Fprintf(r.out, "%-12s speed %.2f, the geometric mean of %d programs\n", name, mean, len(names))
			r.want(mean >= leastClassicMean, "a mean speed of %v on the %s programs", leastClassicMean, name)
		}
		return nil
	}}
}

func (r *race) startUp() error {
	brief := r.track
	brief.runs *= 10
	samples, err := brief.alone(bench.StartUp())
	if err != nil {
		return err
	}
	fmt.Fprintf(r.out, "%-12s fuzzpe %.1f ms\n", "start-up", samples[0].Time.Seconds()*1000)
	r.want(samples[0].Time < mostStartUp, "start-up under %v", mostStartUp)
	return nil
}

func (r *race) loop() error {
	samples, err := r.alone(bench.Loop(10_000_000), bench.Loop(100_000_000))
	if err != nil {
		return err
	}
	fmt.Fprintf(r.out, "%-12s 10^7 steps %v   10^8 steps %v\n", "loop", samples[0], samples[1])
	_, growth := samples[1].over(samples[0])
	r.want(growth <= mostLoopGrowth, "a loop in constant memory")
	return nil
}

func (r *race) scaling() error {
	for _, sizes := range [][]bench.Workload{
		{bench.Reverse(200), bench.Reverse(2000)},
		{bench.Recommend(2000), bench.Recommend(20_000)},
		{bench.Load(200_000), bench.Load(2_000_000)},
		{bench.Similar(2000), bench.Similar(20_000)},
	} {
		samples, err := r.alone(sizes...)
		if err != nil {
			return err
		}
		time, memory := samples[1].over(samples[0])
		fmt.Fprintf(r.out, "%-12s size 1 %v   size 10 %v   time x%.1f   memory x%.1f\n", sizes[0].Name, samples[0], samples[1], time, memory)
		r.want(max(time, memory) <= mostScaleGrowth, "%s growing no faster than its job", sizes[0].Name)
	}
	return nil
}
