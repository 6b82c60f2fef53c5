// Package window counts in windows of time, on a [store.Counter]. The price, the
// shared rate limits and the login guard all count with it.
package window

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/captcha/captcha/store"
)

// Window cuts the clock into buckets, each with a count of its own, and says which
// of them make up a total. So a change that is taken back late comes off its own
// bucket, and makes no room in a newer one.
type Window struct {
	// Bucket is the length of one, in whole milliseconds.
	Bucket time.Duration
	// Lifetime is how long a bucket counts in full, from its first change. Zero makes
	// a sliding window: the current bucket, and as much of the one before it as lies
	// within one Bucket of now.
	Lifetime time.Duration
	// Ahead adds the next bucket, where another replica's clock may be already.
	Ahead bool
}

// Sliding returns the sliding window of a period.
func Sliding(period time.Duration) Window { return Window{Bucket: period} }

// locate returns the number since 1970 of now's bucket, and the milliseconds left of it.
func (w Window) locate(now time.Time) (bucket, left int64) {
	length := w.Bucket.Milliseconds()
	return now.UnixMilli() / length, length - now.UnixMilli()%length
}

// reach returns how many buckets before and after the current one are read.
func (w Window) reach() (before, after int64) {
	if w.Ahead {
		after = 1
	}
	return max(1, int64((w.Lifetime+w.Bucket-1)/w.Bucket)), after
}

// Count is one thing that is counted, and a change to it.
type Count struct {
	Window Window
	// Key names the count of one bucket in the store.
	Key func(bucket int64) string
	// By is added to the current bucket. Zero only reads.
	By int32
	// Unpaid says that anybody can cause the change for free: see [store.Change].
	Unpaid bool
}

// Total is a count over its window.
type Total struct {
	Sum int64
	// Current is the part of it in the current bucket.
	Current  int64
	previous int64
}

// Max returns a total that is at least as high as both, now and as they fade.
func (t Total) Max(other Total) Total {
	return Total{max(t.Sum, other.Sum), max(t.Current, other.Current), max(t.previous, other.previous)}
}

// Wait returns how long it takes a sliding window with no further changes to have
// room for one more under limit.
func (w Window) Wait(now time.Time, total Total, limit int64) time.Duration {
	_, left := w.locate(now)
	length := w.Bucket.Milliseconds()
	switch {
	case total.Sum < limit:
		return 0
	case limit < 1:
		return w.Bucket
	case total.Current < limit:
		return time.Duration(left-(limit-1-total.Current)*length/total.previous) * time.Millisecond
	}
	return time.Duration(left+length-(limit-1)*length/total.Current) * time.Millisecond
}

// Add changes the counts at the time now, and returns their totals in the same order.
func Add(ctx context.Context, counter store.Counter, now time.Time, counts ...Count) ([]Total, error) {
	return NewBatch(now, counts...).Apply(ctx, counter)
}

// The most changes that one call of Add takes.
const counterChanges, markerChanges = 16, 64

// Batch is some counts as a store sees them. It can be applied to several stores.
type Batch struct {
	now     time.Time
	counts  []Count
	changes []store.Change // for each count its current bucket, the earlier ones, then any later one
}

// NewBatch works out the keys of the counts, which must differ, at the time now.
func NewBatch(now time.Time, counts ...Count) Batch {
	b := Batch{now: now, counts: counts, changes: make([]store.Change, 0, 2*len(counts))}
	for _, count := range counts {
		bucket, left := count.Window.locate(now)
		ttl := count.Window.Lifetime
		if ttl == 0 {
			ttl = time.Duration(left)*time.Millisecond + count.Window.Bucket
		}
		b.changes = append(b.changes, store.Change{Key: count.Key(bucket), By: count.By, TTL: ttl, Unpaid: count.Unpaid})
		before, after := count.Window.reach()
		for i := range before {
			b.changes = append(b.changes, store.Change{Key: count.Key(bucket - 1 - i)})
		}
		if after > 0 {
			b.changes = append(b.changes, store.Change{Key: count.Key(bucket + 1)})
		}
	}
	return b
}

// Apply makes the changes and returns the totals, in as few calls as the counter allows.
func (b Batch) Apply(ctx context.Context, counter store.Counter) ([]Total, error) {
	perCall := counterChanges
	if _, ok := counter.(store.Marker); ok {
		perCall = markerChanges
	}
	values := make([]int64, 0, len(b.changes))
	for changes := range slices.Chunk(b.changes, perCall) {
		some, err := counter.Add(ctx, changes...)
		if err != nil {
			return nil, err
		}
		if len(some) != len(changes) {
			return nil, fmt.Errorf("it returned %d counts for %d changes", len(some), len(changes))
		}
		values = append(values, some...)
	}
	totals := make([]Total, len(b.counts))
	for i, count := range b.counts {
		before, after := count.Window.reach()
		totals[i], values = count.Window.total(b.now, values[:1+before+after]), values[1+before+after:]
	}
	return totals, nil
}

func (w Window) total(now time.Time, buckets []int64) Total {
	total := Total{Current: buckets[0], previous: buckets[1]}
	for _, value := range buckets {
		total.Sum += value
	}
	if w.Lifetime == 0 {
		_, left := w.locate(now)
		length := w.Bucket.Milliseconds()
		total.Sum += (total.previous*left+length-1)/length - total.previous
	}
	return total
}
