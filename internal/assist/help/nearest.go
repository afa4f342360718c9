package help

import "strings"

// Nearest returns the name that word is probably a slip for, or "". Of equally
// near names it takes the one nearest in case, and then the first.
func Nearest(word string, names []string) string {
	const maxLength = 100 // nobody types more
	if len(word) > maxLength {
		return ""
	}
	best, least := "", 2*slipsAllowed(word)+2
	folded := strings.ToLower(word)
	for _, name := range names {
		if name == word || len(name) > len(word)+2 || len(name) < len(word)-2 {
			continue
		}
		other := strings.ToLower(name)
		cost := distance(folded, other)
		nearer := cost < least || cost == least && best != "" && distance(word, name) < distance(word, best)
		if nearer && plausible(folded, other, cost) {
			best, least = name, cost
		}
	}
	return best
}

func slipsAllowed(word string) int {
	switch {
	case len(word) < 3:
		return 0
	case len(word) < 8:
		return 1
	}
	return 2
}

// plausible rejects near names that are more likely just other words.
func plausible(word, name string, cost int) bool {
	const digits = "0123456789"
	switch {
	case cost == 0:
		return len(word) > 1
	case len(name) < 3, strings.TrimRight(word, digits) == strings.TrimRight(name, digits):
		return false // "item1" and "item2" are siblings, not slips
	case word[0] != name[0] && (len(word) < 5 || cost > 3):
		return word[0] == name[1] && word[1] == name[0] && cost <= 3
	case len(word) == 3 && len(name) == 3:
		return cost < substitution
	}
	return true
}

// Swapping, dropping or doubling a letter is a likelier slip than a wrong letter.
const (
	omission     = 2
	swap         = 2
	substitution = 3
)

// distance returns the least cost of the slips that turn a into b.
func distance(a, b string) int {
	before, previous, current := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range previous {
		previous[j] = j * omission
	}
	for i := 1; i <= len(a); i++ {
		current[0] = i * omission
		for j := 1; j <= len(b); j++ {
			cost := previous[j-1]
			if a[i-1] != b[j-1] {
				cost += substitution
			}
			cost = min(cost, previous[j]+omission, current[j-1]+omission)
			if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
				cost = min(cost, before[j-2]+swap)
			}
			current[j] = cost
		}
		before, previous, current = previous, current, before
	}
	return previous[len(b)]
}
