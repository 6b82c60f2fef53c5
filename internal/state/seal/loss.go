package seal

import (
	"context"
	"errors"
	"math"
	"strconv"
	"time"

	"github.com/captcha/captcha/internal/state/window"
	"github.com/captcha/captcha/store"
)

// A key that the store has lost is safe, but all that it seals is work in vain, and
// only the replica that gets the answer would find out. So whoever seals also looks.

// A store that hangs holds up a challenge for checkTimeout, and is then left alone for checkPause.
const checkTimeout, checkPause = 750 * time.Millisecond, 5 * time.Second

// The states of a key's canary.
const (
	canaryUnset = iota
	canaryUnusable
	canarySet
)

// Retire makes the keyring seal with a new key from now on.
func (k *Key) Retire() { k.lost.Store(true) }

// IsRetired reports whether the store is known to have lost the key or its marks.
func (k *Key) IsRetired() bool { return k.lost.Load() }

// Check retires the key if the store has lost it, in one read.
func (k *Key) Check(ctx context.Context) {
	now := k.ring.now()
	if failedAt := k.checkFailedAt.Load(); !k.published.Load() || failedAt != nil && now.Sub(*failedAt).Abs() < checkPause {
		return
	}
	bounded, cancel := context.WithTimeout(ctx, checkTimeout)
	defer cancel()
	if _, err := k.ring.store.Get(bounded, k.ring.nameOf(secretEntry, k.id)); errors.Is(err, store.ErrNotFound) {
		k.Retire()
	} else if err != nil && ctx.Err() == nil {
		k.checkFailedAt.Store(&now)
	}
}

// Canary returns a count that is above zero for as long as the store has the key, or
// nil. A caller that reads counts anyway spares the round trip of [Key.Check] with it.
func (k *Key) Canary(ctx context.Context) *window.Count {
	count := window.Count{Window: window.Window{Bucket: setLifetime, Lifetime: setLifetime}, Key: func(bucket int64) string {
		return k.ring.nameOf(canaryCount+strconv.FormatInt(bucket, 10), k.id)
	}}
	if k.published.Load() && k.canary.CompareAndSwap(canaryUnset, canaryUnusable) {
		set := count
		set.By = math.MaxInt32 // a full Memory drops small counts first
		if _, err := window.Add(ctx, k.ring.marker, k.ring.now(), set); err == nil {
			k.Check(ctx) // it may have been lost before the count was made
			k.canary.Store(canarySet)
		}
	}
	if k.canary.Load() != canarySet {
		return nil
	}
	return &count
}
