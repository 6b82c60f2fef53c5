package service

import (
	"context"
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"time"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/store"
)

const (
	// receiptVersion is in a receipt's key. docs/formats.md gives the format.
	receiptVersion = 1
	// receiptLifetime is that of a token of Turnstile, whose backends retry within it.
	receiptLifetime = 5 * time.Minute
	// pendingLifetime covers the three calls to the store that follow the mark.
	pendingLifetime = 3 * storeTimeout
	receiptPoll     = 25 * time.Millisecond
)

// receipt is where the store keeps a pass for one site, token and idempotency
// key, so that a backend which missed the reply can ask any replica again.
type receipt struct {
	store store.Store
	key   string
	// pendingKey marks a call under way, which a retry may overtake.
	pendingKey string
}

func newReceipt(s store.Store, namespace string, request verifyRequest) receipt {
	// The lengths keep a visitor's token from passing for a token and part of a key.
	sum := sha256.Sum256(fmt.Appendf(nil, "%d:%s%d:%s%s", len(namespace), namespace, len(request.Response), request.Response, request.IdempotencyKey))
	name := fmt.Sprintf("%d:%s", receiptVersion, base64.RawURLEncoding.EncodeToString(sum[:16]))
	return receipt{store: s, key: "receipt" + name, pendingKey: "pending" + name}
}

// spendOnce is [site.spend] for a request with an idempotency key.
func (s *Service) spendOnce(ctx context.Context, site *site, request verifyRequest) (*earned, error) {
	// A backend that gave up waiting is the very one that will ask again.
	ctx = context.WithoutCancel(ctx)
	r := newReceipt(s.store, site.manager.Options().Namespace, request)
	pass, err := site.spend(ctx, request.Response, func() error {
		return storeFailure(r.store.Put(ctx, r.pendingKey, nil, pendingLifetime))
	})
	if err == nil {
		if err := r.write(ctx, pass); err != nil {
			s.reportFault(ctx, err) // the token is spent, so this reply is its only chance
		}
	} else if isSpent(err) {
		return r.await(ctx)
	}
	return pass, err
}

func (r receipt) write(ctx context.Context, pass *earned) error {
	value, err := json.Marshal(pass)
	if err != nil {
		return err
	}
	return storeFailure(r.store.Put(ctx, r.key, value, receiptLifetime))
}

// await returns the first call's pass, and waits for it while that call is under way.
func (r receipt) await(ctx context.Context) (*earned, error) {
	_, err := r.store.Get(ctx, r.pendingKey)
	deadline := time.Now()
	if err == nil {
		deadline = deadline.Add(storeTimeout)
	} else if !errors.Is(err, store.ErrNotFound) {
		return nil, storeFailure(err)
	}
	for ; ; time.Sleep(receiptPoll) {
		value, err := r.store.Get(ctx, r.key)
		switch {
		case err == nil:
			return parseReceipt(value)
		case !errors.Is(err, store.ErrNotFound):
			return nil, storeFailure(err)
		case !time.Now().Before(deadline):
			return nil, challenge.ErrNotFound
		}
	}
}

func parseReceipt(value []byte) (*earned, error) {
	var pass earned
	if json.Unmarshal(value, &pass) != nil || pass.ChallengeTS == "" {
		return nil, storeFailure(errors.New("damaged receipt"))
	}
	return &pass, nil
}

func storeFailure(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%w: %w", challenge.ErrStore, err)
}
