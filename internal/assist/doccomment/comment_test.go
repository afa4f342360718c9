package doccomment_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/gluap-lua/gluap/internal/assist/doccomment"
	"github.com/gluap-lua/gluap/internal/lua/syntax"
)

// summary writes an item as <name|type|text>, and each part on a line.
func summary(comment string) string {
	c := doccomment.Parse(comment, syntax.Tokens(comment), []string{"a"})
	parts := []string{c.Description}
	var add func(kind string, items []doccomment.Item)
	add = func(kind string, items []doccomment.Item) {
		for _, item := range items {
			if item.Optional {
				item.Name += "?" + item.Default
			}
			parts = append(parts, fmt.Sprintf("%s <%s|%s|%s>", kind, item.Name, item.Type, item.Text))
			add("choice", item.Choices)
		}
	}
	add("param", c.Parameters)
	add("return", c.Returns)
	for _, overload := range c.Overloads {
		parts = append(parts, "overload "+overload.Text)
	}
	return strings.TrimSpace(strings.Join(append(parts, c.Notes...), "\n"))
}

func TestComments(t *testing.T) {
	for comment, want := range map[string]string{
		// Where the text is.
		"--[[--\nAdds.\n--]]":                               "Adds.",
		"--[[\n  Adds.\n  @param a one\n--]]":               "Adds.\nparam <a||one>",
		"--[[ Adds.\n  --]]":                                "Adds.",
		"--[==[--\nAdds.\n--]==]":                           "Adds.",
		"--[[\nold = function() end\n--]]":                  "",
		"--[[--\n-- Adds.\n-- @param a one\n]]":             "Adds.\nparam <a||one>",
		"--[[-- Takes:\n- this\n-1 for none\n--all too\n]]": "Takes:\n- this\n-1 for none\n--all too",
		"--[[\nTakes:\n- this\n@return it\n]]":              "Takes:\n- this\nreturn <||it>",
		"-- Adds.\n-- @param a one\n----------":             "Adds.\nparam <a||one>",
		"-- Adds.\n----------":                              "Adds.",
		"-- A section\n----------\n--- Adds.":               "Adds.",
		"-- Just a remark.":                                 "",

		// A description after a tag.
		"---@async Waits\n---a while.":                          "Waits\na while.",
		"---Adds.\n---@nodiscard # It is pure.":                 "Adds.\n\nIt is pure.",
		"---@async\n--- Waits.":                                 "Waits.",
		"---@diagnostic disable-next-line: x\n---Waits.":        "Waits.",
		"---Makes.\n---@class Point\n---A point.":               "Makes.\n\nA point.",
		"---@deprecated\n---Old.":                               "Old.\nDeprecated.",
		"---@param a number the\n---first\n---\n---Adds.":       "Adds.\nparam <a|number|the first>",
		"--- Adds.\n-- @within Sums\n-- @warning slow\n-- here": "Adds.\nWarning: slow here",

		// Types.
		"--- @return Point the point":                     "return <|Point|the point>",
		"--- @return The point":                           "return <||The point>",
		"--- @return Sum of both":                         "return <||Sum of both>",
		"--- @return x, y":                                "return <||x, y>",
		"-- @return Point of contact":                     "return <||Point of contact>",
		"-- @return a list, or nil":                       "return <||a list, or nil>",
		"--- @param f fun(x: number) called":              "param <f|fun(x: number)|called>",
		"---@param f fun(): string, number # called":      "param <f|fun(): string, number|called>",
		"--- @param t table<string, number> counts":       "param <t|table<string, number>|counts>",
		"-- @param t table<string, number> counts":        "param <t|table<string, number>|counts>",
		"---@param t { [string]: fun(): a, b: c }[] all":  "param <t|{ [string]: fun(): a, b: c }[]|all>",
		`---@param s "a b" | "(" which`:                   `param <s|"a b" | "("|which>`,
		"---@param ... any the rest":                      "param <...|any|the rest>",
		"---@param n number @how many":                    "param <n|number|how many>",
		"---@return boolean ok, string? err":              "return <|boolean|ok>\nreturn <|string?|err>",
		"--- @return integer, Point[]":                    "return <|integer|>\nreturn <|Point[]|>",
		"---@return number count, never negative":         "return <|number|count, never negative>",
		"---@return boolean ok # it worked":               "return <ok|boolean|it worked>",
		"---@overload fun(a: string): number":             "overload fun(a: string): number",
		"---@param m string\n---| \"r\" # read\n---|>'w'": "param <m|string|>\nchoice <|\"r\"|read>\nchoice <|'w'|>",
		"---@param f fun(): (ok: boolean, string) is it":  "param <f|fun(): (ok: boolean, string)|is it>",
		"---@param f fun(): (a|b)[] is it":                "param <f|fun(): (a|b)[]|is it>",

		// LDoc.
		"-- @array2d a the grid\n-- @note a remark": "param <a|array2d|the grid>\nNote: a remark",
		"-- @param[type=number] n how many":         "param <n|number|how many>",
		"-- @param[type={int,...},opt=','] n all":   "param <n?','|{int,...}|all>",
		"-- @tab[opt={}] t":                         "param <t?{}|table|>",
		"-- @tparam ?{string, ...} t names":         "param <t|?{string, ...}|names>",
		"-- @return[type=bool] ok":                  "return <|bool|ok>",
		"-- @error the reason":                      "On failure, returns nil and: the reason",
	} {
		if got := summary(comment); got != want {
			t.Errorf("%s\n--- got\n%s\n--- want\n%s", comment, got, want)
		}
	}
}
