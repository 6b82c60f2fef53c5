package siteverify

import (
	"context"
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/store"
)

const (
	// receiptVersion is in a receipt's key. docs/formats.md gives the format.
	receiptVersion = 1
	// receiptLifetime is that of a token of Turnstile, whose backends retry within it.
	receiptLifetime = 5 * time.Minute
	// pendingCalls is the most calls to the store from the pending mark to the receipt, and
	// lockedCalls from the lock. Each lives for that many timeouts, should its replica crash.
	pendingCalls = 4
	lockedCalls  = pendingCalls + 2
	pollInterval = 25 * time.Millisecond
)

// receipt is where the store keeps a pass for one site, token and idempotency
// key, so that a backend which missed the reply can ask any replica again.
type receipt struct {
	store        store.Store
	storeTimeout time.Duration
	key          string
	// pendingKey names an entry that marks a call under way, which a retry may overtake,
	// and a count that is the lock.
	pendingKey string
}

func newReceipt(s store.Store, storeTimeout time.Duration, namespace string, request params) receipt {
	// The lengths keep a visitor's token from passing for a token and part of a key.
	sum := sha256.Sum256(fmt.Appendf(nil, "%d:%s%d:%s%s", len(namespace), namespace, len(request.Response), request.Response, request.IdempotencyKey))
	name := fmt.Sprintf("%d:%s", receiptVersion, base64.RawURLEncoding.EncodeToString(sum[:16]))
	return receipt{store: s, storeTimeout: storeTimeout, key: "receipt" + name, pendingKey: "pending" + name}
}

// tryLock reports whether this call is the first to ask. A manager whose tokens
// have several uses has a store that counts.
func (r receipt) tryLock(ctx context.Context) (bool, error) {
	counts, err := r.store.(store.Counter).Add(ctx, store.Change{Key: r.pendingKey, By: 1, TTL: lockedCalls * r.storeTimeout})
	return err == nil && counts[0] == 1, wrapStoreError(err)
}

// unlock resets the count, which cannot fall below 0. If that fails, the lock expires.
func (r receipt) unlock(ctx context.Context) {
	_, _ = r.store.(store.Counter).Add(ctx, store.Change{Key: r.pendingKey, By: -math.MaxInt32})
}

func (r receipt) markPending(ctx context.Context) error {
	return wrapStoreError(r.store.Put(ctx, r.pendingKey, nil, pendingCalls*r.storeTimeout))
}

func (r receipt) write(ctx context.Context, pass *passInfo) error {
	value, err := json.Marshal(pass)
	if err != nil {
		return err
	}
	return wrapStoreError(r.store.Put(ctx, r.key, value, receiptLifetime))
}

// read returns the pass, or nil if there is no receipt.
func (r receipt) read(ctx context.Context) (*passInfo, error) {
	value, err := r.store.Get(ctx, r.key)
	if errors.Is(err, store.ErrNotFound) {
		return nil, nil
	} else if err != nil {
		return nil, wrapStoreError(err)
	}
	var pass passInfo
	if json.Unmarshal(value, &pass) != nil || pass.ChallengeTS == "" {
		return nil, wrapStoreError(errors.New("damaged receipt"))
	}
	return &pass, nil
}

// await returns the first call's pass, and waits for it while that call is under way.
func (r receipt) await(ctx context.Context) (*passInfo, error) {
	_, err := r.store.Get(ctx, r.pendingKey)
	deadline := time.Now()
	if err == nil {
		deadline = deadline.Add(r.storeTimeout)
	} else if !errors.Is(err, store.ErrNotFound) {
		return nil, wrapStoreError(err)
	}
	for {
		if pass, err := r.read(ctx); pass != nil || err != nil {
			return pass, err
		}
		if !time.Now().Before(deadline) {
			return nil, challenge.ErrNotFound
		}
		if err := waitToPoll(ctx); err != nil {
			return nil, err
		}
	}
}

// waitToPoll sleeps between two reads of a receipt. If ctx ends first, the store was too slow.
func waitToPoll(ctx context.Context) error {
	select {
	case <-time.After(pollInterval):
		return nil
	case <-ctx.Done():
		return wrapStoreError(ctx.Err())
	}
}

func wrapStoreError(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%w: %w", challenge.ErrStore, err)
}
