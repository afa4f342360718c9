package libm

import "math"

// What the nearest floats leave of these constants.
const (
	ln2Rest  = math.Ln2 - 0x1.62e42fefa39efp-1
	ln10Rest = math.Ln10 - 0x1.26bb1bbb55516p+1
)

// Beyond this, exp gives only zero and infinity.
const expLimit = 750

// Exp returns e to the power x.
func Exp(x float64) float64 {
	if x != x {
		return x
	}
	return exp(single(x))
}

func exp(x pair) float64 {
	if math.Abs(x.hi) > expLimit {
		return math.Exp(x.hi)
	}
	power, twos := splitExp(x)
	return math.Ldexp(power.hi, twos)
}

// splitExp returns exp(x) as a number near 1 and a power of two.
func splitExp(x pair) (power pair, twos int) {
	n := math.RoundToEven(x.hi / math.Ln2)
	r := x.plus(pair{math.Ln2, ln2Rest}.times(single(-n)))
	const f = 120.0 // 5!, by which the series 1/n! is scaled
	power = series(r, []float64{f, f, f / 2, f / 6, f / 24, 1}, []float64{
		f / 720, f / 5040, f / 40320, f / 362880, f / 3628800, f / 39916800, f / 479001600,
		f / 6227020800, f / 87178291200, f / 1307674368000, f / 20922789888000,
	})
	return power, int(n)
}

// Log returns the natural logarithm of x.
func Log(x float64) float64 {
	switch {
	case x != x || x < 0:
		return invalid(x, 0)
	case x == 0 || math.IsInf(x, 1):
		return math.Log(x)
	}
	return log(x).hi
}

// Log10 returns the decimal logarithm of x.
func Log10(x float64) float64 { return logOver(x, pair{math.Ln10, ln10Rest}) }

// Log2 returns the binary logarithm of x.
func Log2(x float64) float64 { return logOver(x, pair{math.Ln2, ln2Rest}) }

func logOver(x float64, logOfBase pair) float64 {
	switch {
	case x < 0:
		return math.NaN()
	case x != x || x == 0 || math.IsInf(x, 1):
		return Log(x)
	}
	return log(x).over(logOfBase).hi
}

// log uses log(m) = 2 atanh((m-1)/(m+1)), on a mantissa brought near 1.
func log(x float64) pair {
	m, twos := math.Frexp(x)
	if m < math.Sqrt2/2 {
		m, twos = 2*m, twos-1
	}
	s := single(2 * (m - 1)).over(sum(m, 1))
	square := s.times(s)
	const f = 105.0 // 3*5*7, by which the series 1/(2n+1) is scaled
	ratio := series(pair{square.hi / 4, square.lo / 4}, []float64{f, f / 3, f / 5, f / 7}, []float64{
		f / 9, f / 11, f / 13, f / 15, f / 17, f / 19, f / 21, f / 23, f / 25, f / 27, f / 29,
	})
	return pair{math.Ln2, ln2Rest}.times(single(float64(twos))).plus(s.times(ratio))
}

// Pow returns x to the power y.
func Pow(x, y float64) float64 {
	whole := y == math.Trunc(y)
	switch {
	case y == 2:
		return x * x
	case y == 0 || x == 1:
		return 1
	case x != x || y != y:
		return invalid(x, y)
	case x == 0 || math.IsInf(x, 0) || math.IsInf(y, 0):
		return math.Pow(x, y)
	case x < 0 && !whole:
		return invalid(x, y)
	case whole && math.Abs(y) <= 64 && 0x1p-14 < math.Abs(x) && math.Abs(x) < 0x1p14:
		return wholePower(x, int(y))
	case y == 0.5:
		return math.Sqrt(x)
	}
	logarithm := log(math.Abs(x))
	exponent := single(logarithm.hi * y)
	if math.Abs(exponent.hi) < 0x1p1000 {
		exponent = logarithm.times(single(y))
	}
	if x < 0 && Mod(y, 2) != 0 {
		return -exp(exponent)
	}
	return exp(exponent)
}

// wholePower multiplies, which is quicker and gets exact ties right. The result
// must be far from overflowing or vanishing.
func wholePower(x float64, n int) float64 {
	result, square := single(1), single(x)
	for rest := max(n, -n); ; square = square.times(square) {
		if rest&1 != 0 {
			result = result.times(square)
		}
		if rest >>= 1; rest == 0 {
			break
		}
	}
	if n < 0 {
		return single(1).over(result).hi
	}
	return result.hi
}
