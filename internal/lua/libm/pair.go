// Package libm computes powers, logarithms and trigonometric functions to the
// nearest float64, as C's library nearly always does. Go's own are off by an
// ulp or more often enough to show: its Log10(1000) is less than 3.
//
// The work is done in pairs of floats and rounded once. A result can still be
// the second nearest if the true one lies almost exactly between two.
package libm

import "math"

// A pair is the number hi+lo, where lo is too small to change hi.
type pair struct{ hi, lo float64 }

func single(x float64) pair { return pair{x, 0} }

// ordered returns a+b exactly, given that a is the larger in size.
func ordered(a, b float64) pair {
	hi := a + b
	return pair{hi, b - (hi - a)}
}

// sum returns a+b exactly.
func sum(a, b float64) pair {
	hi := a + b
	fromB := hi - a
	return pair{hi, (a - (hi - fromB)) + (b - fromB)}
}

// product returns a*b exactly.
func product(a, b float64) pair {
	hi := float64(a * b) // the conversion keeps the compiler from fusing this away
	return pair{hi, math.FMA(a, b, -hi)}
}

func (a pair) negated() pair { return pair{-a.hi, -a.lo} }

func (a pair) plus(b pair) pair {
	s := sum(a.hi, b.hi)
	return ordered(s.hi, s.lo+(a.lo+b.lo))
}

func (a pair) times(b pair) pair {
	p := product(a.hi, b.hi)
	return ordered(p.hi, p.lo+(a.hi*b.lo+a.lo*b.hi))
}

func (a pair) over(b pair) pair {
	q := a.hi / b.hi
	return ordered(q, (math.FMA(-q, b.hi, a.hi)+a.lo-q*b.lo)/b.hi)
}

func (a pair) sqrt() pair {
	root := math.Sqrt(a.hi)
	return ordered(root, (math.FMA(-root, root, a.hi)+a.lo)/(2*root))
}

// series sums a power series in x that starts with 1. Its coefficients come
// multiplied by the first of them, so that the leading ones, which need full
// precision, are whole numbers. The trailing ones count for little.
func series(x pair, leading, trailing []float64) pair {
	var rest float64
	for i := len(trailing) - 1; i >= 0; i-- {
		rest = rest*x.hi + trailing[i]
	}
	total := single(rest)
	for i := len(leading) - 1; i >= 0; i-- {
		p := product(total.hi, x.hi)
		s := sum(leading[i], p.hi)
		total = pair{s.hi, s.lo + p.lo + total.hi*x.lo + total.lo*x.hi}
	}
	return total.over(single(leading[0]))
}

// invalid is the result of an operation that has none. On x86-64 it has its
// sign bit set, so that it prints as "-nan". A NaN among the operands wins.
func invalid(x, y float64) float64 {
	switch {
	case x != x:
		return x
	case y != y:
		return y
	}
	return math.Copysign(math.NaN(), -1)
}

// Mod is C's fmod.
func Mod(x, y float64) float64 {
	if i, j := int64(x), int64(y); math.Abs(x) < 1<<53 && math.Abs(y) < 1<<53 && float64(i) == x && float64(j) == y && j != 0 {
		return math.Copysign(float64(i%j), x)
	}
	if rest := math.Mod(x, y); rest == rest {
		return rest
	}
	return invalid(x, y)
}
