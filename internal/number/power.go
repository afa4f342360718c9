package number

import "math"

// Mod returns a % b by Lua's definition.
func Mod(a, b float64) float64 {
	// The conversion forbids a fused multiply-add, which rounds differently.
	return a - float64(math.Floor(a/b)*b)
}

// Pow returns x ^ y, rounded to nearest in all but rare cases, as C's pow does.
// math.Pow is often off in the last digits: its 10^308 is not 1e308.
func Pow(x, y float64) float64 {
	whole := y == math.Trunc(y)
	switch {
	case y == 2:
		return x * x
	case y == 0 || x == 1:
		return 1
	case x != x || y != y:
		return x + y // keeps the sign that a NaN prints with
	case x == 0 || math.IsInf(x, 0) || math.IsInf(y, 0):
		return math.Pow(x, y)
	case x < 0 && !whole:
		return (x - x) * math.Inf(1) // the processor's own NaN
	case y == 0.5:
		return math.Sqrt(x)
	case x == 2 && whole && math.Abs(y) < 2000:
		return math.Ldexp(1, int(y))
	case whole && 0 < y && y <= 64 && 1e-4 < math.Abs(x) && math.Abs(x) < 1e4:
		return wholePower(x, int(y))
	}
	result := preciseExp(preciseLog(math.Abs(x)), y)
	if x < 0 && math.Mod(y, 2) != 0 {
		return -result
	}
	return result
}

// A wide is the sum of two floats, which holds about 106 bits.
type wide struct{ high, low float64 }

func normalize(high, low float64) wide {
	sum := high + low
	return wide{sum, low - (sum - high)}
}

func (a wide) plus(b wide) wide {
	sum := a.high + b.high
	fromB := sum - a.high
	return normalize(sum, (a.high-(sum-fromB))+(b.high-fromB)+a.low+b.low)
}

func (a wide) times(b wide) wide {
	product := float64(a.high * b.high)
	return normalize(product, math.FMA(a.high, b.high, -product)+a.high*b.low+a.low*b.high)
}

func reciprocal(a wide) wide {
	high := 1 / a.high
	return wide{high, (math.FMA(-high, a.high, 1) - high*a.low) * high}
}

func wholePower(x float64, n int) float64 {
	result, square := wide{high: 1}, wide{high: x}
	for ; n > 1; n >>= 1 {
		if n&1 == 1 {
			result = result.times(square)
		}
		square = square.times(square)
	}
	return result.times(square).high
}

const ln2Low = 2.3190468138462996e-17 // what math.Ln2 loses as a float64

// preciseLog sums log m = 2(s + s³/3 + s⁵/5 + ...), where s = (m-1)/(m+1), for
// the part m of x that lies near 1. Only the first terms need the wide form.
func preciseLog(x float64) wide {
	m, exponent := math.Frexp(x)
	if m < math.Sqrt2/2 {
		m, exponent = 2*m, exponent-1
	}
	s := wide{high: m - 1}.times(reciprocal(wide{high: m}.plus(wide{high: 1})))
	square := s.times(s)
	var sum wide
	for n := 29.0; n > 5; n -= 2 {
		sum.high = sum.high*square.high + 1/n
	}
	for n := 5.0; n > 0; n -= 2 {
		sum = sum.times(square).plus(reciprocal(wide{high: n}))
	}
	doublings := wide{math.Ln2, ln2Low}.times(wide{high: float64(exponent)})
	return sum.times(wide{2 * s.high, 2 * s.low}).plus(doublings)
}

// preciseExp returns e to the power log*y, from the Taylor series of what is
// left once whole powers of two are taken out.
func preciseExp(log wide, y float64) float64 {
	if rough := log.high * y; math.Abs(rough) > 800 {
		return math.Exp(rough) // infinity or zero
	}
	power := log.times(wide{high: y})
	doublings := math.RoundToEven(power.high / math.Ln2)
	rest := power.plus(wide{math.Ln2, ln2Low}.times(wide{high: -doublings}))
	sum := wide{high: 1}
	for n := 17.0; n > 5; n-- {
		sum.high = 1 + sum.high*(rest.high/n)
	}
	for n := 5.0; n > 0; n-- {
		sum = sum.times(rest.times(reciprocal(wide{high: n}))).plus(wide{high: 1})
	}
	return math.Ldexp(sum.high, int(doublings))
}
