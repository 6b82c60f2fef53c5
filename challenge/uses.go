package challenge

import (
	"context"
	"fmt"

	"github.com/captcha/captcha/store"
)

// A token that lasts has a count of its uses beside its record. The count runs
// down, and the last use takes the record, as a token's only use does. So a count
// that the store has lost leaves one use, and never gives more.

// UsesLeft returns how many more times a token would pass, or why it would not.
// It spends nothing and so proves nothing: only [Manager.Redeem] does.
func (m *Manager) UsesLeft(ctx context.Context, token string) (int, error) {
	pass, err := m.loadPass(ctx, store.Store.Get, token)
	if err != nil {
		return 0, err
	}
	if m.usesIn(pass.Scope) == 1 {
		return 1, nil
	}
	left, err := m.countUses(ctx, token, 0)
	if err != nil {
		return 0, err
	}
	return max(left, 1), nil
}

// usesIn returns the uses of a new token.
func (m *Manager) usesIn(scope string) int {
	if m.options.Lasting == nil || m.options.Lasting(scope) {
		return m.options.TokenUses
	}
	return 1
}

// spend takes one use of a token. Shown for another scope, it loses them all.
func (m *Manager) spend(ctx context.Context, scope, token string) (Pass, error) {
	if m.usesIn(scope) > 1 {
		pass, err := m.loadPass(ctx, store.Store.Get, token)
		if err == nil && pass.Scope == scope {
			pass.UsesLeft, err = m.countUses(ctx, token, -1)
		}
		if err != nil {
			return Pass{}, err
		}
		if pass.UsesLeft > 0 {
			return pass, nil
		}
	}
	return m.loadPass(ctx, store.Store.Take, token)
}

// countUses changes a token's count, and returns the new one.
func (m *Manager) countUses(ctx context.Context, token string, by int) (int, error) {
	key, err := m.tokenKey(token)
	if err != nil {
		return 0, err
	}
	counts, err := m.options.Store.(store.Counter).Add(ctx, store.Change{Key: key, By: int32(by), TTL: m.options.TokenLifetime + grace})
	if err == nil && len(counts) != 1 {
		err = fmt.Errorf("it returned %d counts for one change", len(counts))
	}
	if err != nil {
		return 0, fmt.Errorf("%w: %w", ErrStore, err)
	}
	return int(counts[0]), nil
}
