package web

import (
	"context"
	"errors"
	"net/http"

	"github.com/captcha/captcha/challenge"
)

// ErrNoFallback is the [Refusal] of a browser that can do no proof of work, once
// the fallbacks of its [Price] are used up.
var ErrNoFallback = errors.New("web: no puzzle without work is left for now")

// Manager returns the manager behind the handler, to redeem its tokens elsewhere
// or to pass it in a test:
//
//	token := captchatest.Token(t, handler.Manager(), "signup")
//
// Under a [Price] it accepts only tokens that had one. What it issues itself is
// at the first step and is not counted, so let visitors draw from the handler alone.
func (h *Handler) Manager() *challenge.Manager {
	if h.options.Price == nil {
		return h.manager
	}
	return h.manager.WithPricer(func(_ context.Context, draw challenge.Draw) (challenge.Decision, error) {
		return h.decide(draw, 1, byApplication), nil
	})
}

// visit is one request to the challenge routes.
type visit struct {
	*Handler
	r *http.Request
	// scope is that of the challenge just priced, which a renewal or an answer does not name.
	scope string
}

// manager returns the one that prices challenges for this visit's client.
func (v *visit) manager() *challenge.Manager {
	if v.options.Price == nil {
		return v.Handler.manager
	}
	return v.Handler.manager.WithPricer(v.price)
}

func (v *visit) price(_ context.Context, draw challenge.Draw) (challenge.Decision, error) {
	p, draws := v.options.Price, int32(1)
	if v.scope = draw.Scope; draw.AfterWrong {
		draws++
	}
	// Whether the kind is a fallback does not depend on the step.
	counts, err := v.charge(v.r, draws, v.kindAt(draw, 1))
	if err != nil {
		return challenge.Decision{}, err
	}
	step, reason := p.step(counts)
	if p.Raise != nil {
		if least := p.Raise(v.r, draw.Scope); least > step {
			step, reason = least, byApplication
		}
	}
	if draw.Last.Step > step {
		step, reason = draw.Last.Step, bySeries
	}
	return v.decide(draw, min(step, len(p.Steps)), reason), nil
}

// charge counts draws against r's client, and for a kind without work takes a
// fallback from its allowance.
func (h *Handler) charge(r *http.Request, draws int32, kind string) (tally, error) {
	counts, fallbacks := h.count(r, draws, h.roleOf(kind) == fallback)
	if reason := h.options.Price.overdrawn(fallbacks); reason != "" {
		if h.settings.Observer != nil {
			h.settings.Observer(challenge.Event{Type: challenge.EventRefused, Kind: kind, Reason: reason})
		}
		return tally{}, h.noFallback()
	}
	return counts, nil
}

func (h *Handler) count(r *http.Request, draws int32, isFallback bool) (drawn, tried tally) {
	h.warnOfUntrustedProxy(r)
	return h.ledger.record(r.Context(), h.settings.Now(), h.ClientAddr(r), draws, isFallback)
}

func (h *Handler) noFallback() *problem {
	refused := newProblem(http.StatusTooManyRequests, reasonNoFallback, "no puzzle without work is left for now: ask for a kind with work, or come back later")
	refused.RetryAfter, refused.cause = int(h.options.Price.Period.Seconds()), ErrNoFallback
	return refused
}

// kindAt returns the kind that a draw asks for, or else the default at a step.
func (h *Handler) kindAt(draw challenge.Draw, step int) string {
	if draw.Kind != "" {
		return draw.Kind
	}
	offered := h.manager.Kinds(draw.Scope)
	if kinds := append(h.kindsAt(offered, step), h.kindsIn(offered, fallback)...); len(kinds) > 0 {
		return kinds[0]
	}
	return ""
}

// decide fills in the kind and the units for a step.
func (h *Handler) decide(draw challenge.Draw, step int, reason string) challenge.Decision {
	p, kind := h.options.Price, h.kindAt(draw, step)
	units := p.Steps[step-1].Units
	switch role := h.roleOf(kind); {
	case role == fallback:
		units = 0
	case role == workAlone && p.Steps[step-1].Puzzle:
		units *= p.WorkAlone
	}
	return challenge.Decision{Kind: kind, Price: challenge.Price{Step: step, Units: units}, Reason: reason}
}
