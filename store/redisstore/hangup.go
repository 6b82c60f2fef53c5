package redisstore

import (
	"context"
	"fmt"
	"io"
	"net"
	"sync/atomic"
	"syscall"

	"github.com/redis/go-redis/v9"
)

// errHungUp says that a request was not sent. As an EOF, go-redis drops the
// connection for it and repeats the commands that it may.
var errHungUp = fmt.Errorf("the server had closed the connection: %w", io.EOF)

// watchForHangUps makes up for a check that go-redis skips under TLS. Without it,
// a command goes into a pooled connection that the server closed long ago, and
// nobody can then tell whether it ran. It reports whether errHungUp can be
// believed: not of a client that has several callers' commands in flight at once.
func watchForHangUps(client redis.UniversalClient) (watched bool) {
	defer func() { _ = recover() }() // a client that no constructor made; its calls will say so
	switch client := client.(type) {
	case *redis.Client:
		client.AddHook(hangUpHook{})
	case interface{ OnNewNode(func(*redis.Client)) }:
		client.OnNewNode(func(node *redis.Client) { node.AddHook(hangUpHook{}) })
	default:
		return false
	}
	return true
}

type hangUpHook struct{}

func (hangUpHook) ProcessHook(next redis.ProcessHook) redis.ProcessHook { return next }

func (hangUpHook) ProcessPipelineHook(next redis.ProcessPipelineHook) redis.ProcessPipelineHook {
	return next
}

func (hangUpHook) DialHook(next redis.DialHook) redis.DialHook {
	return func(ctx context.Context, network, addr string) (net.Conn, error) {
		conn, err := next(ctx, network, addr)
		if err != nil {
			return nil, err
		}
		return watch(conn), nil
	}
}

// watch leaves alone all but a layer over a socket, and so a connection that is watched already.
func watch(conn net.Conn) net.Conn {
	if layer, ok := conn.(interface{ NetConn() net.Conn }); ok {
		if socket, ok := layer.NetConn().(syscall.Conn); ok {
			if raw, err := socket.SyscallConn(); err == nil {
				return &watchedConn{Conn: conn, socket: raw}
			}
		}
	}
	return conn
}

// watchedConn refuses to begin a request once the server has hung up.
type watchedConn struct {
	net.Conn
	socket syscall.RawConn
	// midRequest is set from a write to the next read. By then a part has been sent.
	midRequest atomic.Bool
}

// NetConn lets go-redis look for pushed messages on the socket, as it does through
// a TLS connection. It would take the server's closing message for one, and fail
// with an error of its own, so after a hang-up the way ends here.
func (c *watchedConn) NetConn() net.Conn {
	if hasHungUp(c.socket) {
		return struct{ net.Conn }{c.Conn}
	}
	return c.Conn
}

func (c *watchedConn) Read(b []byte) (int, error) {
	c.midRequest.Store(false)
	return c.Conn.Read(b)
}

func (c *watchedConn) Write(b []byte) (int, error) {
	if !c.midRequest.Swap(true) && hasHungUp(c.socket) {
		return 0, errHungUp
	}
	return c.Conn.Write(b)
}
