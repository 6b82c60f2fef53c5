package challenge

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"strings"

	"github.com/captcha/captcha/internal/state/hooks"
	"github.com/captcha/captcha/store"
)

// Result is what follows from [Manager.Answer]. It has a token, a next challenge, or neither.
type Result struct {
	// Token proves the pass to [Manager.Redeem]: 100 URL-safe characters.
	Token string
	// Uses is how many times Token passes: see [Options.TokenUses].
	Uses int
	// Next continues the series after a wrong or late answer.
	Next *Challenge
}

// LogValue implements [slog.LogValuer], leaving out the token and the id.
func (r Result) LogValue() slog.Value {
	return slog.GroupValue(slog.Bool("passed", r.Token != ""))
}

// Verify returns nil if response solves the challenge and it was issued for
// scope. Right, wrong, late or of another scope, the challenge is spent;
// [ErrEmpty] and [ErrTooLong] spend nothing. To count attempts, use [Manager.Answer].
func (m *Manager) Verify(ctx context.Context, scope, id, response string) error {
	_, _, err := m.judge(ctx, &scope, id, response)
	return err
}

// Answer judges a response as [Manager.Verify] does, and carries on from there.
// A pass gives a token for the challenge's scope, which [Manager.Redeem] checks.
// [ErrWrong] and [ErrExpired] come with the next challenge, its prompt in
// language (see [Request]); a late answer is not judged and uses no attempt.
// After the last wrong answer the error is both ErrWrong and [ErrTooManyAttempts].
// A sealed challenge with a wrong proof of work stays as it was, and has no next.
func (m *Manager) Answer(ctx context.Context, id, response, language string) (Result, error) {
	c, rest, verdict := m.judge(ctx, nil, id, response)
	next := Draw{Scope: c.scope, Kind: c.kind, Last: c.price, AfterWrong: errors.Is(verdict, ErrWrong)}
	switch {
	case verdict == nil:
		token, err := m.grantToken(ctx, c.record)
		if err != nil {
			return Result{}, err
		}
		return Result{Token: token, Uses: m.usesIn(c.scope)}, nil
	case rest != nil:
		topUp, err := m.issueSealed(ctx, next, language, &c, rest)
		return Result{Next: topUp}, cmp.Or(err, verdict)
	case errors.Is(verdict, wrongProof{}):
		return Result{}, verdict
	case errors.Is(verdict, ErrWrong):
		c.used++
	case !errors.Is(verdict, ErrExpired):
		return Result{}, verdict
	}
	if c.used >= m.options.Attempts {
		return Result{}, fmt.Errorf("%w (%w)", verdict, ErrTooManyAttempts)
	}
	following, err := m.issue(ctx, next, language, &c, c.sealed != nil)
	return Result{Next: following}, cmp.Or(err, verdict)
}

// judge spends a challenge and gives the verdict, and with [ErrPriceRose] the rest to
// pay. A nil scope accepts the challenge's own.
func (m *Manager) judge(ctx context.Context, scope *string, id, response string) (c openChallenge, rest *hooks.Bill, verdict error) {
	if err := checkLength("response", response, maxResponseBytes); err != nil {
		return c, nil, err
	}
	if isBlank(response) {
		return c, nil, ErrEmpty
	}
	if looksBlank(response) || m.looksFirst.Load() {
		if err := m.refuseBlank(ctx, scope, id, response); err != nil {
			return c, nil, err
		}
	}
	c, err := m.loadChallenge(ctx, store.Store.Take, id)
	if err != nil {
		return c, nil, err
	}
	now := m.options.Now()
	if scope != nil && *scope != c.scope {
		m.observe(EventWrong, c.record, now)
		return c, nil, ErrScope
	}
	if c.expired(now) {
		m.observe(EventExpired, c.record, now)
		return c, nil, ErrExpired
	}
	kind, err := m.kindOfOpen(&c)
	if err != nil {
		return c, nil, err
	}
	if c.sealed != nil {
		verdict = m.judgeSealed(ctx, &c, kind, response)
	} else {
		verdict = m.judgeStored(ctx, &c, kind, response)
	}
	if rest = m.settle(ctx, &c, verdict); rest != nil {
		return c, rest, ErrPriceRose
	}
	if verdict == nil {
		m.observe(EventPassed, c.record, now)
	} else if errors.Is(verdict, ErrWrong) {
		m.observe(EventWrong, c.record, now)
	}
	return c, nil, verdict
}

// judgeStored judges a challenge whose record has been taken out of the store.
func (m *Manager) judgeStored(ctx context.Context, c *openChallenge, kind Kind, response string) error {
	switch err := kind.Verify(c.seed, response); {
	case err == nil:
		return nil
	case errors.Is(err, ErrEmpty):
		m.looksFirst.Store(true)
		return cmp.Or(m.save(store.Unpaid(ctx), c.key, c.record, m.options.Now()), ErrEmpty)
	}
	return ErrWrong
}

// settle tells the cashier of an answer that has spent its challenge. It returns the
// rest to pay, or else completes c's record for a token.
func (m *Manager) settle(ctx context.Context, c *openChallenge, verdict error) *hooks.Bill {
	cashier, isSpent := hooks.Of(m).Cashier, verdict == nil || errors.Is(verdict, ErrWrong) && !errors.Is(verdict, wrongProof{})
	if cashier == nil || !isSpent {
		return nil
	}
	receipt := cashier.Settle(ctx, c.bill(), verdict == nil)
	if verdict == nil && receipt.Rest == nil {
		c.reference = receipt.Reference
		c.price.Units += c.credit
	}
	return receipt.Rest
}

// looksBlank reports a proof of work with no answer after its colon. Only the kind
// can say that this is blank, and asking it first costs a round trip.
func looksBlank(response string) bool {
	_, answer, hasProof := strings.Cut(response, ":")
	return hasProof && isBlank(answer)
}

// refuseBlank asks the kind while the record stays in the store. Were it taken out
// and put back, a right answer that came in between would not find it.
func (m *Manager) refuseBlank(ctx context.Context, scope *string, id, response string) error {
	c, err := m.loadChallenge(ctx, store.Store.Get, id)
	if err != nil || c.expired(m.options.Now()) || scope != nil && *scope != c.scope {
		return err
	}
	if kind, err := m.kindOfOpen(&c); err == nil && errors.Is(kind.Verify(c.seed, response), ErrEmpty) {
		return ErrEmpty
	}
	return nil
}
