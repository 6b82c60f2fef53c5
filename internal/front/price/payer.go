package price

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"net/netip"

	"github.com/captcha/captcha/login"
)

// Payer is whom a challenge is counted against. The zero value is nobody, as when
// the application calls the manager itself.
type Payer struct {
	Addr     netip.Addr
	Provider uint32
	Account  AccountID
	// AtLogin says that fallbacks come from the logins' allowance.
	AtLogin bool
}

// AccountID is the hash of an account's name, or zero.
type AccountID [16]byte

// AccountOf returns the id for a name, and zero for "".
func AccountOf(name string) AccountID {
	if name == "" {
		return AccountID{}
	}
	sum := sha256.Sum256([]byte(name))
	return AccountID(sum[:])
}

// PlainAddr is Addr, or the IPv4 address that it stands for behind NAT64 or 6to4.
func (p Payer) PlainAddr() netip.Addr {
	if client, _ := login.Prefixes(p.Addr); client.Addr().Is4() {
		return client.Addr()
	}
	return p.Addr
}

func (p Payer) hasAccount() bool { return p.Account != AccountID{} }

// subjects returns the payer as the keys of counts spell it. An account has no network.
func (p Payer) subjects() (client, network string) {
	if p.hasAccount() {
		return "account:" + hex.EncodeToString(p.Account[:]), ""
	}
	clientPrefix, networkPrefix := login.Prefixes(p.Addr)
	return clientPrefix.String(), networkPrefix.String()
}

// Ticket is what a sealed challenge remembers of its issue, to be counted by when it is paid.
type Ticket struct {
	Payer
	// Own is that of the quote, and Raised the application's least step.
	Own, Raised int
	// SolvedPuzzle is set in the rest of a price whose puzzle is done.
	SolvedPuzzle bool

	// A client at the last step adds nothing to its network's count, nor such a
	// network to the site's. So one address cannot raise the price of others.
	clientSpent, networkSpent bool
	// isDiscounted says that the network was spared a flood's price for being known.
	isDiscounted bool
}

// ticketBytes is fixed, so that a length tells nothing. docs/formats.md gives the layout.
const ticketBytes = 3 + 16 + 4 + 16

func (t *Ticket) flags(hasAddr *bool) [6]*bool {
	return [...]*bool{hasAddr, &t.AtLogin, &t.SolvedPuzzle, &t.clientSpent, &t.networkSpent, &t.isDiscounted}
}

// Marshal returns the ticket as it is sealed.
func (t Ticket) Marshal() []byte {
	b := append(make([]byte, 0, ticketBytes), 0, byte(t.Own), byte(min(max(t.Raised, 0), 255)))
	for bit, flag := range t.flags(new(t.Addr.IsValid())) {
		if *flag {
			b[0] |= 1 << bit
		}
	}
	addr := t.Addr.As16()
	return append(binary.BigEndian.AppendUint32(append(b, addr[:]...), t.Provider), t.Account[:]...)
}

// ParseTicket reports false for anything but what [Ticket.Marshal] returns.
func ParseTicket(b []byte) (t Ticket, ok bool) {
	if len(b) != ticketBytes {
		return t, false
	}
	var hasAddr bool
	for bit, flag := range t.flags(&hasAddr) {
		*flag = b[0]&(1<<bit) != 0
	}
	if hasAddr {
		t.Addr = netip.AddrFrom16([16]byte(b[3:])).Unmap()
	}
	t.Own, t.Raised, t.Provider, t.Account = int(b[1]), int(b[2]), binary.BigEndian.Uint32(b[19:]), AccountID(b[23:])
	return t, true
}
