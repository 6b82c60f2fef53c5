package login

import (
	"context"
	"fmt"
	"net/netip"
	"sync"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/option"
	"github.com/captcha/captcha/internal/state/detach"
	"github.com/captcha/captcha/store"
)

// maxUserBytes is four times the longest e-mail address.
const maxUserBytes = 1024

// Guard counts the tries at passwords. It is safe for concurrent use and starts no goroutine.
type Guard struct {
	options *Options
	counter store.Counter
}

// New checks the options and names the field at fault. Nil options mean the defaults.
func New(options *Options) (*Guard, error) {
	o, check := option.Resolve("login", options, (*Options).resolve)
	if err := check.Err(); err != nil {
		return nil, err
	}
	return &Guard{options: o, counter: o.Store.(store.Counter)}, nil
}

// Attempt is who wants to log in, and from where. All of it may be hostile.
type Attempt struct {
	// User is the very name whose password will be checked, whether or not there is
	// such an account. One of over 1,024 bytes always needs a challenge.
	User string
	// Addr is the client's address. Clients without one count as a single client,
	// which is never known by its address.
	Addr netip.Addr
	// Proxied says that Addr is only that of a proxy, which stands for many
	// machines. It is then neither remembered nor recognised.
	Proxied bool
	// Device is what [Try.Succeeded] last gave this machine to keep, if anything.
	Device string
}

// Try is one look at a password. Make it with [Guard.Begin].
type Try struct {
	guard   *Guard
	machine *machine // nil if the store could not say
	counted *charge  // nil unless the try is within its allowances
	device  string
	success sync.Once
}

// Begin counts a try as a failure, if its allowances have room for it. If they have
// none, or the store fails, the try needs a challenge. Call it once for each password.
func (g *Guard) Begin(ctx context.Context, attempt Attempt) *Try {
	try := &Try{guard: g, device: attempt.Device}
	ctx, cancel := detach.Context(ctx)
	defer cancel()
	var err error
	if try.machine, err = g.recognize(ctx, attempt); try.machine != nil {
		try.counted, err = g.take(ctx, g.allowancesOf(try.machine))
	}
	g.report(ctx, "asking for a challenge", err)
	return try
}

// WouldChallenge reports whether a try would need a challenge now, so that a form
// can show one in time. It counts nothing, and so is no leave to check a password.
func (g *Guard) WouldChallenge(ctx context.Context, attempt Attempt) bool {
	ctx, cancel := detach.Context(ctx)
	defer cancel()
	room := false
	m, err := g.recognize(ctx, attempt)
	if m != nil {
		room, err = g.newCharge(g.allowancesOf(m)).fits(ctx)
	}
	g.report(ctx, "asking for a challenge", err)
	return !room
}

// NeedsChallenge reports whether the client must pass a challenge before its
// password is looked at. One pass is good for one try.
func (t *Try) NeedsChallenge() bool { return t.counted == nil }

// Succeeded says that the password was right. It gives this one try back, and makes
// the machine known for [KnownFor]. Further calls change nothing.
//
// The result is a secret of under 200 URL-safe characters, for the machine to keep
// in place of [Attempt.Device]. It serves for the last five users of the machine. If
// the store fails it is the old value, and the login should go ahead all the same.
func (t *Try) Succeeded(ctx context.Context) (device string) {
	t.success.Do(func() {
		ctx, cancel := detach.Context(ctx)
		defer cancel()
		if t.counted != nil {
			t.guard.report(ctx, "counting a success as a failure", t.counted.giveBack(ctx))
		}
		tokens := parseDevice(t.device)
		if t.machine != nil {
			var err error
			tokens, err = t.guard.remember(ctx, t.machine, tokens)
			t.guard.report(ctx, "not remembering a machine", err)
		}
		t.device = tokens.String()
	})
	return t.device
}

// networkClients is how many clients' allowances a network has.
const networkClients = 10

// allowancesOf lists what a try from m counts against. Known machines have no part
// in the strangers' counts, so no attack from elsewhere can bother them.
func (g *Guard) allowancesOf(m *machine) (all []allowance) {
	o, client, network := g.options, m.client.String(), m.network.String()
	if m.byDevice {
		all = append(all, allowance{[]string{"device", string(m.id[:])}, int64(o.KnownFailures)})
	}
	if m.byAddress {
		// A device's failures count here too, or dropping its cookie would double them.
		// But they are not limited here, or a neighbour at the address could use them up.
		limit := int64(o.KnownFailures)
		if m.byDevice {
			limit = unlimited
		}
		all = append(all, allowance{[]string{"address", m.user, client}, limit})
	}
	if all != nil {
		return all
	}
	all = append(all, allowance{[]string{"name", foldName(m.user)}, int64(o.StrangerFailures)})
	if o.ClientFailures > 0 {
		all = append(all,
			allowance{[]string{"client", client}, int64(o.ClientFailures)},
			allowance{[]string{"network", network}, int64(o.ClientFailures) * networkClients})
	}
	if o.SiteFailures > 0 {
		all = append(all, allowance{[]string{"site"}, int64(o.SiteFailures)})
	}
	return all
}

func (g *Guard) report(ctx context.Context, consequence string, err error) {
	if err != nil {
		g.options.OnError(ctx, fmt.Errorf("login: %s: %w: %w", consequence, challenge.ErrStore, err))
	}
}
