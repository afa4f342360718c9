//go:build !linux

package main

// memoryCeiling returns 0: the largest safe heap is unknown here.
func memoryCeiling() int64 { return 0 }
