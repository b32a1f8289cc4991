package bench

import (
	"bytes"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
)

// Data is the same facts for both sides. In Prolog the degree is one more argument.
type Data struct {
	Fuzzy, Prolog bytes.Buffer
	random        *rand.Rand
}

// A domain is the constants made of a prefix and a number below size.
type domain struct {
	prefix string
	size   int
}

func (d *Data) degree() float64 { return float64(5+d.random.IntN(95)) / 100 }

// relation adds count distinct facts, with an argument from each domain.
func (d *Data) relation(name string, count int, domains ...domain) {
	rows := map[string]bool{}
	args := make([]string, len(domains))
	for len(rows) < count {
		for i, from := range domains {
			args[i] = fmt.Sprint(from.prefix, d.random.IntN(from.size))
		}
		rows[strings.Join(args, ",")] = true
	}
	for _, row := range slices.Sorted(maps.Keys(rows)) {
		degree := d.degree()
		fmt.Fprintf(&d.Fuzzy, "%s(%s) <- %v.\n", name, row, degree)
		fmt.Fprintf(&d.Prolog, "%s(%s,%v).\n", name, row, degree)
	}
}

func graph(nodes, edges int) func(*Data) {
	return func(d *Data) { d.relation("edge", edges, domain{"n", nodes}, domain{"n", nodes}) }
}

func (d *Data) films(users, each int) {
	user, film := domain{"u", users}, domain{"f", users * 3 / 2}
	d.relation("friend", users*each, user, user)
	d.relation("likes", users*each, user, film)
	d.relation("acclaimed", film.size/2, film)
}

// classes makes each run of size constants similar, by a chain of equations.
// Prolog is given their closure under the minimum, as sim/3.
func (d *Data) classes(of domain, size int) {
	for first := 0; first+size <= of.size; first += size {
		links := make([]float64, size-1)
		for i := range links {
			links[i] = d.degree()
			fmt.Fprintf(&d.Fuzzy, "%s%d ~ %[1]s%[3]d = %v.\n", of.prefix, first+i, first+i+1, links[i])
		}
		for i := range size {
			for j := range size {
				closure := slices.Min(append([]float64{1}, links[min(i, j):max(i, j)]...))
				fmt.Fprintf(&d.Prolog, "sim(%s%d,%[1]s%[3]d,%.2f).\n", of.prefix, first+i, first+j, closure)
			}
		}
	}
}
