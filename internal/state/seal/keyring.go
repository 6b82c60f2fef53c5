package seal

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"sync/atomic"
	"time"

	"github.com/captcha/captcha/store"
)

const (
	// A key seals for a day, or less on a site so busy that random nonces could repeat.
	keyPeriod = 24 * time.Hour
	maxUses   = 1 << 30
	// maxCachedKeys bounds the keys of other replicas and earlier days that are kept in memory.
	maxCachedKeys = 1024
)

// Keyring is the keys of one namespace. It is safe for concurrent use and starts no goroutine.
type Keyring struct {
	store     store.Store
	marker    store.Marker // nil if the store has no marks
	namespace string
	now       func() time.Time
	newSecret func() [secretBytes]byte
	// refusedAt is when the store last refused its account the marks.
	refusedAt atomic.Pointer[time.Time]

	mu      sync.Mutex
	current *Key
	keys    map[keyID]*Key
}

// NewKeyring reaches for no store until it is used.
func NewKeyring(s store.Store, namespace string, now func() time.Time, newSecret func() [32]byte) *Keyring {
	marker, _ := s.(store.Marker)
	return &Keyring{store: s, marker: marker, namespace: namespace, now: now, newSecret: newSecret, keys: map[keyID]*Key{}}
}

// CanMark reports whether the store has marks, as far as is known.
func (r *Keyring) CanMark() bool {
	refusedAt := r.refusedAt.Load()
	return r.marker != nil && (refusedAt == nil || r.now().Sub(*refusedAt) >= keyPeriod)
}

// Current returns the key to seal with. It goes to the store only for a new key, and
// does not fail with it: the key is then put there by a later call.
func (r *Keyring) Current(ctx context.Context) *Key {
	now := r.now()
	r.mu.Lock()
	key := r.current
	if key == nil || key.lost.Load() || now.Sub(key.born) >= keyPeriod || key.uses.Load() >= maxUses {
		key = r.newKey(r.newSecret())
		key.born, key.publishing = now, make(chan struct{}, 1)
		r.current = key
		r.cache(key)
	}
	r.mu.Unlock()
	key.tryToPublish(ctx, now)
	return key
}

// cache needs the lock.
func (r *Keyring) cache(key *Key) {
	if len(r.keys) >= maxCachedKeys {
		clear(r.keys)
		if r.current != nil {
			r.keys[r.current.id] = r.current
		}
	}
	r.keys[key.id] = key
}

func (r *Keyring) find(ctx context.Context, id keyID) (*Key, error) {
	r.mu.Lock()
	key := r.keys[id]
	r.mu.Unlock()
	if key != nil {
		return key, nil
	}
	switch value, err := r.store.Get(ctx, r.nameOf(secretEntry, id)); {
	case errors.Is(err, store.ErrNotFound):
		return nil, ErrUnknownKey
	case err != nil:
		return nil, err
	case len(value) != 1+secretBytes || value[0] != version:
		return nil, fmt.Errorf("a sealing key is not of version %d", version)
	default:
		key = r.newKey([secretBytes]byte(value[1:]))
	}
	key.published.Store(true)
	r.mu.Lock()
	defer r.mu.Unlock()
	r.cache(key)
	return key, nil
}
