package display

import "strconv"

// Count returns "1 item" or "2 items", for the noun "item".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}
