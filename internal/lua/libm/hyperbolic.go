package libm

import "math"

// Beyond this, exp(-x) is lost beside exp(x).
const oneSided = 25

// Sinh returns the hyperbolic sine of x.
func Sinh(x float64) float64 {
	if !(math.Abs(x) > tiny) {
		return x
	}
	if math.Abs(x) > oneSided {
		return math.Copysign(Cosh(x), x)
	}
	sinh, _ := hyperbolic(x)
	return sinh.hi
}

// Cosh returns the hyperbolic cosine of x.
func Cosh(x float64) float64 {
	switch {
	case x != x:
		return x
	case math.Abs(x) > expLimit:
		return math.Inf(1)
	case math.Abs(x) > oneSided:
		power, twos := splitExp(single(math.Abs(x)))
		return math.Ldexp(power.hi, twos-1)
	}
	_, cosh := hyperbolic(x)
	return cosh.hi
}

// Tanh returns the hyperbolic tangent of x.
func Tanh(x float64) float64 {
	if !(math.Abs(x) > tiny) {
		return x
	}
	if math.Abs(x) > oneSided {
		return math.Copysign(1, x)
	}
	sinh, cosh := hyperbolic(x)
	return sinh.over(cosh).hi
}

func hyperbolic(x float64) (sinh, cosh pair) {
	power, twos := splitExp(single(x))
	rising := power.times(single(math.Ldexp(1, twos-1)))
	falling := single(0.25).over(rising)
	return rising.plus(falling.negated()), rising.plus(falling)
}
