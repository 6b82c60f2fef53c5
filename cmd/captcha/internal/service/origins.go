package service

import (
	"fmt"
	"net/http"
	"net/netip"
	"net/url"
	"slices"
	"strings"
)

// origin is where a page comes from. In a pattern, the host may start with "*.".
type origin struct{ scheme, host, port string }

// origins are the pages that may use a site. The zero value allows the
// service's own origin and any on loopback.
type origins struct {
	all      bool
	patterns []origin
}

func parseOrigins(texts []string) (origins, error) {
	var o origins
	for _, text := range texts {
		pattern, ok := parseOrigin(strings.TrimSuffix(strings.TrimSpace(text), "/"))
		switch {
		case text == "*":
			o.all = true
		case !ok || strings.Contains(strings.TrimPrefix(pattern.host, "*."), "*"):
			return o, fmt.Errorf(`%.80q is not an origin such as "https://example.com", "https://*.example.com" or "*" (in ASCII, with no path)`, text)
		default:
			o.patterns = append(o.patterns, pattern)
		}
	}
	return o, nil
}

func parseOrigin(text string) (origin, bool) {
	const hostCharacters = "abcdefghijklmnopqrstuvwxyz0123456789-_.:*"
	text = strings.ToLower(text)
	u, err := url.Parse(text)
	if err != nil || text != u.Scheme+"://"+u.Host || u.Hostname() == "" || strings.Trim(u.Hostname(), hostCharacters) != "" {
		return origin{}, false
	}
	o := origin{u.Scheme, u.Hostname(), u.Port()}
	if o.scheme == "http" && o.port == "80" || o.scheme == "https" && o.port == "443" {
		o.port = ""
	}
	return o, true
}

func (o origins) allow(r *http.Request) bool {
	page, ok := parseOrigin(r.Header.Get("Origin"))
	switch {
	case o.all:
		return true
	case !ok || strings.Contains(page.host, "*"):
		return false
	case len(o.patterns) > 0:
		return slices.ContainsFunc(o.patterns, page.matches)
	}
	// Behind a proxy that rewrites Host, only the browser can tell that a request is same-origin.
	own, _ := parseOrigin(page.scheme + "://" + r.Host)
	return page == own || r.Header.Get("Sec-Fetch-Site") == "same-origin" || isLoopbackName(page.host)
}

func (o origin) matches(pattern origin) bool {
	parent, wild := strings.CutPrefix(pattern.host, "*")
	return o.scheme == pattern.scheme && o.port == pattern.port &&
		(o.host == pattern.host || wild && strings.HasSuffix(o.host, parent))
}

func isLoopbackName(host string) bool {
	addr, err := netip.ParseAddr(host)
	return host == "localhost" || strings.HasSuffix(host, ".localhost") || err == nil && addr.IsLoopback()
}
