package login

import (
	"context"
	"log/slog"
	"slices"
	"time"

	"github.com/captcha/captcha/internal/option"
	"github.com/captcha/captcha/store"
)

// Options configure a [Guard]. Each zero field means the default. The hooks must
// be safe for concurrent use.
type Options struct {
	// Store holds the counts and the known machines, and must be a [store.Counter].
	// Replicas need to share one. Default: this process's memory.
	Store store.Store
	// Namespace keeps apart guards that share a store but not their users.
	Namespace string
	// Secret keys the hashes that stand for names and addresses in the store. Without
	// it, whoever reads the store can test a guess at one. It has at least 16 bytes,
	// replicas need the same, and a new one forgets everything. Default: none.
	Secret []byte
	// Normalize returns the one spelling of all names that the application takes
	// for the same account, and must never give two accounts the same. Whatever it
	// does, strangers have one allowance for names that differ only in case, accents,
	// width or spaces. Default: a machine is known only under the spelling that it used.
	Normalize func(user string) string

	// KnownFailures is how often a day a known machine may fail as its user without
	// a challenge. Default 30.
	KnownFailures int
	// StrangerFailures is the same for all unknown machines together, for each user
	// name. Default 3. With -1, every unknown machine is challenged.
	StrangerFailures int
	// ClientFailures is the same for one unknown client, over all names. Its network
	// has ten times as many: see [Prefixes]. Default 20, and -1 is no limit.
	ClientFailures int
	// SiteFailures is the same for all unknown machines, over all names. Set it
	// above the mistakes of a busy day. Default 1,000, and -1 is no limit.
	SiteFailures int

	// Now tells the time. Default [time.Now].
	Now func() time.Time
	// OnError is told when the store fails. The error holds no name, address or
	// device. Default: log it.
	OnError func(ctx context.Context, err error)
}

const (
	leastSecretBytes = 16
	mostFailures     = 100_000_000
)

func (o *Options) resolve(check *option.Checker) {
	check.Int("KnownFailures", &o.KnownFailures, 30, 1, mostFailures)
	check.Amount("StrangerFailures", &o.StrangerFailures, 3, mostFailures)
	check.Amount("ClientFailures", &o.ClientFailures, 20, mostFailures)
	check.Amount("SiteFailures", &o.SiteFailures, 1000, mostFailures)
	if o.Secret = slices.Clone(o.Secret); o.Secret != nil && len(o.Secret) < leastSecretBytes {
		check.Failf("Secret", "it has %d bytes and needs at least %d", len(o.Secret), leastSecretBytes)
	}
	if o.Store == nil {
		o.Store, _ = store.NewMemory(&store.MemoryOptions{Now: o.Now}) // the default sizes are in range
	}
	if option.IsNil(o.Store) {
		check.Failf("Store", "holds a nil pointer")
	} else if _, counts := o.Store.(store.Counter); !counts {
		check.Failf("Store", "it cannot count failures: it is not a store.Counter")
	}
	if o.Normalize == nil {
		o.Normalize = func(user string) string { return user }
	}
	if o.Now == nil {
		o.Now = time.Now
	}
	if o.OnError == nil {
		o.OnError = func(ctx context.Context, err error) { slog.ErrorContext(ctx, "captcha failed", "error", err) }
	}
}
