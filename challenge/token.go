package challenge

import (
	"context"
	"time"

	"github.com/captcha/captcha/store"
)

// Pass describes the solved challenge behind a token.
type Pass struct {
	// Kind is the name of the kind that was solved.
	Kind string
	// Scope is the purpose it was issued for.
	Scope string
	// SolvedAt is when the right answer arrived.
	SolvedAt time.Time
	// Price is what the challenge cost, if it had a price.
	Price Price
	// UsesLeft is how many more times the token passes: see [Options.TokenUses].
	UsesLeft int
	// Reference lets the application report how the pass turned out: see web.Handler.Report.
	// It has at most 128 URL-safe characters, opens nothing and holds no address in the
	// clear, so it may be kept in a database. It is empty without web.Price.
	Reference string
}

// Redeem spends a token from [Manager.Answer], or one of its [Options.TokenUses].
// The error is nil only if the token is unspent and in time, was earned for scope,
// and with a kind on offer there.
func (m *Manager) Redeem(ctx context.Context, scope, token string) (Pass, error) {
	pass, err := m.spend(ctx, scope, token)
	if err != nil {
		return Pass{}, err
	}
	return m.checkPass(pass, scope)
}

// RedeemOnce is [Manager.Redeem] for an action that a token must buy only once, such
// as a guess at a password. It spends all of the token's [Options.TokenUses].
func (m *Manager) RedeemOnce(ctx context.Context, scope, token string) (Pass, error) {
	pass, err := m.loadPass(ctx, store.Store.Take, token)
	if err != nil {
		return Pass{}, err
	}
	return m.checkPass(pass, scope)
}

func (m *Manager) checkPass(pass Pass, scope string) (Pass, error) {
	if pass.Scope != scope {
		return Pass{}, ErrScope
	}
	if _, err := m.kindFor(scope, pass.Kind); err != nil {
		return Pass{}, err
	}
	return pass, nil
}

// TokenScope returns the scope that a live token was earned for, for services
// that report it instead of fixing it. It spends nothing and so proves nothing:
// follow it with [Manager.Redeem].
func (m *Manager) TokenScope(ctx context.Context, token string) (string, error) {
	pass, err := m.loadPass(ctx, store.Store.Get, token)
	return pass.Scope, err
}

func (m *Manager) grantToken(ctx context.Context, solved record) (token string, err error) {
	now := m.options.Now()
	r := record{
		used: solved.used, kind: solved.kind, scope: solved.scope, price: solved.price, reference: solved.reference,
		issued: now.UnixMilli(), expires: now.Add(m.options.TokenLifetime).UnixMilli(),
	}
	err = underNewKeys(ctx, func() (err error) {
		var key string
		if token, key, err = m.newToken(); err != nil {
			return err
		}
		if uses := m.usesIn(r.scope); uses > 1 {
			if _, err := m.countUses(ctx, token, uses); err != nil {
				return err
			}
		}
		return m.save(ctx, key, r, now)
	})
	return token, err
}

func (m *Manager) loadPass(ctx context.Context, read access, token string) (Pass, error) {
	if isBlank(token) {
		return Pass{}, ErrEmpty
	}
	key, err := m.tokenKey(token)
	if err != nil {
		return Pass{}, err
	}
	r, err := m.load(ctx, read, key)
	if err != nil {
		return Pass{}, err
	}
	if r.expired(m.options.Now()) {
		return Pass{}, ErrExpired
	}
	return Pass{Kind: r.kind, Scope: r.scope, SolvedAt: r.issuedAt().UTC(), Price: r.price, Reference: r.reference}, nil
}
