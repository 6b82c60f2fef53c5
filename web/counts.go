package web

import (
	"context"
	"crypto/sha256"
	"encoding/base64"
	"fmt"
	"math"
	"net/netip"
	"sync/atomic"
	"time"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/store"
)

const (
	// countVersion is part of every key. docs/formats.md gives their form.
	countVersion = 1
	// storePause spares requests the wait for a store whose counting just failed.
	storePause = 5 * time.Second
)

// subject is what a count counts: something done, and by whom. The zero prefix
// stands for everyone.
type subject struct {
	what string
	who  netip.Prefix
}

// change is a step in a subject's count.
type change struct {
	subject
	by int32
}

// fadingCounts keeps a count for each period of the clock. A subject's total is
// this period's, and as much of the last as lies within one period of now.
type fadingCounts struct {
	counter   store.Counter
	namespace string
	period    time.Duration
}

func (c fadingCounts) add(ctx context.Context, now time.Time, changes ...change) ([]int64, error) {
	length := c.period.Milliseconds()
	index, gone := now.UnixMilli()/length, now.UnixMilli()%length
	ttl := time.Duration(2*length-gone) * time.Millisecond
	pairs := make([]store.Change, 0, 2*len(changes))
	for _, change := range changes {
		pairs = append(pairs, store.Change{Key: c.key(change.subject, index), By: change.by, TTL: ttl}, store.Change{Key: c.key(change.subject, index-1)})
	}
	counts, err := c.counter.Add(ctx, pairs...)
	if err != nil {
		return nil, err
	}
	if len(counts) != len(pairs) {
		return nil, fmt.Errorf("it returned %d counts for %d changes", len(counts), len(pairs))
	}
	totals, remaining := make([]int64, len(changes)), float64(length-gone)/float64(length)
	for i := range totals {
		totals[i] = counts[2*i] + int64(math.Ceil(float64(counts[2*i+1])*remaining))
	}
	return totals, nil
}

func (c fadingCounts) key(s subject, index int64) string {
	who := "all"
	if s.who.IsValid() {
		who = s.who.String()
	}
	sum := sha256.Sum256(fmt.Appendf(nil, "%d %s %s %d %d %s", countVersion, s.what, who, c.period.Milliseconds(), index, c.namespace))
	return base64.RawURLEncoding.EncodeToString(sum[:16])
}

// sharedCounts are the store's, if it has any.
type sharedCounts struct {
	fadingCounts
	onError     func(context.Context, error)
	pausedUntil atomic.Int64 // Unix milliseconds
}

func (h *Handler) newSharedCounts(period time.Duration) *sharedCounts {
	counter, _ := h.settings.Store.(store.Counter)
	return &sharedCounts{fadingCounts: fadingCounts{counter, h.settings.Namespace, period}, onError: h.options.OnError}
}

// add returns nil if the store cannot count now. The caller then goes by its own counts.
func (c *sharedCounts) add(ctx context.Context, now time.Time, changes ...change) []int64 {
	if c.counter == nil || now.UnixMilli() < c.pausedUntil.Load() {
		return nil
	}
	// A client that hangs up must neither dodge its count nor look like a failing store.
	totals, err := c.fadingCounts.add(context.WithoutCancel(ctx), now, changes...)
	if err != nil {
		c.pausedUntil.Store(now.Add(storePause).UnixMilli())
		c.onError(ctx, fmt.Errorf("web: counting in this process alone for now: %w: %w", challenge.ErrStore, err))
	}
	return totals
}
