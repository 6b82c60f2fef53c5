package testserver

import (
	"bytes"
	"context"
	"crypto/tls"
	"io"
	"net"
	"sync"
	"sync/atomic"
	"testing"
	"time"
)

// Proxy stands between a client and a private server, and does to their
// connections what networks do.
type Proxy struct {
	// Addr is where clients connect.
	Addr string

	node atomic.Pointer[Node]
	trap atomic.Pointer[trap]
	// era counts the calls of Forget.
	era     atomic.Int64
	wakesAt atomic.Pointer[time.Time]
}

type trap struct {
	marker    []byte
	meanwhile func()
}

// NewProxy relays connections to a node until the test ends.
func NewProxy(t testing.TB, node *Node) *Proxy {
	t.Helper()
	return NewTLSProxy(t, node, nil)
}

// NewTLSProxy is [NewProxy] that speaks TLS to clients, unless config is nil.
func NewTLSProxy(t testing.TB, node *Node, config *tls.Config) *Proxy {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	if config != nil {
		listener = tls.NewListener(listener, config)
	}
	p := &Proxy{Addr: listener.Addr().String()}
	p.Switch(node)
	var relays sync.WaitGroup
	relays.Go(func() {
		for {
			client, err := listener.Accept()
			if err != nil {
				return
			}
			context.AfterFunc(t.Context(), func() { _ = client.Close() })
			relays.Go(func() { p.relay(client, p.node.Load().Addr) })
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

// Switch sends new connections to another node, and leaves the open ones where they are.
func (p *Proxy) Switch(node *Node) { p.node.Store(node) }

// Forget makes each open connection end at its next request, which goes nowhere.
func (p *Proxy) Forget() { p.era.Add(1) }

// Sleep holds new connections back for so long, as a database does that has to wake.
func (p *Proxy) Sleep(d time.Duration) { p.wakesAt.Store(new(time.Now().Add(d))) }

func (p *Proxy) relay(client net.Conn, addr string) {
	defer func() { _ = client.Close() }()
	if wakesAt := p.wakesAt.Load(); wakesAt != nil {
		time.Sleep(time.Until(*wakesAt))
	}
	era := p.era.Load()
	server, err := net.Dial("tcp", addr)
	if err != nil {
		return
	}
	var sprung atomic.Pointer[trap]
	go func() {
		defer func() { _ = server.Close() }()
		_, _ = io.Copy(writerFunc(func(request []byte) (int, error) {
			if p.era.Load() != era {
				return 0, io.ErrClosedPipe
			}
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
