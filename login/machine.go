package login

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"net/netip"
	"slices"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/store"
)

// KnownFor is how long a success makes a machine known: 30 days.
const KnownFor = 30 * day

const (
	recordVersion = 1
	idBytes       = 16
	// remembered is how many of a user's logins leave records in a day. Without a
	// limit, whoever has one account could fill the store.
	remembered = 100
)

// machine is what the store knows of where an attempt comes from.
type machine struct {
	user            string // normalised
	client, network netip.Prefix
	hasOwnAddress   bool

	byDevice, byAddress bool
	// id stays the same from one token to the next, so that a success refills nothing.
	id [idBytes]byte
	// era is the user's since the last [Guard.Forget]. It is zero if there was none lately.
	era [idBytes]byte
}

// record is the value of every entry: docs/formats.md has the layout.
type record struct{ era, id [idBytes]byte }

func (g *Guard) put(ctx context.Context, key string, r record) error {
	return g.options.Store.Put(ctx, key, slices.Concat([]byte{recordVersion}, r.era[:], r.id[:]), KnownFor)
}

func (g *Guard) get(ctx context.Context, key string) (r record, found bool, err error) {
	switch value, err := g.options.Store.Get(ctx, key); {
	case errors.Is(err, store.ErrNotFound):
		return r, false, nil
	case err != nil:
		return r, false, err
	case len(value) != 1+2*idBytes || value[0] != recordVersion:
		return r, false, fmt.Errorf("the record of a machine is not of version %d", recordVersion)
	default:
		return record{[idBytes]byte(value[1:]), [idBytes]byte(value[1+idBytes:])}, true, nil
	}
}

func (g *Guard) eraKey(user string) string { return g.key("era", user) }

func (g *Guard) tokenKey(m *machine, t token) string { return g.key("token", m.user, string(t[:])) }

func (g *Guard) addressKey(m *machine) string { return g.key("seen", m.user, m.client.String()) }

// recognize returns nil for an attempt that can have no allowance.
func (g *Guard) recognize(ctx context.Context, attempt Attempt) (*machine, error) {
	if len(attempt.User) > maxUserBytes {
		return nil, nil
	}
	m := &machine{user: g.options.Normalize(attempt.User), hasOwnAddress: attempt.Addr.IsValid() && !attempt.Proxied}
	m.client, m.network = Prefixes(attempt.Addr)
	// The era's record outlives all that it voids, so once it is gone any other is good.
	current, forgot, err := g.get(ctx, g.eraKey(m.user))
	if err != nil {
		return nil, err
	}
	m.era = current.era
	known := func(key string) (record, bool, error) {
		r, found, err := g.get(ctx, key)
		return r, found && (!forgot || r.era == m.era), err
	}
	tokens := parseDevice(attempt.Device)
	if i := slices.IndexFunc(tokens, g.isFor(m.user)); i >= 0 {
		var r record
		if r, m.byDevice, err = known(g.tokenKey(m, tokens[i])); err != nil {
			return nil, err
		}
		m.id = r.id
	}
	if m.hasOwnAddress {
		if _, m.byAddress, err = known(g.addressKey(m)); err != nil {
			return nil, err
		}
	}
	return m, nil
}

// remember returns the tokens with a new one for the machine's user. The old one is
// left to run out: a reply may be lost, and a stolen copy must not live on with its original.
func (g *Guard) remember(ctx context.Context, m *machine, tokens device) (device, error) {
	if taken, err := g.take(ctx, []allowance{{[]string{"remembered", m.user}, remembered}}); taken == nil {
		return tokens, err
	}
	if m.hasOwnAddress {
		if err := g.put(ctx, g.addressKey(m), record{era: m.era}); err != nil {
			return tokens, err
		}
	}
	if !m.byDevice {
		_, _ = rand.Read(m.id[:]) // it never fails
	}
	fresh := g.newToken(m.user)
	if err := g.put(ctx, g.tokenKey(m, fresh), record{m.era, m.id}); err != nil {
		return tokens, err
	}
	return g.withToken(tokens, m.user, fresh), nil
}

// Forget makes strangers of all the machines that are known for a user. Call it
// when a password changes or a name goes to someone else: whoever had the old
// password would otherwise keep a known machine's guesses at the new one.
func (g *Guard) Forget(ctx context.Context, user string) error {
	var r record
	_, _ = rand.Read(r.era[:]) // it never fails
	if err := g.put(ctx, g.eraKey(g.options.Normalize(user)), r); err != nil {
		return fmt.Errorf("login: forgetting a user's machines: %w: %w", challenge.ErrStore, err)
	}
	return nil
}
