package web

import (
	"net/http"
	"net/netip"
	"slices"
	"strings"

	"github.com/captcha/captcha/login"
)

// ClientAddr returns the address that the price and the rate limits count r against: the
// peer's, or behind [Options.TrustedProxies] the nearest forwarded address that
// is not itself a trusted proxy.
func (h *Handler) ClientAddr(r *http.Request) netip.Addr {
	addr := peerOf(r)
	if !h.trusts(addr) {
		return addr
	}
	// Each proxy appends its peer, so only the end of the list can be believed.
	hops := strings.Join(r.Header.Values(h.options.ProxyHeader), ",")
	for hops != "" && h.trusts(addr) {
		var hop string
		if hops, hop = cutLastItem(hops, ','); strings.EqualFold(h.options.ProxyHeader, "Forwarded") {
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

func peerOf(r *http.Request) netip.Addr {
	if addr, ok := parseAddr(r.RemoteAddr); ok {
		return addr
	}
	return netip.AddrFrom4([4]byte{127, 0, 0, 1})
}

func (h *Handler) trusts(addr netip.Addr) bool {
	return slices.ContainsFunc(h.options.TrustedProxies, func(proxy netip.Prefix) bool { return proxy.Contains(addr) })
}

// cutLastItem cuts a list at the last separator outside a quoted string. It reads
// from the end, so that a quote which a client left open cannot swallow what a proxy appended.
func cutLastItem(list string, separator byte) (rest, item string) {
	quoted := false
	for i := len(list) - 1; i >= 0; i-- {
		switch {
		case list[i] == separator && !quoted:
			return list[:i], list[i+1:]
		case list[i] == '"' && (!quoted || i == 0 || list[i-1] != '\\'): // an opening quote follows no backslash
			quoted = !quoted
		}
	}
	if quoted {
		return "", ""
	}
	return "", list
}

// forwardedFor returns the "for" parameter of one element of RFC 7239's header,
// or "" unless it has exactly one.
func forwardedFor(element string) (node string) {
	found := false
	for element != "" {
		var pair string
		element, pair = cutLastItem(element, ';')
		if name, value, _ := strings.Cut(strings.TrimSpace(pair), "="); strings.EqualFold(name, "for") {
			if found {
				return ""
			}
			// No address holds a quote or a backslash, so all of them are syntax.
			node, found = strings.ReplaceAll(strings.Trim(value, `"`), `\`, ""), true
		}
	}
	return node
}

// parseAddr takes an address with or without a port.
func parseAddr(text string) (netip.Addr, bool) {
	text = strings.TrimSpace(text)
	withPort, err := netip.ParseAddrPort(text)
	addr := withPort.Addr()
	if err != nil {
		addr, err = netip.ParseAddr(strings.Trim(text, "[]"))
	}
	return addr.Unmap().WithZone(""), err == nil
}

// clientOf returns what counts as one client: an IPv4 address or an IPv6 /64.
func clientOf(addr netip.Addr) netip.Prefix {
	client, _ := login.Prefixes(addr)
	return client
}

// networkOf returns what one customer of a provider can easily hold.
func networkOf(addr netip.Addr) netip.Prefix {
	_, network := login.Prefixes(addr)
	return network
}

// untrustedHeader returns the name of a forwarding header that came from a peer
// which is not a trusted proxy, or "".
func (h *Handler) untrustedHeader(r *http.Request) string {
	if h.trusts(peerOf(r)) {
		return ""
	}
	for _, name := range [...]string{h.options.ProxyHeader, "X-Forwarded-For", "Forwarded", "X-Real-IP", "CF-Connecting-IP"} {
		if r.Header.Get(name) != "" {
			return name
		}
	}
	return ""
}

// warnOfUntrustedProxy speaks once, since anyone can send such a header.
func (h *Handler) warnOfUntrustedProxy(r *http.Request) {
	if name := h.untrustedHeader(r); name != "" {
		h.proxyWarning.Do(func() {
			h.options.logger().WarnContext(r.Context(), "captcha: a forwarding header came from a peer that is not a trusted proxy. "+
				"If that peer is your proxy, all visitors share one price: add its address to TrustedProxies and name the header in ProxyHeader "+
				"(in captcha serve, trusted_proxies and proxy_header)", "peer", peerOf(r), "header", name)
		})
	}
}
