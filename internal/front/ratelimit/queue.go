package ratelimit

import (
	"context"
	"time"
)

// Queue sheds load: it lets a few callers in at a time, in the order of their coming,
// and turns away those who have waited too long. A nil Queue lets everyone in.
type Queue struct {
	places chan struct{}
	wait   time.Duration
}

// NewQueue returns a queue with so many places, or nil for 0.
func NewQueue(places int, wait time.Duration) *Queue {
	if places == 0 {
		return nil
	}
	return &Queue{places: make(chan struct{}, places), wait: wait}
}

// Enter reports whether the caller got a place, which it must then [Queue.Leave].
func (q *Queue) Enter(ctx context.Context) bool {
	if q == nil {
		return true
	}
	select {
	case q.places <- struct{}{}:
		return true
	default:
	}
	ctx, cancel := context.WithTimeout(ctx, q.wait)
	defer cancel()
	select {
	case q.places <- struct{}{}:
		return true
	case <-ctx.Done():
		return false
	}
}

// Leave gives a place back.
func (q *Queue) Leave() {
	if q != nil {
		<-q.places
	}
}
