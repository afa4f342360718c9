package strlib

import (
	"bytes"
	"math"
	"slices"
	"strconv"

	"github.com/gluap-lua/gluap/internal/lua/number"
)

// This file prints numbers by the rules of C's printf, where Go's differ.

const defaultPrecision = 6

func (d *directive) appendSigned(buf []byte, n int64) []byte {
	start, magnitude := len(buf), uint64(n)
	if n < 0 {
		magnitude = -magnitude
	}
	return d.appendDigits(d.appendSign(buf, n < 0), start, magnitude, 10)
}

func (d *directive) appendUnsigned(buf []byte, x float64) []byte {
	start, n, base := len(buf), unsigned(x), 10
	switch d.verb {
	case 'o':
		base = 8
	case 'x', 'X':
		base = 16
		if d.alternate && n != 0 {
			buf = append(buf, "0x"...)
		}
	}
	return d.applyCase(d.appendDigits(buf, start, n, base), start)
}

// appendDigits ends an integer whose sign or prefix is buf[start:].
func (d *directive) appendDigits(buf []byte, start int, n uint64, base int) []byte {
	first := len(buf)
	if n != 0 || d.precision != 0 {
		buf = strconv.AppendUint(buf, n, base)
	}
	buf = insert(buf, first, '0', d.precision-(len(buf)-first))
	if d.alternate && base == 8 && (len(buf) == first || buf[first] != '0') {
		buf = insert(buf, first, '0', 1)
	}
	if d.precision != noPrecision {
		return d.pad(buf, start)
	}
	return d.padNumber(buf, start, first)
}

func (d *directive) appendFloat(buf []byte, x float64) []byte {
	start := len(buf)
	buf = d.appendSign(buf, math.Signbit(x))
	if name := number.NonFinite(x); name != "" {
		return d.applyCase(d.pad(append(buf, name...), start), start)
	}
	x = math.Abs(x)
	first, style, precision := len(buf), d.verb|0x20, d.precision
	if precision == noPrecision {
		precision = defaultPrecision
	}
	if style == 'g' {
		precision = max(precision, 1)
		if d.alternate {
			style, precision = keepingZeros(x, precision)
		}
	}
	if d.tiesAway {
		buf = number.AppendTiesAway(buf, x, style, precision)
	} else {
		buf = strconv.AppendFloat(buf, x, style, precision, 64)
	}
	if d.alternate && precision == 0 {
		point := len(buf)
		if style == 'e' {
			point = first + 1
		}
		buf = insert(buf, point, '.', 1)
	}
	return d.applyCase(d.padNumber(buf, start, first), start)
}

// keepingZeros returns the style and precision that "%#g" stands for.
func keepingZeros(x float64, digits int) (style byte, precision int) {
	text := strconv.AppendFloat(nil, x, 'e', digits-1, 64)
	exponent, _ := strconv.Atoi(string(text[bytes.IndexByte(text, 'e')+1:]))
	if exponent == digits && x < math.Pow10(digits) {
		return 'e', 0 // glibc drops the zeros of a number that rounds up to this style
	}
	if exponent < -4 || exponent >= digits {
		return 'e', digits - 1
	}
	return 'f', digits - 1 - exponent
}

func (d *directive) appendSign(buf []byte, negative bool) []byte {
	switch {
	case negative:
		return append(buf, '-')
	case d.plus:
		return append(buf, '+')
	case d.space:
		return append(buf, ' ')
	}
	return buf
}

// applyCase puts buf[start:] in upper case if the verb is.
func (d *directive) applyCase(buf []byte, start int) []byte {
	if d.verb < 'a' {
		for i := start; i < len(buf); i++ {
			if buf[i] >= 'a' {
				buf[i] -= 'a' - 'A'
			}
		}
	}
	return buf
}

// pad widens buf[start:] with spaces.
func (d *directive) pad(buf []byte, start int) []byte {
	missing := d.width - (len(buf) - start)
	if d.left {
		return insert(buf, len(buf), ' ', missing)
	}
	return insert(buf, start, ' ', missing)
}

// padNumber is pad, or with the '0' flag puts zeros before the first digit.
func (d *directive) padNumber(buf []byte, start, first int) []byte {
	if d.zeros && !d.left {
		return insert(buf, first, '0', d.width-(len(buf)-start))
	}
	return d.pad(buf, start)
}

// insert puts count copies of c at an offset, if count is positive.
func insert(buf []byte, at int, c byte, count int) []byte {
	if count <= 0 {
		return buf
	}
	buf = slices.Grow(buf, count)[:len(buf)+count]
	copy(buf[at+count:], buf[at:])
	for i := range count {
		buf[at+i] = c
	}
	return buf
}

// unsigned converts as C does on x86-64, where negative numbers wrap around.
func unsigned(x float64) uint64 {
	if x >= 1<<63 {
		return uint64(number.Truncate(x-(1<<63))) ^ 1<<63
	}
	return uint64(number.Truncate(x))
}

// characterCode converts as C does on x86-64, by way of an int.
func characterCode(x float64) byte {
	if n := number.Truncate(x); n == int64(int32(n)) {
		return byte(n)
	}
	return 0
}
