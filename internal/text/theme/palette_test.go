package theme

import (
	"strings"
	"testing"
)

func TestPaletteSet(t *testing.T) {
	t.Setenv("NO_COLOR", "1") // the console's business, not the palette's
	for description, want := range map[string]string{
		"bold red": "1;31", "none": "", "bright_blue on_white": "94;47", "reverse on_bright_red": "7;101",
		"208": "38;5;208", "on_#ff8000": "48;2;255;128;0",
	} {
		palette := Default()
		if err := palette.Set("error", description); err != nil || palette.SGR(Error) != want {
			t.Errorf("%q gives %q, %v; want %q", description, palette.SGR(Error), err, want)
		}
		if got := palette.Styles()["error"]; got != description {
			t.Errorf("%q reads back as %q", description, got)
		}
	}
	for _, c := range [][3]string{{"eror", "red", "error, function"}, {"error", "rde", "red, green"}, {"error", "256", "0 to 255"}} {
		palette := Default()
		if err := palette.Set(c[0], c[1]); err == nil || !strings.Contains(err.Error(), c[2]) || palette != Default() {
			t.Errorf("Set(%q, %q): %v", c[0], c[1], err)
		}
	}
}
