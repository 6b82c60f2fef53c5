package web

import (
	"errors"
	"net/http"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/front/problem"
	"github.com/captcha/captcha/internal/front/ratelimit"
	"github.com/captcha/captcha/internal/state/hooks"
	"github.com/captcha/captcha/internal/state/window"
)

// ErrRateLimited is the [Refusal] of a client that is over its [Limits].
var ErrRateLimited = errors.New("web: too many requests")

// limit is one of the [Limits] at work.
type limit struct {
	*ratelimit.Limiter
	name      string // for events
	isDefault bool
}

// queue is one of the [Limits] on what all clients together have under way.
type queue struct {
	*ratelimit.Queue
	isDefault bool
}

// setLimits takes the limits as they were given, to tell which are defaults.
func (h *Handler) setLimits(given Limits) {
	resolved := h.options.Limits
	var shared *window.Shared
	if resolved.Shared {
		shared = window.NewShared(h.settings.Store, h.settings.Namespace, h.reportCounting)
	}
	h.issues = &limit{ratelimit.New("issues", resolved.Issue, shared), "issue", given.Issue == 0}
	h.fetches = &limit{ratelimit.New("fetches", resolved.Media, shared), "media", given.Media == 0}
	h.answers = &limit{ratelimit.New("answers", resolved.Answer, shared), "answer", given.Answer == 0}
	h.issuing = queue{ratelimit.NewQueue(resolved.Issuing, resolved.Wait), given.Issuing == 0}
	h.drawing = queue{ratelimit.NewQueue(resolved.Drawing, resolved.Wait), given.Drawing == 0}
}

// admit counts r against a limit, which may be nil. The scope is for the event, if it is known.
func (h *Handler) admit(l *limit, r *http.Request, scope string) error {
	if l == nil || l.Limiter == nil || l.isDefault && hooks.Of(h.manager).UnderTest.Load() {
		return nil
	}
	exceeded := l.Take(r.Context(), h.clients.Addr(r), h.settings.Now())
	if exceeded == nil {
		return nil
	}
	h.manager.Emit(challenge.Event{Type: challenge.EventLimited, Reason: l.name, Scope: scope})
	return problem.New(http.StatusTooManyRequests, problem.RateLimited, exceeded.String()).RetryIn(exceeded.Wait).Because(ErrRateLimited)
}

// inTurn runs work once the queue has room, or refuses r if that takes too long.
func (h *Handler) inTurn(q queue, r *http.Request, work func() error) error {
	if q.isDefault && hooks.Of(h.manager).UnderTest.Load() {
		return work()
	}
	if !q.Enter(r.Context()) {
		h.manager.Emit(challenge.Event{Type: challenge.EventLimited, Reason: problem.Busy})
		return problem.New(http.StatusServiceUnavailable, problem.Busy, "the server is too busy for this just now").RetryIn(h.options.Limits.Wait)
	}
	defer q.Leave()
	return work()
}
