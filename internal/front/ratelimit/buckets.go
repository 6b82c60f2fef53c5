package ratelimit

import (
	"net/netip"
	"time"

	"golang.org/x/time/rate"
)

// generationSize bounds a table to twice as many buckets, at about 130 bytes each.
const generationSize = 1 << 15

// buckets is a table of token buckets, in two generations. One that sat out a
// generation is dropped: after a minute it is full anyway, and in a flood of
// addresses the clients that keep asking are the ones kept.
type buckets struct {
	perMinute  int
	young, old map[[16]byte]*rate.Limiter
	born       time.Time // of the young generation
	// floodedUntil is a minute after a generation last filled up.
	floodedUntil time.Time
}

func (b *buckets) of(who netip.Prefix, now time.Time) *rate.Limiter {
	if len(b.young) >= generationSize {
		b.floodedUntil = now.Add(time.Minute)
	}
	if b.young == nil || len(b.young) >= generationSize || now.Sub(b.born) >= time.Minute {
		b.young, b.old, b.born = map[[16]byte]*rate.Limiter{}, b.young, now
	}
	key := who.Addr().As16()
	bucket := b.young[key]
	if bucket == nil {
		if bucket = b.old[key]; bucket == nil {
			bucket = rate.NewLimiter(rate.Limit(b.perMinute)/60, b.perMinute)
		}
		b.young[key] = bucket
	}
	return bucket
}
