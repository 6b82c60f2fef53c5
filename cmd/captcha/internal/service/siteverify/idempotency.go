package siteverify

import (
	"context"
	"errors"
	"time"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/state/detach"
)

// redeemOnce redeems a token for a request with an idempotency key. Of all calls with
// one token and key, at any replica, one spends a use and the others get its receipt.
func (h *Handler) redeemOnce(ctx context.Context, manager *challenge.Manager, request params) (*passInfo, error) {
	options := manager.Options()
	r := newReceipt(options.Store, h.options.StoreTimeout, options.Namespace, request)
	// A backend that gave up waiting is the very one that will ask again, so only
	// the waits for another call end when it hangs up.
	detached, cancel := detach.Context(ctx)
	defer cancel()

	var pass *passInfo
	token, err := lookUp(detached, manager, request.Response)
	switch {
	case err != nil:
	case options.TokenUses > 1:
		pass, err = h.redeemLocked(ctx, detached, token, r)
	default: // only one call can take the token, so the store need not be able to count
		pass, err = h.redeemAndRecord(detached, token, r)
	}
	if isSpent(err) {
		return r.await(ctx)
	}
	if errors.Is(err, challenge.ErrExpired) { // a token with uses left may expire before its receipt does
		if pass, err := r.read(ctx); pass != nil || err != nil {
			return pass, err
		}
	}
	return pass, err
}

// redeemLocked is for a token with several uses, which every retry would find live.
// It spends one only while it holds the receipt's lock and there is no receipt.
func (h *Handler) redeemLocked(ctx, detached context.Context, token liveToken, r receipt) (*passInfo, error) {
	for deadline := time.Now().Add(r.storeTimeout); ; {
		locked, err := r.tryLock(detached)
		if err != nil {
			return nil, err
		}
		pass, err := r.read(detached)
		if locked && pass == nil && err == nil {
			pass, err = h.redeemAndRecord(detached, token, r)
		}
		if locked && err != nil { // after a pass the lock stays, in case its receipt was not written
			r.unlock(detached)
		}
		if pass != nil || err != nil {
			return pass, err
		}
		if !time.Now().Before(deadline) {
			return nil, wrapStoreError(errors.New("an earlier call with this idempotency key has left no receipt yet"))
		}
		if err := waitToPoll(ctx); err != nil {
			return nil, err
		}
	}
}

func (h *Handler) redeemAndRecord(ctx context.Context, token liveToken, r receipt) (*passInfo, error) {
	if err := r.markPending(ctx); err != nil {
		return nil, err
	}
	pass, err := token.redeem(ctx)
	if err != nil {
		return nil, err
	}
	if err := r.write(ctx, pass); err != nil {
		h.options.OnError(ctx, err) // the use is spent, so this reply is its only chance
	}
	return pass, nil
}
