package seal

import (
	"context"
	"crypto/aes"
	"crypto/cipher"
	"crypto/sha256"
	"encoding/base64"
	"errors"
	"slices"
	"sync/atomic"
	"time"

	"github.com/captcha/captcha/internal/state/detach"
	"github.com/captcha/captcha/store"
)

const (
	secretBytes = 32
	// secretLifetime covers the key's day and the longest time to report a pass.
	secretLifetime = 32 * 24 * time.Hour
	// setLifetime covers the key's day and the longest life of a challenge.
	setLifetime = 49 * time.Hour
	// publishPause is the time between tries while the store is down, and the most
	// that a caller waits for another's first try.
	publishPause = time.Second
)

// What the store holds for a key.
const (
	secretEntry = "key"
	workSet     = "work"
	guessSet    = "guess"
	canaryCount = "canary"
)

// The most live marks of one key. Anyone can make a guess, so those have a smaller
// set of their own, whose loss spoils no work.
const (
	workCapacity  = 1_000_000
	guessCapacity = 100_000
)

type keyID [keyIDBytes]byte

// Key is one process's key of one day.
type Key struct {
	ring   *Keyring
	id     keyID
	secret [secretBytes]byte
	aead   cipher.AEAD
	born   time.Time
	uses   atomic.Int64

	publishing chan struct{} // a lock that can be waited for with a context
	hasSets    bool          // guarded by publishing
	published  atomic.Bool
	failedAt   atomic.Pointer[time.Time]

	lost          atomic.Bool
	checkFailedAt atomic.Pointer[time.Time]
	canary        atomic.Int32
}

func (r *Keyring) newKey(secret [secretBytes]byte) *Key {
	block, _ := aes.NewCipher(secret[:]) // the sizes are right
	aead, _ := cipher.NewGCM(block)
	sum := sha256.Sum256(secret[:])
	return &Key{ring: r, id: keyID(sum[:]), secret: secret, aead: aead}
}

func (r *Keyring) nameOf(what string, id keyID) string {
	sum := sha256.Sum256(slices.Concat(id[:], []byte(what+" "+r.namespace)))
	return "seal1-" + base64.RawURLEncoding.EncodeToString(sum[:16])
}

func (k *Key) tryToPublish(ctx context.Context, now time.Time) {
	if k.published.Load() {
		return
	}
	if failedAt := k.failedAt.Load(); failedAt != nil {
		if now.Sub(*failedAt).Abs() < publishPause || len(k.publishing) > 0 {
			return
		}
	}
	wait, cancel := context.WithTimeout(ctx, publishPause)
	defer cancel()
	_ = k.publish(ctx, wait) // an answer tries again, and reports the failure
}

// publish puts the key in the store, and waits for another caller's try until wait ends.
func (k *Key) publish(ctx, wait context.Context) (err error) {
	select {
	case k.publishing <- struct{}{}:
		defer func() { <-k.publishing }()
	case <-wait.Done():
		return wait.Err()
	}
	if k.published.Load() {
		return nil
	}
	ctx, cancel := detach.Context(ctx)
	defer cancel()
	// The sets come first and only once. No replica can mark before it has the secret,
	// so none of its marks can be in a set that is created again.
	if err = k.createSets(ctx); err == nil {
		err = k.ring.store.Put(ctx, k.ring.nameOf(secretEntry, k.id), append([]byte{version}, k.secret[:]...), secretLifetime)
	}
	if err != nil {
		k.failedAt.Store(new(k.ring.now()))
	}
	k.published.Store(err == nil)
	return err
}

func (k *Key) createSets(ctx context.Context) error {
	if k.hasSets || !k.ring.CanMark() {
		return nil
	}
	for _, set := range [...]string{workSet, guessSet} {
		if err := k.ring.marker.CreateSet(ctx, k.ring.nameOf(set, k.id), setLifetime); errors.Is(err, errors.ErrUnsupported) {
			k.ring.refusedAt.Store(&k.born) // so the next key asks again
			return nil
		} else if err != nil {
			return err
		}
	}
	k.hasSets = true
	return nil
}

// Spend marks a text as used, for ttl. It returns [store.ErrMarked] if it was already,
// and [store.ErrNotFound] if the store can no longer tell.
func (o Opened) Spend(ctx context.Context, isPaid bool, ttl time.Duration) error {
	k := o.Key
	if !k.published.Load() {
		if err := k.publish(ctx, ctx); err != nil {
			return err
		}
	}
	if !k.ring.CanMark() {
		return store.ErrNotFound
	}
	set, capacity := guessSet, guessCapacity
	if isPaid {
		set, capacity = workSet, workCapacity
	}
	err := k.ring.marker.Mark(ctx, k.ring.nameOf(set, k.id), base64.RawURLEncoding.EncodeToString(o.Nonce[:]), ttl, capacity)
	if errors.Is(err, store.ErrNotFound) {
		k.Retire()
	}
	return err
}
