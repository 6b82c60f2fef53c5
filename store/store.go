// Package store keeps live challenges and pass tokens between requests.
//
// A [Store] holds opaque bytes for a limited time. [Memory] serves one process;
// the redisstore and sqlstore packages serve many. Each of them is also a
// [Counter], which keeps expiring counts, and a [Marker], which remembers what was
// spent; and each bounds the entries that are [Unpaid]. Package storetest checks a
// store of your own.
//
// A manager makes its own Memory unless it is given a store, so most programs need
// this package only to share one between processes, and to [Probe] it at start-up:
//
//	shared, err := redisstore.New(client, nil)
//	err = store.Probe(ctx, shared)
//	guard, err := captcha.New(&captcha.Options{Store: shared})
package store

import (
	"context"
	"errors"
	"time"
)

// ErrNotFound reports a key that is absent or has expired.
var ErrNotFound = errors.New("store: not found")

// Store is a map whose entries expire. All methods are safe for concurrent use
// and fail once their context is done. Keys are compared byte for byte; a store
// must accept keys of 1 to 255 bytes and values of up to 4 KiB. A store shares
// no slice with its callers. Its errors must not quote keys or values.
type Store interface {
	// Put sets key to value for ttl, replacing any earlier value.
	// A ttl that is not positive is an error. A Put takes effect at most once:
	// one that is sent again could bring back a value that was taken.
	Put(ctx context.Context, key string, value []byte, ttl time.Duration) error

	// Get returns the value of key, or ErrNotFound if it is absent or expired.
	Get(ctx context.Context, key string) ([]byte, error)

	// Take is Get and delete in one step: of any number of concurrent callers,
	// at most one receives the value.
	Take(ctx context.Context, key string) ([]byte, error)
}
