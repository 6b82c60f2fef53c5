package service

import (
	"context"
	"net/http"
	"sync"
	"time"
)

// healthFreshness is how long a probe's result stands.
const healthFreshness = time.Second

// health lets any number of callers share one probe. The route is open to all,
// and a probe for each of them would take the store's connections from visitors.
type health struct {
	mu     sync.Mutex // held during a probe
	probed time.Time
	err    error
}

func (h *health) check(ctx context.Context, probe func(context.Context) error) error {
	h.mu.Lock()
	defer h.mu.Unlock()
	if time.Since(h.probed) >= healthFreshness {
		// The result is everyone's, so this caller's hanging up must not decide it.
		ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), storeTimeout)
		defer cancel()
		h.err = probe(ctx)
		h.probed = time.Now()
	}
	return h.err
}

func (s *Service) serveHealth(w http.ResponseWriter, r *http.Request) {
	if err := s.health.check(r.Context(), s.store.probe); err != nil {
		s.storeIsDown(w, r, err)
		return
	}
	writeJSON(w, http.StatusOK, "application/json", map[string]string{"status": "ok"})
}
