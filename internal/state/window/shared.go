package window

import (
	"context"
	"crypto/sha256"
	"encoding/base64"
	"strconv"
	"sync/atomic"
	"time"

	"github.com/captcha/captcha/internal/state/detach"
	"github.com/captcha/captcha/store"
)

const (
	// keyVersion is part of every key. docs/formats.md gives their form.
	keyVersion = "1"
	// storePause spares requests the wait for a store whose counting just failed.
	storePause = 5 * time.Second
	// hangsAfter tells a store that hangs from a caller that came with no time left.
	hangsAfter = 250 * time.Millisecond
)

// Shared is the counts that the replicas of one site keep in their store. Callers
// have counts of their own to go by while it fails.
type Shared struct {
	counter     store.Counter // nil if the store cannot count
	namespace   string
	onError     func(context.Context, error)
	pausedUntil atomic.Int64 // Unix milliseconds
}

// NewShared returns the counts of a namespace. Each failure of the store goes to onError.
func NewShared(s store.Store, namespace string, onError func(context.Context, error)) *Shared {
	counter, _ := s.(store.Counter)
	return &Shared{counter: counter, namespace: namespace, onError: onError}
}

// Count returns a change to the count of what was done by whom. Its keys are
// hashes, so the store holds no address in the clear.
func (s *Shared) Count(w Window, what, who string, by int32) Count {
	return Count{Window: w, By: by, Key: func(bucket int64) string {
		text := make([]byte, 0, 128)
		for _, word := range [...]string{keyVersion, what, who} {
			text = append(append(text, word...), ' ')
		}
		for _, number := range [...]int64{w.Bucket.Milliseconds(), bucket} {
			text = append(strconv.AppendInt(text, number, 10), ' ')
		}
		sum := sha256.Sum256(append(text, s.namespace...))
		return base64.RawURLEncoding.EncodeToString(sum[:16])
	}}
}

// Apply returns the batch's totals in the store, or nil if it cannot count now.
func (s *Shared) Apply(ctx context.Context, batch Batch) []Total {
	if s.counter == nil || batch.now.UnixMilli() < s.pausedUntil.Load() {
		return nil
	}
	detached, cancel := detach.Context(ctx)
	defer cancel()
	began := time.Now()
	totals, err := batch.Apply(detached, s.counter)
	if err == nil {
		return totals
	}
	// A client can use up its own deadline, and must not stop the counting of others so.
	if detached.Err() == nil || time.Since(began) >= hangsAfter {
		s.pausedUntil.Store(batch.now.Add(storePause).UnixMilli())
	}
	s.onError(ctx, err)
	return nil
}
