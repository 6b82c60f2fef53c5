package testserver

import (
	"bytes"
	"context"
	"io"
	"net"
	"sync"
	"sync/atomic"
	"testing"
)

// Proxy stands between a client and a private server, and can lose a reply.
type Proxy struct {
	// Addr is where clients connect.
	Addr string

	trap atomic.Pointer[trap]
}

type trap struct {
	marker    []byte
	meanwhile func()
}

// NewProxy relays connections to a node until the test ends.
func NewProxy(t testing.TB, node *Node) *Proxy {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	p := &Proxy{Addr: listener.Addr().String()}
	var relays sync.WaitGroup
	relays.Go(func() {
		for {
			client, err := listener.Accept()
			if err != nil {
				return
			}
			context.AfterFunc(t.Context(), func() { _ = client.Close() })
			relays.Go(func() { p.relay(client, node.Addr) })
		}
	})
	t.Cleanup(func() {
		_ = listener.Close()
		relays.Wait()
	})
	return p
}

// LoseReply lets the next request that holds marker reach the server. When the
// reply comes, it calls meanwhile and then cuts the connection.
func (p *Proxy) LoseReply(marker string, meanwhile func()) {
	p.trap.Store(&trap{[]byte(marker), meanwhile})
}

func (p *Proxy) relay(client net.Conn, addr string) {
	defer func() { _ = client.Close() }()
	server, err := net.Dial("tcp", addr)
	if err != nil {
		return
	}
	var sprung atomic.Pointer[trap]
	go func() {
		defer func() { _ = server.Close() }()
		_, _ = io.Copy(writerFunc(func(request []byte) (int, error) {
			if t := p.trap.Load(); t != nil && bytes.Contains(request, t.marker) && p.trap.CompareAndSwap(t, nil) {
				sprung.Store(t)
			}
			return server.Write(request)
		}), client)
	}()
	_, _ = io.Copy(writerFunc(func(reply []byte) (int, error) {
		if t := sprung.Load(); t != nil {
			t.meanwhile()
			return 0, io.ErrClosedPipe
		}
		return client.Write(reply)
	}), server)
}

type writerFunc func([]byte) (int, error)

func (f writerFunc) Write(b []byte) (int, error) { return f(b) }
