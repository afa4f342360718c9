package help_test

import (
	"encoding/binary"
	"fmt"
	"os"
	"strings"
	"testing"
	"unicode/utf16"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/assist/help"
)

func TestDescribedAPI(t *testing.T) {
	onBothStates(t, "", func(c *console) {
		if _, err := help.DefineFile(c.L, "testdata/game.json"); err != nil {
			c.Fatal(err)
		}
		c.hints("game.newImage(p, ", "game.newImage(path, [<flags>])")
		c.hints("game.fill(", "game.fill(<colour>) or (r, g, b)")
		c.hints("game.fill(1, ", "game.fill(r, <g>, b)")
		c.hints("game.newImage(p):draw(1, ", "draw(left [, <top>])")
		c.hints("local i = game.newImage(p) i.draw(", "i.draw(<image>, x [, y])")
		c.hints("game.newImage(p):release(", "release()")
		c.documents("game.newImage", `
game.newImage(path, [flags]) -> Image
  Loads an image.

  https://example.org/newImage`)
		c.documents("game.fill", `
game.fill(colour)
    By name.
game.fill(r, g, b)
    By parts.
  Fills the screen.`)
		c.documents("Image", `
Image: table
  A picture.

  Members:
    draw(image, x [, y])

  Inherited:
    release(self)  Frees it.`)
		c.mentions("Image:release", "Image:release()", "Frees it. Now.")
		c.mentions("game", "The engine.", "Frames per second.")

		c.L.SetGlobal("load_image", c.L.NewFunction(func(*lua.LState) int { return 0 }))
		c.run("game = {newImage = load_image, fill = 1}")
		c.hints("load_image(", "load_image(<path>, [flags])")
		c.hints("game.fill(", "")
	})
}

func TestDefinitionsAddUp(t *testing.T) {
	c := newConsole(t, newState(), `more = {global = {type = "table", fields = {game = {type = "table", fields = {
		quit = {type = "function", args = {{name = "code"}}, returnTypes = {}, unknown = print}}}}}}
		cyclic = {global = {fields = {}}}  cyclic.global.fields.self = cyclic.global`)
	if _, err := help.DefineFile(c.L, "testdata/game.json"); err != nil {
		t.Fatal(err)
	}
	if err := help.DefineTable(c.L, c.L.GetGlobal("more").(*lua.LTable)); err != nil {
		t.Fatal(err)
	}
	c.mentions("game", "The engine.", "quit(code)", "newImage(")
	if err := help.DefineTable(c.L, c.L.GetGlobal("cyclic").(*lua.LTable)); !strings.Contains(fmt.Sprint(err), "contains itself") {
		t.Errorf("a cyclic table gave %v", err)
	}
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	data, err := os.ReadFile("testdata/game.json")
	if err != nil {
		t.Fatal(err)
	}
	text := strings.Replace(string(data), "A picture", "Café", 1)
	wide := func(order binary.AppendByteOrder, text string) (data []byte) {
		for _, unit := range utf16.Encode([]rune(text)) {
			data = order.AppendUint16(data, unit)
		}
		return data
	}
	for name, saved := range map[string][]byte{
		"BOM and CRLF":       []byte("\ufeff" + strings.ReplaceAll(text, "\n", "\r\n")),
		"CR and Latin-1":     []byte(strings.NewReplacer("\n", "\r", "é", "\xe9").Replace(text)),
		"UTF-16LE":           wide(binary.LittleEndian, "\ufeff"+text),
		"UTF-16BE with none": wide(binary.BigEndian, text),
	} {
		c := newConsole(t, newState(), "")
		if err := help.Define(c.L, saved); err != nil {
			t.Errorf("%s: %v", name, err)
		}
		c.mentions("Image", "Café")
	}
}

func TestBadDescriptions(t *testing.T) {
	L := newState()
	defer L.Close()
	for text, want := range map[string]string{
		"":                           "line 1: unexpected end",
		"{\r\"global\": {\r,}}":      "line 3: invalid character ','",
		"{\n\"global\": \"a\nb\"}":   "line 2: invalid character",
		"{\"global\": {}}\n}":        "line 2: invalid character '}'",
		"[1]":                        "line 1: the description: object expected, got list",
		`{"Global": {}}`:             `neither "global" nor "namedTypes"`,
		strings.Repeat("[", 100_000): "exceeded max depth",
		"{\"global\": {\"fields\": {\n\"f\": {\"type\": \"function\", \"args\": [\n5]}}}}": "line 3: global.fields.f.args[1]: object expected, got number",
	} {
		if err := help.Define(L, []byte(text)); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%.40q gave %v, want %s", text, err, want)
		}
	}
}

func TestRefsThatLeadNowhere(t *testing.T) {
	c := newConsole(t, newState(), "")
	if err := help.Define(c.L, []byte(`{"global": {"fields": {"a": {"type": "ref", "name": "A"}, "b": {"type": "ref", "name": "B"}, "c": null}},
		"namedTypes": {"A": {"type": "ref", "name": "A"}}}`)); err != nil {
		t.Fatal(err)
	}
	c.documents("a", "a: A")
	c.documents("b", "b: B")
}
