// Package highlight turns Lua text into colours and indentation, and holds the
// palette. It works on unfinished text, runs no Lua and knows no terminal.
package highlight
