package store

import (
	"context"
	"errors"
	"time"
)

// ErrMarked reports a member that is in its set already.
var ErrMarked = errors.New("store: already marked")

// Marker is what a [Counter] may offer as well: put-if-absent, within a set that
// is lost whole or not at all. While a set exists, none of its live marks has
// been lost, so a caller can tell "never seen" from "forgotten". A set that is
// created again after a loss is empty: give each one a name that was never used.
//
// A Marker's Add takes up to 64 changes. Sets live apart from entries and counts.
// The names of sets and members have 1 to 64 bytes, and errors must not quote them.
type Marker interface {
	Counter

	// CreateSet makes an empty set that lives for ttl. One that exists is left as
	// it is. If the server refuses the account anything that CreateSet or Mark
	// needs, the error wraps [errors.ErrUnsupported].
	CreateSet(ctx context.Context, set string, ttl time.Duration) error

	// Mark adds member to set for ttl, in one round trip where the server allows
	// it. Of any number of concurrent callers, exactly one gets nil and the others
	// [ErrMarked]. It returns [ErrNotFound] if the set was never created, has
	// expired or was lost, and never creates one. A set that would hold more than
	// about capacity live marks is dropped whole. The ttl and the capacity must be
	// positive. A Mark takes effect at most once; after any other error, it may have.
	Mark(ctx context.Context, set, member string, ttl time.Duration, capacity int) error
}
