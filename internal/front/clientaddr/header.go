package clientaddr

import (
	"net/netip"
	"strings"
)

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
