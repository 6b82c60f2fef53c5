package challenge

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/captcha/captcha/internal/state/hooks"
	"github.com/captcha/captcha/internal/state/seal"
	"github.com/captcha/captcha/store"
)

// grace keeps a record past its expiry, so that a late answer can be told from
// an unknown id and its series can go on.
const grace = time.Minute

const (
	saveTries = 3
	// retryWindow lets a dead connection be tried again, since that fails at once,
	// and keeps a server that is slow or down from multiplying the wait.
	retryWindow = 250 * time.Millisecond
)

// access is the Get or the Take method of a store.
type access func(store.Store, context.Context, string) ([]byte, error)

// openChallenge is a challenge as found in the store, or in its sealed id.
type openChallenge struct {
	record
	seed Seed
	key  string // in the store

	// The rest is zero for a stored one.
	sealed         *seal.Opened
	targets, bound int // of its work
	credit         int
	payer          []byte
}

func (c *openChallenge) hasWork() bool { return c.targets > 0 }

// kindOfOpen returns a challenge's kind, with the work that a sealed one was issued with.
func (m *Manager) kindOfOpen(c *openChallenge) (Kind, error) {
	kind, err := m.kindOf(c.record)
	if resizable, ok := kind.(interface{ Resized(targets, bound int) Kind }); ok && c.hasWork() {
		if resized := resizable.Resized(c.targets, c.bound); resized != nil {
			return resized, nil
		}
	}
	return kind, err
}

func (c *openChallenge) bill() hooks.Bill {
	return hooks.Bill{Scope: c.scope, Kind: c.kind, Step: c.price.Step, Units: c.price.Units, Credit: c.credit, Payer: c.payer}
}

func (m *Manager) save(ctx context.Context, key string, r record, now time.Time) error {
	if err := m.options.Store.Put(ctx, key, r.marshal(), r.expiresAt().Sub(now)+grace); err != nil {
		return fmt.Errorf("%w: %w", ErrStore, err)
	}
	return nil
}

// underNewKeys repeats save after a quick failure of the store. Each call must
// draw a new key: a Put that failed may yet land, and under the same key it could
// bring back what was spent. Under a key that nobody was told, it only expires.
func underNewKeys(ctx context.Context, save func() error) error {
	began := time.Now()
	for try := 1; ; try++ {
		err := save()
		if !errors.Is(err, ErrStore) || try == saveTries || ctx.Err() != nil || time.Since(began) > retryWindow {
			return err
		}
	}
}

func (m *Manager) load(ctx context.Context, read access, key string) (record, error) {
	value, err := read(m.options.Store, ctx, key)
	if errors.Is(err, store.ErrNotFound) {
		return record{}, ErrNotFound
	}
	var r record
	if err == nil {
		r, err = parseRecord(value)
	}
	if err != nil {
		return record{}, fmt.Errorf("%w: %w", ErrStore, err)
	}
	return r, m.checkHasPrice(r)
}

func (m *Manager) checkHasPrice(r record) error {
	if m.pricer != nil && r.price == (Price{}) {
		return fmt.Errorf("%w (it was issued without a price, and one is asked here)", ErrNotFound)
	}
	return nil
}

// loadChallenge opens a sealed id, and reads any other's record from the store.
func (m *Manager) loadChallenge(ctx context.Context, read access, id string) (openChallenge, error) {
	var raw challengeID
	if !decodeSecret(raw[:], id) {
		return m.openSealed(ctx, id)
	}
	key := m.storeKey(domainID, raw[:])
	r, err := m.load(ctx, read, key)
	if err != nil {
		return openChallenge{}, err
	}
	return openChallenge{record: r, key: key, seed: deriveSeed(r.salt, raw)}, nil
}
