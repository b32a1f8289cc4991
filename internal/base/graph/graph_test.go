package graph_test

import (
	"reflect"
	"testing"

	"github.com/fuzzpe/fuzzpe/internal/base/graph"
)

func TestComponentsComeAfterTheirSuccessors(t *testing.T) {
	edges := map[string][]string{
		"main": {"even", "log"}, "even": {"odd"}, "odd": {"log", "even"}, "log": {"log"}, "unused": {"odd"},
	}
	got := graph.Components([]string{"main", "unused", "odd"}, func(v string) []string { return edges[v] })
	want := [][]string{{"log"}, {"even", "odd"}, {"main"}, {"unused"}}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestALongCycleIsOneComponent(t *testing.T) {
	const length = 100_000
	got := graph.Components([]int{0}, func(v int) []int { return []int{(v + 1) % length} })
	if len(got) != 1 || len(got[0]) != length {
		t.Errorf("got %d components, the first of %d vertices", len(got), len(got[0]))
	}
}
