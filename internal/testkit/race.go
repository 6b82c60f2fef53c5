//go:build race

package testkit

// Race reports whether the race detector is on. It adds allocations of its own.
const Race = true
