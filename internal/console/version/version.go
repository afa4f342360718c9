// Package version holds the one copy of gluap's version.
package version

// Number is what "gluap -v", prompt.version and release archives show.
const Number = "0.1.0"
