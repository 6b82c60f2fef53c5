package challenge

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/captcha/captcha/internal/state/hooks"
	"github.com/captcha/captcha/internal/state/seal"
	"github.com/captcha/captcha/store"
)

// canSeal is false under a pricer that counts as it issues: its challenges could be hoarded.
func (m *Manager) canSeal() bool {
	h := hooks.Of(m)
	return h.Keys.CanMark() && (m.pricer == nil || h.Cashier != nil)
}

// issueSealed returns nil if the store turns out to have no marks. With a rest, it
// asks for that and does not price the challenge anew.
func (m *Manager) issueSealed(ctx context.Context, draw Draw, language string, last *openChallenge, rest *hooks.Bill) (*Challenge, error) {
	kind, err := m.kindFor(draw.Scope, draw.Kind)
	if err != nil {
		return nil, err
	}
	id, salt, err := m.newIDAndSalt()
	if err != nil {
		return nil, err
	}
	keys := hooks.Of(m).Keys
	key := keys.Current(ctx)
	if !keys.CanMark() {
		return nil, nil
	}
	if rest == nil {
		bill, err := m.quote(ctx, key, hooks.Order{Scope: draw.Scope, Kind: draw.Kind, LastPayer: last.payer})
		if err != nil {
			return nil, err
		}
		rest = &bill
	}
	if key.IsRetired() {
		key = keys.Current(ctx)
	}

	c := openChallenge{seed: deriveSeed(salt, id), payer: rest.Payer, credit: rest.Credit}
	c.record = m.newRecord(salt, last.used, cmp.Or(rest.Kind, kind.Name()), draw.Scope, Price{rest.Step, rest.Units})
	if kind, err = m.kindOf(c.record); err != nil {
		return nil, err
	}
	prompt := promptIn(kind.Generate(c.seed), language)
	if work := prompt.Work; work != nil {
		c.targets, c.bound = min(max(len(work.Targets), 1), math.MaxUint8), work.Bound
	}
	return m.announce(key.Seal(seal.ChallengeID, [seal.NonceBytes]byte(id[:]), c.marshal(id)), c.record, prompt, rest.Reason), nil
}

// quote prices a sealed challenge, and finds out in the same read whether the store still has the key.
func (m *Manager) quote(ctx context.Context, key *seal.Key, order hooks.Order) (hooks.Bill, error) {
	cashier := hooks.Of(m).Cashier
	if cashier == nil {
		key.Check(ctx)
		return hooks.Bill{}, nil
	}
	if order.Canary, order.OnLoss = key.Canary(ctx), key.Retire; order.Canary == nil {
		key.Check(ctx)
	}
	return cashier.Quote(ctx, order)
}

func (m *Manager) openSealed(ctx context.Context, id string) (openChallenge, error) {
	opened, err := hooks.Of(m).Keys.Open(ctx, seal.ChallengeID, id)
	switch {
	case errors.Is(err, seal.ErrMalformed):
		return openChallenge{}, fmt.Errorf("%w: %w", errMalformed(), err)
	case errors.Is(err, seal.ErrUnknownKey):
		return openChallenge{}, fmt.Errorf("%w: %w", ErrNotFound, err)
	case err != nil:
		return openChallenge{}, fmt.Errorf("%w: %w", ErrStore, err)
	}
	c, err := parseSealed(opened)
	switch {
	case err != nil:
		return openChallenge{}, fmt.Errorf("%w: %w", errMalformed(), err)
	case c.expired(m.options.Now().Add(-grace)):
		return openChallenge{}, ErrNotFound
	}
	return c, m.checkHasPrice(c.record)
}

// judgeSealed writes only for a right proof of work, or for the one guess at a puzzle without any.
func (m *Manager) judgeSealed(ctx context.Context, c *openChallenge, kind Kind, response string) error {
	verdict := kind.Verify(c.seed, response)
	switch {
	case errors.Is(verdict, ErrEmpty):
		return ErrEmpty
	case verdict != nil && c.hasWork() && !hasRightProof(kind.Generate(c.seed), response):
		return wrongProof{}
	case verdict != nil:
		verdict = ErrWrong
	}
	cashier, refund := hooks.Of(m).Cashier, func() {}
	if cashier == nil && c.payer != nil {
		// The answer would pass without being counted, and its token would have the price.
		return fmt.Errorf("%w (it was issued with a price, and none is counted here)", ErrNotFound)
	}
	if cashier != nil && !c.hasWork() {
		var err error
		if refund, err = cashier.AdmitGuess(ctx, c.bill()); err != nil {
			return err
		}
	}
	err := c.sealed.Spend(ctx, c.hasWork(), c.expiresAt().Sub(m.options.Now())+grace)
	if err == nil {
		return verdict
	}
	refund()
	if errors.Is(err, store.ErrMarked) || errors.Is(err, store.ErrNotFound) {
		return ErrNotFound
	}
	return fmt.Errorf("%w: %w", ErrStore, err)
}

// hasRightProof looks at the part of a response that [Work] describes.
func hasRightProof(puzzle Puzzle, response string) bool {
	got, _, _ := strings.Cut(response, ":")
	want, _, _ := strings.Cut(puzzle.Solution(), ":")
	return Matcher{}.Match(got, want) == nil
}
