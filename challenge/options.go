package challenge

import (
	"cmp"
	"io"
	"slices"
	"time"

	"github.com/captcha/captcha/internal/option"
	"github.com/captcha/captcha/store"
)

// Options configure a [Manager]. Kinds is required; each other zero field means
// the default.
type Options struct {
	// Kinds are the kinds on offer, with distinct names. The first is the default.
	Kinds []Kind
	// Offer names the kinds allowed for a scope, the default first. An empty
	// result refuses the scope, and a name that is not among Kinds makes calls
	// fail. Without Offer, every scope has all Kinds.
	Offer func(scope string) []string
	// Store holds live challenges and tokens. Default: a new [store.Memory].
	Store store.Store
	// Namespace keeps managers that share a store apart: ids and tokens count
	// only in their own. Replicas of one site use the same. At most 256 bytes.
	Namespace string
	// Lifetime is the time allowed for one challenge, 1 ms to 24 hours. Default 5 minutes.
	Lifetime time.Duration
	// TokenLifetime is how long a pass token is good, 1 ms to 24 hours. Default 5 minutes.
	TokenLifetime time.Duration
	// TokenUses is how many times a token passes within its lifetime, 1 to 1,000.
	// Above 1 the Store must be a [store.Counter], and a bot too gets that many
	// requests for one challenge. Default 1.
	TokenUses int
	// Lasting picks the scopes whose tokens have TokenUses. Those of other scopes
	// pass once. Default: all scopes.
	Lasting func(scope string) bool
	// Attempts is the number of challenges in a series, 1 to 100. Default 4.
	Attempts int
	// Now tells the time. Default [time.Now].
	Now func() time.Time
	// Rand is the source of ids, salts and tokens. Default crypto/rand. Set it
	// in tests only: whoever can predict it can pass. Reads are serialised.
	Rand io.Reader
	// Events is told of every [Event], on the caller's goroutine. It must be quick
	// and safe for concurrent use, and pass over types that it does not know:
	// later releases add some.
	Events func(Event)
	// Observer is like Events, but gets only the five types from [EventIssued] to
	// [EventRefused], and no scope. So all that it gets is safe to log.
	Observer func(Event)
}

func (o *Options) resolve() error {
	check := option.NewChecker("challenge")
	o.Kinds = slices.Clone(o.Kinds)
	if len(o.Kinds) == 0 {
		check.Failf("Kinds", "at least one kind is needed")
	}
	seen := map[string]bool{}
	for i, kind := range o.Kinds {
		if option.IsNil(kind) {
			check.Failf("Kinds", "entry %d is nil", i)
			continue
		}
		name := kind.Name()
		if err := option.CheckName(name); err != nil {
			check.Fail("Kinds", err)
		} else if seen[name] {
			check.Failf("Kinds", "two kinds are named %q; set Name in the options of one", name)
		}
		seen[name] = true
	}
	if o.Store != nil && option.IsNil(o.Store) {
		check.Failf("Store", "holds a nil pointer")
	}
	if len(o.Namespace) > maxScopeBytes {
		check.Failf("Namespace", "%d bytes is over the limit of %d", len(o.Namespace), maxScopeBytes)
	}
	check.Duration("Lifetime", &o.Lifetime, 5*time.Minute, time.Millisecond, 24*time.Hour)
	check.Duration("TokenLifetime", &o.TokenLifetime, 5*time.Minute, time.Millisecond, 24*time.Hour)
	check.Int("Attempts", &o.Attempts, 4, 1, 100)
	check.Int("TokenUses", &o.TokenUses, 1, 1, 1000)
	if _, counts := o.Store.(store.Counter); o.TokenUses > 1 && o.Store != nil && !counts {
		check.Failf("TokenUses", "the store cannot count them: it is not a store.Counter")
	}

	var err error
	if o.Store == nil {
		o.Store, err = store.NewMemory(&store.MemoryOptions{Now: o.Now})
	}
	if o.Now == nil {
		o.Now = time.Now
	}
	return cmp.Or(check.Err(), err)
}

// Options returns a copy of the manager's options with the defaults filled in,
// for front ends that need its kinds, lifetimes or clock.
func (m *Manager) Options() Options {
	options := m.options
	options.Kinds = slices.Clone(options.Kinds)
	return options
}
