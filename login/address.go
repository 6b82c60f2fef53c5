package login

import "net/netip"

// Prefixes returns what counts as one client, an IPv4 address or an IPv6 /64, and as
// its network, the /24 or /48 that one customer of a provider can easily hold.
// The price and the rate limits of package web count by the same.
func Prefixes(addr netip.Addr) (client, network netip.Prefix) {
	if addr = embeddedIPv4(addr.Unmap()); addr.Is4() {
		return netip.PrefixFrom(addr, 32), netip.PrefixFrom(addr, 24).Masked()
	}
	return netip.PrefixFrom(addr, 64).Masked(), netip.PrefixFrom(addr, 48).Masked()
}

// embeddedIPv4 returns the IPv4 address that an IPv6 one stands for, or else addr.
// By their /64, all clients of a NAT64 gateway would be one, and one holder of a
// 6to4 prefix many.
func embeddedIPv4(addr netip.Addr) netip.Addr {
	switch b := addr.As16(); {
	case addr.Is4():
	case string(b[:12]) == "\x00\x64\xff\x9b\x00\x00\x00\x00\x00\x00\x00\x00", // 64:ff9b::/96, RFC 6052
		string(b[:6]) == "\x00\x64\xff\x9b\x00\x01": // 64:ff9b:1::/48, RFC 8215
		return netip.AddrFrom4([4]byte(b[12:]))
	case string(b[:2]) == "\x20\x02": // 2002::/16, RFC 3056
		return netip.AddrFrom4([4]byte(b[2:6]))
	}
	return addr
}
