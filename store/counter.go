package store

import (
	"context"
	"time"
)

// Counter is what a [Store] may offer beside its three methods: counts that
// replicas share. It is safe for concurrent use, and fails once its context is
// done. Counts live apart from a store's entries, so the same key may name one
// of each, and the store never drops an entry to make room for a count, though a
// server that runs out of memory may. Errors must not quote keys.
type Counter interface {
	// Add changes up to 16 counts with distinct keys (64 in a [Marker]), in one round
	// trip where the server allows it, and returns their new values in order. Each
	// change is atomic: concurrent callers that add 1 all get different values.
	// A change takes effect at most once. After an error, any of them may have,
	// except that a call with bad arguments changes nothing. With no changes,
	// Add returns no values.
	Add(ctx context.Context, changes ...Change) ([]int64, error)
}

// Change is one step of [Counter.Add].
type Change struct {
	// Key names the count, in 1 to 255 bytes.
	Key string
	// By is added to the count, which never falls below 0. A count that is absent
	// or has expired is 0, and stays absent unless By is positive: so 0 reads one.
	By int32
	// TTL is how long a count lives from the change that creates it. Later
	// changes do not move its end, even if they bring the count to 0. It must be
	// positive if By is.
	TTL time.Duration
	// Unpaid marks a change that anybody can cause for free. In a full [Memory], a
	// count that only such changes have raised is displaced first and displaces
	// only its like; with no room it is not kept. Other stores may ignore this.
	Unpaid bool
}
