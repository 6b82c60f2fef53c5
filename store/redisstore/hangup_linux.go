package redisstore

import (
	"syscall"

	"golang.org/x/sys/unix"
)

// hasHungUp polls, since a peek would not see the end behind TLS's closing message.
func hasHungUp(socket syscall.RawConn) (hungUp bool) {
	_ = socket.Control(func(fd uintptr) {
		ready, err := unix.Poll([]unix.PollFd{{Fd: int32(fd), Events: unix.POLLRDHUP}}, 0)
		hungUp = err == nil && ready > 0
	})
	return hungUp
}
