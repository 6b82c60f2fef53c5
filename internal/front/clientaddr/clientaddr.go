// Package clientaddr finds the address of a request's client, behind any trusted proxies.
package clientaddr

import (
	"log/slog"
	"net/http"
	"net/netip"
	"slices"
	"strings"
	"sync"
)

// Resolver believes one header from some peers. It is safe for concurrent use.
type Resolver struct {
	// Trusted are the proxies whose Header is believed.
	Trusted []netip.Prefix
	// Header is "Forwarded", or any header that lists addresses.
	Header string

	warning sync.Once
}

// Addr returns the peer's address, or behind trusted proxies the nearest forwarded
// address that is not itself a trusted proxy.
func (c *Resolver) Addr(r *http.Request) netip.Addr {
	addr := peerOf(r)
	if !c.trusts(addr) {
		return addr
	}
	// Each proxy appends its peer, so only the end of the list can be believed.
	hops := strings.Join(r.Header.Values(c.Header), ",")
	for hops != "" && c.trusts(addr) {
		var hop string
		if hops, hop = cutLastItem(hops, ','); strings.EqualFold(c.Header, "Forwarded") {
			hop = forwardedFor(hop)
		}
		previous, ok := parseAddr(hop)
		if !ok {
			break
		}
		addr = previous
	}
	return addr
}

// IsProxy reports whether the address of r is only a proxy's, and so stands for many machines.
func (c *Resolver) IsProxy(r *http.Request) bool {
	return c.untrustedHeader(r) != "" || c.trusts(c.Addr(r))
}

// WarnOfUntrustedProxy logs a forwarding header from a peer that is not trusted. It
// does so once, since anyone can send such a header.
func (c *Resolver) WarnOfUntrustedProxy(r *http.Request, log *slog.Logger) {
	if name := c.untrustedHeader(r); name != "" {
		c.warning.Do(func() {
			log.WarnContext(r.Context(), "captcha: a forwarding header came from a peer that is not a trusted proxy. "+
				"If that peer is your proxy, all visitors share one price: add its address to TrustedProxies and name the header in ProxyHeader "+
				"(in captcha serve, trusted_proxies and proxy_header)", "peer", peerOf(r), "header", name)
		})
	}
}

// untrustedHeader returns the name of a forwarding header that came from a peer
// which is not a trusted proxy, or "".
func (c *Resolver) untrustedHeader(r *http.Request) string {
	if c.trusts(peerOf(r)) {
		return ""
	}
	for _, name := range [...]string{c.Header, "X-Forwarded-For", "Forwarded", "X-Real-IP", "CF-Connecting-IP"} {
		if r.Header.Get(name) != "" {
			return name
		}
	}
	return ""
}

func (c *Resolver) trusts(addr netip.Addr) bool {
	return slices.ContainsFunc(c.Trusted, func(proxy netip.Prefix) bool { return proxy.Contains(addr) })
}

// peerOf takes a peer on a Unix socket for 127.0.0.1.
func peerOf(r *http.Request) netip.Addr {
	if addr, ok := parseAddr(r.RemoteAddr); ok {
		return addr
	}
	return netip.AddrFrom4([4]byte{127, 0, 0, 1})
}
