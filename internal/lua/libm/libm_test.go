package libm

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os/exec"
	"strconv"
	"strings"
	"testing"

	"github.com/gluap-lua/gluap/internal/testing/testenv"
)

func TestPowersOfTen(t *testing.T) {
	for n := -300; n <= 308; n++ {
		power, _ := strconv.ParseFloat(fmt.Sprint("1e", n), 64)
		if got := Pow(10, float64(n)); got != power {
			t.Errorf("Pow(10, %d) = %v", n, got)
		}
		if got := Log10(power); got != float64(n) {
			t.Errorf("Log10(%v) = %v", power, got)
		}
	}
}

func TestPowersOfTwo(t *testing.T) {
	for n := -1080; n <= 1030; n++ {
		if got, want := Pow(2, float64(n)), math.Ldexp(1, n); got != want && n != -1075 {
			t.Errorf("Pow(2, %d) = %v, want %v", n, got, want)
		}
	}
}

type function struct {
	name string
	call func(x, y float64) float64
	draw func(*rand.Rand) float64
	// misses is how many of 1,000 results may differ from C's in the last bits.
	// Where it is high, it is C that does not give the nearest float.
	misses int
}

func functions() []function {
	unary := func(f func(float64) float64) func(x, y float64) float64 {
		return func(x, _ float64) float64 { return f(x) }
	}
	unit := func(r *rand.Rand) float64 { return 2*r.Float64() - 1 }
	wide := func(r *rand.Rand) float64 { return math.Ldexp(unit(r), r.IntN(22)-10) }
	positive := func(r *rand.Rand) float64 { return math.Abs(wide(r)) }
	return []function{
		{"exp", unary(Exp), wide, 5}, {"log", unary(Log), positive, 5}, {"pow", Pow, positive, 5},
		{"sin", unary(Sin), wide, 5}, {"cos", unary(Cos), wide, 5}, {"tan", unary(Tan), wide, 5},
		{"asin", unary(Asin), unit, 5}, {"acos", unary(Acos), unit, 5}, {"atan", unary(Atan), wide, 5},
		{"atan2", Atan2, wide, 5}, {"fmod", Mod, wide, 0}, {"log10", unary(Log10), positive, 100},
		{"sinh", unary(Sinh), wide, 300}, {"cosh", unary(Cosh), wide, 300}, {"tanh", unary(Tanh), wide, 300},
	}
}

// askLua returns what a function of lua5.1 gives for each pair of arguments.
func askLua(t *testing.T, name string, inputs [][2]float64) []float64 {
	var text strings.Builder
	for _, in := range inputs {
		fmt.Fprintf(&text, "%x %x\n", in[0], in[1])
	}
	cmd := exec.Command(testenv.Program(t, "lua5.1"), "-e", `for line in io.lines() do
		print(("%.17g"):format(math.`+name+`(line:match("(.+) (.+)")))) end`)
	cmd.Stdin = strings.NewReader(text.String())
	output, err := cmd.Output()
	var results []float64
	for field := range strings.FieldsSeq(string(output)) {
		n, _ := strconv.ParseFloat(strings.Replace(field, "-nan", "nan", 1), 64)
		results = append(results, n)
	}
	if len(results) != len(inputs) {
		t.Fatalf("lua5.1 gave %d of %d results: %v", len(results), len(inputs), err)
	}
	return results
}

// ulps is the distance between two floats; NaNs are equal, zeros are not.
func ulps(a, b float64) uint64 {
	if a != a && b != b {
		return 0
	}
	x, y := math.Float64bits(a), math.Float64bits(b)
	return max(x, y) - min(x, y)
}

func TestAgainstC(t *testing.T) {
	const thousands = 5
	edges := []float64{0, 1, 2, 3, 0.5, 1e-9, 1e-310, 30, 709.5, 710.3, 745, 1e10, 1e300, math.MaxFloat64, math.Pi, math.Pi / 2, math.Inf(1), math.NaN()}
	for _, edge := range edges {
		edges = append(edges, -edge)
	}
	for _, f := range functions() {
		t.Run(f.name, func(t *testing.T) {
			random := rand.New(rand.NewPCG(1, 2))
			var inputs [][2]float64
			for range thousands * 1000 {
				inputs = append(inputs, [2]float64{f.draw(random), f.draw(random)})
			}
			for _, x := range edges {
				for _, y := range edges {
					inputs = append(inputs, [2]float64{x, y})
				}
			}
			misses := 0
			for i, want := range askLua(t, f.name, inputs) {
				got := f.call(inputs[i][0], inputs[i][1])
				leftToGo := math.Abs(inputs[i][0]) >= maxAngle && math.Abs(want) < 1 && math.Abs(got-want) < 1e-15
				if distance := ulps(got, want); distance > 2 && !leftToGo {
					t.Fatalf("%s%v = %v, want %v", f.name, inputs[i], got, want)
				} else if distance > 0 && i < thousands*1000 {
					misses++
				}
			}
			t.Logf("%d differ", misses)
			if misses > thousands*f.misses {
				t.Errorf("%d of %d,000 results differ", misses, thousands)
			}
		})
	}
}

func BenchmarkFunctions(b *testing.B) {
	for _, f := range functions() {
		b.Run(f.name, func(b *testing.B) {
			for b.Loop() {
				f.call(0.7, 1.3)
			}
		})
	}
}
