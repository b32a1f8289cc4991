//go:build unix

package narrow_test

import (
	"fmt"
	"runtime"
	"syscall"
	"testing"
	"time"
)

// BenchmarkGrowth narrows each shape with numbers of 100,000 and of a million,
// and reports both processor times and their ratio. The times include building
// the numbers, spelling out the answer, and garbage collection on every core.
func BenchmarkGrowth(b *testing.B) {
	e := engine(b, arithmetic)
	for _, s := range shapes() {
		b.Run(s.name, func(b *testing.B) {
			timed := func(digits int) time.Duration {
				runtime.GC()
				start := processorTime(b)
				solve(b, e, fmt.Sprintf(s.goal, power(digits)))
				return processorTime(b) - start
			}
			var small, large time.Duration
			for b.Loop() {
				small, large = small+timed(5), large+timed(6)
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(small.Seconds()*1000/float64(b.N), "ms@1e5")
			b.ReportMetric(large.Seconds()*1000/float64(b.N), "ms@1e6")
			b.ReportMetric(float64(large)/float64(small), "ratio")
		})
	}
}

func processorTime(b *testing.B) time.Duration {
	var usage syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
		b.Fatal(err)
	}
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}
