//go:build unix

package main

import (
	"strings"
	"testing"

	"github.com/gluap-lua/gluap/internal/testing/testenv"
)

// The measurements wait for what the prompt prints, so they must follow it.
func TestMeasurementsFinishAtASmallSize(t *testing.T) {
	b := &bench{runs: 1, gluap: testenv.Gluap(t), lua: testenv.Program(t, "lua5.1"), folder: t.TempDir()}
	for _, w := range b.waits() {
		if f, err := w.measure(200); err != nil || f.time <= 0 {
			t.Errorf("%s: %v, %v", w.name, f.time, err)
		}
	}
}

func TestDebuggerMeasurementsFinish(t *testing.T) {
	var out strings.Builder
	b := &bench{runs: 1, gluap: testenv.Gluap(t), folder: t.TempDir(), out: &out, matched: map[string]bool{}}
	if err := b.breakpoint(); err != nil || !strings.Contains(out.String(), "in the hot function") {
		t.Errorf("%v\n%s", err, &out)
	}
}

func TestFigures(t *testing.T) {
	for _, c := range [][2]string{
		{geometricMean([]float64{2, 8}), "4.00x"},
		{memory("VmPeak:\t9 kB\nVmHWM:\t  20480 kB\n", "VmHWM"), "20 MB"},
		{memory("", "VmHWM"), "-"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %s, want %s", c[0], c[1])
		}
	}
}
