package complete_test

import (
	"slices"
	"testing"

	lua "github.com/yuin/gopher-lua"

	"github.com/gluap-lua/gluap/internal/testing/binding"
)

type Position struct{ Line, Column int }

func (*Position) Move(lines int) error { return nil }

type file struct{ Path string }

func (file) Save(force bool, formats ...string) (int, error) { return 0, nil }

type Buffer struct {
	file
	Cursor  Position
	Marks   []Position
	Options map[string]*Position
	Key     string `lua:"-"`
	dirty   bool
}

func (c *console) bind(b *binding.Binding) {
	c.L.SetGlobal("buf", b.Wrap(c.L, &Buffer{Marks: []Position{{}}, Options: map[string]*Position{"top": {}}, dirty: true}))
}

func TestGoValues(t *testing.T) {
	onBothStates(t, "", func(c *console) {
		b := &binding.Binding{Capital: true, Strict: true}
		c.bind(b)
		c.adds("buf.Cursor.Li", "ne")
		if want := []string{"Cursor", "Line"}; !slices.Equal(b.Asked, want) {
			c.Errorf("the binding was asked for %q", b.Asked)
		}
		c.lists("buf.", "Cursor Marks Options Path Save")
		c.lists("buf:", "Save")
		c.lists("buf.Options.", "")
		c.adds("buf.Options.top:M", "ove")
		c.adds("buf.Marks[1].Co", "lumn")
		c.adds("buf.Path:up", "per")
		c.adds(`buf["Cu`, `rsor"]`)
		c.expect("buf.cur", "buf.Cursor")
		for line, suffix := range map[string]string{"buf": ".", "buf.Cursor": ".", "buf.Marks": "[", "buf:Save": "("} {
			c.adds(line, suffix)
		}
		for line, want := range map[string]string{"buf:Sa": "function(bool, ...string) (int, error)", "buf.Cu": "<*complete_test.Position>", "buf.Cursor.Li": "0"} {
			if _, result := c.tab(line); result.Candidates[0].Detail != want {
				c.Errorf("%s has the detail %s", line, result.Candidates[0].Detail)
			}
		}
		c.NoGoValues = true
		c.expect("buf.")
	})
}

func TestTheSpellingThatAnswersIsOffered(t *testing.T) {
	onBothStates(t, "", func(c *console) {
		c.bind(&binding.Binding{Small: true})
		c.lists("buf.", "cursor marks options path save")
		c.adds("buf.cursor.li", "ne")
		c.expect("buf.Cu", "buf.cursor")
		c.bind(&binding.Binding{Capital: true, Small: true})
		c.lists("buf.", "Cursor Marks Options Path Save")
		c.adds("buf.cu", "rsor")
		c.adds("buf.Cu", "rsor")
	})
}

func TestABindingWithATableOfMethodsOffersOnlyThose(t *testing.T) {
	onBothStates(t, "class = {__index = {write = print}}", func(c *console) {
		c.L.SetGlobal("buf", &lua.LUserData{Value: &Buffer{}, Metatable: c.L.GetGlobal("class")})
		c.lists("buf.", "write")
	})
}

func TestTheMetatablesKeysAreTriedThroughItsIndexFunction(t *testing.T) {
	onBothStates(t, `
		local List = setmetatable({append = print, _init = print, private = print, size = 1}, {__index = {is_a = print}})
		function List.__index(_, key) if key ~= "private" then return List[key] end end
		l = setmetatable({Own = 1}, List)
		tree = setmetatable({}, {__index = function(t, key) t[key] = {} return t[key] end})`, func(c *console) {
		c.lists("l:", "append is_a _init")
		c.lists("l.", "Own append is_a size _init")
		c.adds("l:append", "(")
		c.expect("tree.")
		c.run("assert(next(tree) == nil)")
		c.NoMetatableKeys = true
		c.lists("l.", "Own")
	})
}
