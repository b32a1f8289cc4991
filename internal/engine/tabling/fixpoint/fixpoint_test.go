package fixpoint

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
)

func apply(kernel degree.Kernel, args ...Formula) Formula { return Apply(kernel, args, nil) }

func always() bool { return true }

func TestLimits(t *testing.T) {
	x := Unknown(0)
	creeping := apply(degree.ProbSum, x, Constant(1e-6))
	excess := apply(degree.LukaAnd, x, Constant(0.49))
	weighted := Apply(degree.NoKernel, []Formula{x}, func(xs []float64) (float64, error) { return 0.999*xs[0] + 0.0008, nil })
	for _, c := range []struct {
		name         string
		f            Formula
		want, within float64
	}{
		{"linear", apply(degree.LukaOr, apply(degree.Product, x, Constant(0.999999)), Constant(3e-7)), 0.3, 1e-15},
		{"capped", apply(degree.Min, creeping, Constant(0.5)), 0.5, 1e-13},
		{"tangent at top", apply(degree.Mean, apply(degree.Square, x), Constant(1)), 1, 1e-13},
		{"tangent inside", apply(degree.LukaOr, apply(degree.Product, apply(degree.Square, x), Constant(0.625)), Constant(0.4)), 0.8, 1e-13},
		{"another fixpoint above", apply(degree.Max, apply(degree.Min, creeping, Constant(0.5)), x, apply(degree.LukaOr, excess, excess, excess, excess)), 0.5, 1e-13},
		{"a function of floats", weighted, 0.8, 1e-11},
	} {
		if got := Limit([]Formula{c.f}, []float64{0.001}, always)[0].X; got > c.want+1e-15 || got < c.want-c.within {
			t.Errorf("%s: got %.17g, want %g", c.name, got, c.want)
		}
	}
}

func randomFormula(random *rand.Rand, unknowns, depth int) Formula {
	if depth == 0 {
		if random.IntN(3) > 0 {
			return Unknown(random.IntN(unknowns))
		}
		return Constant([]float64{0.001, 0.003, 0.3, 0.5, 0.7, 0.99, 0.998}[random.IntN(7)])
	}
	kernel := []degree.Kernel{degree.Min, degree.Max, degree.Product, degree.ProbSum, degree.LukaAnd, degree.LukaOr, degree.Mean}[random.IntN(7)]
	return apply(kernel, randomFormula(random, unknowns, random.IntN(depth)), randomFormula(random, unknowns, depth-1))
}

func iterate(system []Formula, x []wide, rounds int) (floats []float64, resting bool) {
	for ; rounds > 0 && !resting; rounds-- {
		resting = true
		for i, f := range system {
			next := greater(x[i], f.value(x))
			resting = resting && next.minus(x[i]).hi < 1e-18
			x[i] = next
		}
	}
	for _, value := range x {
		floats = append(floats, value.hi)
	}
	return floats, resting
}

func TestNeverPassesTheLeastFixpoint(t *testing.T) {
	slow, reached := 0, 0
	for seed := range uint64(3000) {
		random := rand.New(rand.NewPCG(seed, 1))
		system := make([]Formula, 1+random.IntN(3))
		for i := range system {
			system[i] = randomFormula(random, len(system), 3)
		}
		x := make([]wide, len(system))
		start, resting := iterate(system, x, 256)
		if resting {
			continue
		}
		want, resting := iterate(system, x, 30_000)
		if !resting {
			continue
		}
		slow++
		distance := 0.0
		for i, got := range Limit(system, start, always) {
			distance = max(distance, math.Abs(got.X-want[i]))
			if got.X > want[i]+1e-13 {
				t.Errorf("seed %d: unknown %d is %.17g, above its limit %.17g", seed, i, got.X, want[i])
			}
		}
		if distance < 1e-12 {
			reached++
		}
	}
	if slow < 50 || reached < slow*9/10 {
		t.Errorf("of %d slow systems, %d came to their limit", slow, reached)
	}
}
