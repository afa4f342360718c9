package complete

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func TestSortedAgreesWithSlicesSort(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	pieces := []string{"a", "b", "\x00", "\xff", "shared_part_", "\x00\x00\x00\x00\x00\x00"}
	for range 40 {
		names, prefix := make([]string, random.IntN(3000)), strings.Repeat("p", random.IntN(12))
		for i := range names {
			names[i] = prefix
			for range random.IntN(9) {
				names[i] += pieces[random.IntN(len(pieces))]
			}
		}
		want := slices.Sorted(slices.Values(names))
		if !slices.Equal(sorted(names), want) {
			t.Fatalf("%d names were sorted wrongly", len(names))
		}
	}
}
