package libm

import "math"

// A quarter turn as the sum of three floats.
const (
	quarter1 = 0x1.921fb54442d18p+0
	quarter2 = 0x1.1a62633145c07p-54
	quarter3 = math.Pi/2 - quarter1 - quarter2
)

const (
	maxAngle = 0x1p45  // reducing a larger one takes more digits of pi
	tiny     = 0x1p-30 // below it, sin(x) and its kin round to x
)

// reduce returns r and n such that x is r plus n quarter turns, and r is small.
func reduce(x float64) (r pair, quarters int) {
	n := math.RoundToEven(x / quarter1)
	first := product(-n, quarter1)
	r = sum(x+first.hi, first.lo).plus(product(-n, quarter2)).plus(single(-n * quarter3))
	return r, int(int64(n) & 3)
}

// sine returns the sine of r plus a number of quarter turns.
func sine(r pair, quarters int) pair {
	z := r.times(r).negated()
	var result pair
	if quarters&1 == 0 {
		const f = 5040.0 // 7!, by which the series 1/(2n+1)! is scaled
		result = r.times(series(z, []float64{f, f / 6, f / 120, 1}, []float64{
			f / 362880, f / 39916800, f / 6227020800, f / 1307674368000, f / 355687428096000, f / 121645100408832000,
		}))
	} else {
		const f = 720.0 // 6!, by which the series 1/(2n)! is scaled
		result = series(z, []float64{f, f / 2, f / 24, 1}, []float64{
			f / 40320, f / 3628800, f / 479001600, f / 87178291200, f / 20922789888000, f / 6402373705728000,
			f / 2432902008176640000,
		})
	}
	if quarters&2 != 0 {
		return result.negated()
	}
	return result
}

// isOrdinary reports whether reduce suits the angle.
func isOrdinary(x float64) bool { return tiny < math.Abs(x) && math.Abs(x) < maxAngle }

// extreme applies one of Go's functions to an angle that is not ordinary.
func extreme(f func(float64) float64, x float64) float64 {
	if x != x || math.IsInf(x, 0) {
		return invalid(x, 0)
	}
	return f(x)
}

// Sin returns the sine of x.
func Sin(x float64) float64 {
	if !isOrdinary(x) {
		return extreme(math.Sin, x)
	}
	return sine(reduce(x)).hi
}

// Cos returns the cosine of x.
func Cos(x float64) float64 {
	if !isOrdinary(x) {
		return extreme(math.Cos, x)
	}
	r, quarters := reduce(x)
	return sine(r, quarters+1).hi
}

// Tan returns the tangent of x.
func Tan(x float64) float64 {
	if !isOrdinary(x) {
		return extreme(math.Tan, x)
	}
	r, quarters := reduce(x)
	return sine(r, quarters).over(sine(r, quarters+1)).hi
}

// Atan returns the arc tangent of x.
func Atan(x float64) float64 { return Atan2(x, 1) }

// Atan2 returns the angle of the point (x, y).
func Atan2(y, x float64) float64 {
	if x != x || y != y {
		return invalid(x, y)
	}
	return angle(single(y), single(x))
}

// Asin returns the arc sine of x.
func Asin(x float64) float64 {
	switch {
	case x != x:
		return x
	case math.Abs(x) >= 1:
		return math.Asin(x)
	}
	return angle(single(x), otherSide(x))
}

// Acos returns the arc cosine of x.
func Acos(x float64) float64 {
	switch {
	case x != x:
		return x
	case math.Abs(x) >= 1:
		return math.Acos(x)
	}
	return angle(otherSide(x), single(x))
}

// otherSide returns the square root of 1-x*x.
func otherSide(x float64) pair { return sum(1, -x).times(sum(1, x)).sqrt() }

// angle improves Go's answer by a step of Newton's method.
func angle(y, x pair) float64 {
	guess := math.Copysign(math.Atan2(y.hi, x.hi), y.hi)
	if size := math.Abs(x.hi) + math.Abs(y.hi); guess == 0 || size < 0x1p-900 || size > 0x1p1000 {
		return guess
	}
	r, quarters := reduce(guess)
	sin, cos := sine(r, quarters), sine(r, quarters+1)
	miss := y.times(cos).plus(x.times(sin).negated())
	return guess + miss.hi/(x.hi*cos.hi+y.hi*sin.hi)
}
