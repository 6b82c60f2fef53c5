package service

import (
	"context"
	"net/http"
	"time"

	"github.com/captcha/captcha/cmd/captcha/internal/storeurl"
	"github.com/captcha/captcha/internal/front/problem"
	"github.com/captcha/captcha/internal/state/detach"
)

// healthFreshness is how long a probe's result stands.
const healthFreshness = time.Second

// health lets any number of callers share one probe. The route is open to all,
// and a probe for each of them would take the store's connections from visitors.
type health struct {
	lock   chan struct{} // full during a probe; unlike a mutex, it lets a waiter give up
	probed time.Time
	err    error
}

func newHealth() *health { return &health{lock: make(chan struct{}, 1)} }

// check returns by ctx's deadline. The result is everyone's, so neither this
// caller's hanging up nor its deadline may decide what later callers get.
func (h *health) check(ctx context.Context, probe func(context.Context) error) error {
	ctx, cancel := detach.Context(ctx)
	defer cancel()
	select {
	case h.lock <- struct{}{}:
		defer func() { <-h.lock }()
	case <-ctx.Done():
		return ctx.Err()
	}
	if time.Since(h.probed) < healthFreshness {
		return h.err
	}
	probeCtx, cancelProbe := context.WithTimeout(ctx, storeurl.Timeout)
	defer cancelProbe()
	err := probe(probeCtx)
	// By the clock, since a socket's deadline can pass just before ctx reports its own.
	if deadline, ok := ctx.Deadline(); err == nil || !ok || time.Now().Before(deadline) {
		h.err, h.probed = err, time.Now()
	}
	return err
}

func (s *Service) serveHealth(w http.ResponseWriter, r *http.Request) {
	if err := s.health.check(r.Context(), s.store.Probe); err != nil {
		s.storeIsDown(w, r, err)
		return
	}
	problem.WriteJSON(w, http.StatusOK, "application/json", map[string]string{"status": "ok"})
}
