// Package spell suggests the name that a misspelt one was meant to be.
package spell

import "strings"

// Hint returns "; did you mean NAME?" for the candidate nearest to word,
// or "" if none is near. Ties go to the earlier candidate.
func Hint(word string, candidates []string) string {
	typed := []rune(strings.ToLower(word))
	best := ""
	bestDistance := min(max(len(typed)/3, 1), 3) + 1
	for _, candidate := range candidates {
		other := []rune(strings.ToLower(candidate))
		if candidate == word || max(len(other)-len(typed), len(typed)-len(other)) >= bestDistance {
			continue
		}
		if d := distance(typed, other); d < bestDistance && d < len(typed) {
			best, bestDistance = candidate, d
		}
	}
	if best == "" {
		return ""
	}
	return "; did you mean " + best + "?"
}

// longestWord keeps the quadratic distance cheap; nobody mistypes more.
const longestWord = 200

// distance counts insertions, deletions, changes and swaps of neighbours.
func distance(a, b []rune) int {
	if len(a) > longestWord {
		return len(a)
	}
	older := make([]int, len(b)+1)
	above := make([]int, len(b)+1)
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		older, above, row = above, row, older
		row[0] = i + 1
		for j := range b {
			change := above[j]
			if a[i] != b[j] {
				change++
			}
			row[j+1] = min(change, above[j+1]+1, row[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
	}
	return row[len(b)]
}
