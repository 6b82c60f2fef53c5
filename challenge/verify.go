package challenge

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"strings"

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
	_, err := m.judge(ctx, &scope, id, response)
	return err
}

// Answer judges a response as [Manager.Verify] does, and carries on from there.
// A pass gives a token for the challenge's scope, which [Manager.Redeem] checks.
// [ErrWrong] and [ErrExpired] come with the next challenge, its prompt in
// language (see [Request]); a late answer is not judged and uses no attempt.
// After the last wrong answer the error is both ErrWrong and [ErrTooManyAttempts].
func (m *Manager) Answer(ctx context.Context, id, response, language string) (Result, error) {
	r, verdict := m.judge(ctx, nil, id, response)
	switch {
	case verdict == nil:
		token, err := m.grantToken(ctx, r)
		if err != nil {
			return Result{}, err
		}
		return Result{Token: token, Uses: m.usesIn(r.scope)}, nil
	case errors.Is(verdict, ErrWrong):
		r.used++
	case !errors.Is(verdict, ErrExpired):
		return Result{}, verdict
	}
	if r.used >= m.options.Attempts {
		return Result{}, fmt.Errorf("%w (%w)", verdict, ErrTooManyAttempts)
	}
	next, err := m.issue(ctx, Draw{Scope: r.scope, Kind: r.kind, Last: r.price, AfterWrong: errors.Is(verdict, ErrWrong)}, language, r.used)
	return Result{Next: next}, cmp.Or(err, verdict)
}

// judge spends a challenge and gives the verdict. A nil scope accepts the challenge's own.
func (m *Manager) judge(ctx context.Context, scope *string, id, response string) (record, error) {
	if err := checkLength("response", response, maxResponseBytes); err != nil {
		return record{}, err
	}
	if isBlank(response) {
		return record{}, ErrEmpty
	}
	if looksBlank(response) || m.looksFirst.Load() {
		if err := m.refuseBlank(ctx, scope, id, response); err != nil {
			return record{}, err
		}
	}
	c, err := m.loadChallenge(ctx, store.Store.Take, id)
	if err != nil {
		return record{}, err
	}
	now := m.options.Now()
	if scope != nil && *scope != c.scope {
		m.observe(EventWrong, c.record, now)
		return c.record, ErrScope
	}
	if c.expired(now) {
		m.observe(EventExpired, c.record, now)
		return c.record, ErrExpired
	}
	kind, err := m.kindOf(c.record)
	if err != nil {
		return c.record, err
	}
	switch err := kind.Verify(c.seed, response); {
	case err == nil:
		m.observe(EventPassed, c.record, now)
		return c.record, nil
	case errors.Is(err, ErrEmpty):
		m.looksFirst.Store(true)
		return c.record, cmp.Or(m.save(ctx, c.key, c.record, now), ErrEmpty)
	default:
		m.observe(EventWrong, c.record, now)
		return c.record, ErrWrong
	}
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
	if kind, err := m.kindOf(c.record); err == nil && errors.Is(kind.Verify(c.seed, response), ErrEmpty) {
		return ErrEmpty
	}
	return nil
}
