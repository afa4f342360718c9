package number

import "math"

// Mod returns a % b by Lua's definition.
func Mod(a, b float64) float64 {
	// The conversion forbids a fused multiply-add, which rounds differently.
	return a - float64(math.Floor(a/b)*b)
}
