package number

import (
	"math"
	"testing"
)

func TestFormat(t *testing.T) {
	for _, c := range []struct {
		n    float64
		want string
	}{
		{0, "0"}, {math.Copysign(0, -1), "-0"}, {7, "7"}, {-42, "-42"}, {0.1, "0.1"},
		{1.0 / 3, "0.33333333333333"}, {99999999999999, "99999999999999"},
		{1e14, "1e+14"}, {-1e14, "-1e+14"}, {99999999999999.9, "1e+14"}, {1 << 53, "9.007199254741e+15"},
		{1 << 63, "9.2233720368548e+18"}, {-(1 << 63), "-9.2233720368548e+18"},
		{0.0001, "0.0001"}, {0.00001, "1e-05"}, {1e100, "1e+100"}, {5e-324, "4.9406564584125e-324"},
		{100000.00000000001, "100000"}, {math.Inf(1), "inf"}, {math.Inf(-1), "-inf"},
		{math.NaN(), "nan"}, {math.Copysign(math.NaN(), -1), "-nan"},
	} {
		if got := Format(c.n); got != c.want {
			t.Errorf("Format(%v) = %q, want %q", c.n, got, c.want)
		}
	}
}

func TestParse(t *testing.T) {
	for text, want := range map[string]string{
		"010": "10", " \t1\n": "1", "+1": "1", "-0": "-0", "1.": "1", ".5": "0.5", "1E+2": "100",
		"0x10": "16", "-0XfF": "-255", "0x.8": "0.5", "0x1p4": "16", "0x1e": "30",
		"0xffffffffffffffffff": "4.7223664828696e+21", "1e999": "inf", "1e-999": "0",
		"INF": "inf", "-infinity": "-inf", "nan": "nan", "-nan(1a)": "-nan", "1\x00junk": "1",
	} {
		if n, ok := Parse(text); !ok || Format(n) != want {
			t.Errorf("Parse(%q) = %v, %v, want %s", text, n, ok, want)
		}
	}
	for _, text := range []string{
		"", " ", ".", "-", "1e", "1e+", "0x", "0x.", "0x1p", "1_000", "0b1", "0o7", "1 2", "- 1",
		"--1", "1f", "infin", "nan(", "\x001", "1\u00a0",
	} {
		if n, ok := Parse(text); ok {
			t.Errorf("Parse(%q) = %v, want failure", text, n)
		}
	}
}

func TestTruncate(t *testing.T) {
	for n, want := range map[float64]int64{2.9: 2, -2.9: -2, 1 << 62: 1 << 62, 1 << 63: math.MinInt64, math.NaN(): math.MinInt64} {
		if got := Truncate(n); got != want {
			t.Errorf("Truncate(%v) = %d, want %d", n, got, want)
		}
	}
}
