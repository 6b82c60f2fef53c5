//go:build !linux

package testserver

import (
	"fmt"
	"os/exec"
	"syscall"
	"time"
)

func (*Node) prepare([]string) (*exec.Cmd, error) {
	return nil, fmt.Errorf("private servers need Linux and are %w", ErrUnavailable)
}

// Freeze has nothing to do, since no node starts on this system.
func (*Node) Freeze() {}

// Thaw has nothing to do, since no node starts on this system.
func (*Node) Thaw() {}

func (*Node) cpuTime() time.Duration { return 0 }

func (*Node) end(syscall.Signal) {}
