//go:build !linux

package redisstore

import "syscall"

// hasHungUp cannot tell here, so a call finds out by failing.
func hasHungUp(syscall.RawConn) bool { return false }
