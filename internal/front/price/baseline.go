package price

import (
	"context"
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/captcha/captcha/store"
)

const (
	// baselineLifetime lets a site be switched off for a while and keep what it learned.
	baselineLifetime = 30 * day
	// learnPause is the time between tries while the store fails.
	learnPause = time.Minute
)

// learned is what the replicas know of the site's normal rate. Each works out the
// same from the same counts, so it does not matter whose is stored. docs/formats.md has the format.
type learned struct {
	// Day is the number since 1970 of the first day that is yet to be learned from.
	Day int64 `json:"day"`
	// Peaks are the passes in the busiest hour of each of the last days, the oldest first.
	Peaks []int64 `json:"peaks"`
	// Rate is the normal passes in an hour, once there is a peak.
	Rate float64 `json:"rate"`
}

// learn adds one day. The median ignores a few days of flood, and the limit on growth a long one.
func (f Flood) learn(l learned, peak int64) learned {
	peaks := append(slices.Clone(l.Peaks), peak)
	peaks = peaks[max(0, len(peaks)-f.Days):]
	rate := float64(slices.Sorted(slices.Values(peaks))[(len(peaks)-1)/2])
	if len(l.Peaks) > 0 {
		rate = min(rate, l.Rate*math.Pow(float64(f.WeeklyGrowth), 1.0/7))
	}
	return learned{Day: l.Day + 1, Peaks: peaks, Rate: rate}
}

// baseline keeps the learned rate up to date. It goes to the store once a day.
type baseline struct {
	ledger  *Ledger
	store   store.Store
	key     string
	onError func(context.Context, error)

	known    atomic.Pointer[learned]
	mu       sync.Mutex // held while learning
	failedAt time.Time
}

func baselineKey(namespace string) string {
	sum := sha256.Sum256([]byte(namespace))
	return "normal1-" + base64.RawURLEncoding.EncodeToString(sum[:16])
}

// normal returns the site's normal passes in a period, or 0 to ignore floods.
func (b *baseline) normal(ctx context.Context) int64 {
	p := b.ledger.policy
	if p.IgnoresFloods || p.NormalRate > 0 {
		return int64(p.NormalRate)
	}
	now := b.ledger.now()
	date := now.Unix() / int64(day.Seconds())
	if known := b.known.Load(); (known == nil || known.Day < date) && b.mu.TryLock() {
		if now.Sub(b.failedAt).Abs() >= learnPause && !b.catchUp(ctx, date) {
			b.failedAt = now
		}
		b.mu.Unlock()
	}
	known := b.known.Load()
	if known == nil || len(known.Peaks) == 0 {
		return int64(p.Flood.InitialRate)
	}
	return max(int64(p.Flood.MinRate), int64(known.Rate*p.Period.Hours()))
}

// catchUp learns from the days before date, and reports whether it could.
func (b *baseline) catchUp(ctx context.Context, date int64) bool {
	p, isShared := b.ledger.policy, b.ledger.counter != nil
	// The day on which counting began is only part of one, and would teach too low a rate.
	state := learned{Day: date + 1}
	if own := b.known.Load(); own != nil {
		state = *own
	}
	if isShared {
		stored, err := b.load(ctx)
		if err != nil {
			return false // the counts fail with it, and say so
		}
		if stored != nil && len(stored.Peaks) >= len(state.Peaks) { // else the store has been emptied
			state = *stored
		}
	}
	for state.Day = max(state.Day, date-int64(p.Flood.Days)); state.Day < date; {
		peak, ok := b.peakOf(ctx, state.Day)
		if !ok && isShared {
			return false
		}
		state = p.Flood.learn(state, peak)
		state.Rate = max(state.Rate, float64(p.Flood.MinRate)/p.Period.Hours())
	}
	b.known.Store(&state)
	if isShared {
		value, _ := json.Marshal(state)                      // these types always marshal
		_ = b.store.Put(ctx, b.key, value, baselineLifetime) // another replica or the next day writes it too
	}
	return true
}

// load returns nil if there is nothing to go by.
func (b *baseline) load(ctx context.Context) (*learned, error) {
	ctx, cancel := context.WithTimeout(ctx, readTimeout)
	defer cancel()
	value, err := b.store.Get(ctx, b.key)
	if errors.Is(err, store.ErrNotFound) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	var stored learned
	if err := json.Unmarshal(value, &stored); err != nil {
		b.onError(ctx, fmt.Errorf("the learned rate is damaged, and is learned anew: %w", err))
		return nil, nil
	}
	return &stored, nil
}

func (b *baseline) peakOf(ctx context.Context, date int64) (peak int64, fromStore bool) {
	q := b.ledger.newQuery()
	for hour := range int64(24) {
		q.add(q.policy.hourly(24*date+hour), 0)
	}
	fromStore = q.run(ctx, q.reads)
	for _, total := range q.totals {
		peak = max(peak, total.Sum)
	}
	return peak, fromStore
}
