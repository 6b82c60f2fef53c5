// Package remote holds what the stores that talk to a server have in common.
package remote

import (
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/captcha/captcha/internal/option"
	"github.com/captcha/captcha/store"
)

// CheckUnpaidCapacity checks the option of that name, and returns it with 0 for no bound.
func CheckUnpaidCapacity(check *option.Checker, capacity int) int {
	check.Amount("UnpaidCapacity", &capacity, 100_000, math.MaxInt32)
	return max(capacity, 0)
}

// Caller runs the calls of one store.
type Caller struct {
	name    string
	timeout time.Duration
	advice  *[]Advice // a pointer keeps the stores comparable, as released
}

// NewCaller checks the option Timeout. Errors will start with the store's name,
// and end with the first advice that fits.
func NewCaller(check *option.Checker, name string, timeout time.Duration, advice ...Advice) Caller {
	check.Duration("Timeout", &timeout, 5*time.Second, time.Millisecond, time.Hour)
	return Caller{name, timeout, &advice}
}

// Do returns the result of call, or an error as soon as ctx is done or the
// timeout has passed. Clients do not all manage that alone: go-redis ignores
// cancellation while it reads, and by default deadlines too. A call that is left
// behind ends with its client's own timeout, so it must own the memory it uses.
func (c Caller) Do(ctx context.Context, what string, call func(context.Context) ([]byte, error)) ([]byte, error) {
	return Call(ctx, c, what, call)
}

// Call is [Caller.Do] for a result of any type.
func Call[T any](ctx context.Context, c Caller, what string, call func(context.Context) (T, error)) (none T, _ error) {
	type result struct {
		value T
		err   error
	}
	ctx, cancel := context.WithTimeout(ctx, c.timeout)
	defer cancel()
	r := result{err: ctx.Err()}
	if r.err == nil {
		done := make(chan result, 1)
		go func() {
			// No caller could recover a panic on this goroutine.
			defer func() {
				if cause := recover(); cause != nil {
					done <- result{err: fmt.Errorf("the client panicked: %v", cause)}
				}
			}()
			value, err := call(ctx)
			done <- result{value, err}
		}()
		select {
		case r = <-done:
		case <-ctx.Done():
			r.err = ctx.Err()
		}
	}
	switch {
	case r.err == nil:
		return r.value, nil
	case errors.Is(r.err, store.ErrNotFound):
		return none, store.ErrNotFound
	}
	return none, fmt.Errorf("%s: %s: %w", c.name, what, c.advise(r.err))
}

// Detach returns a context that only the timeout ends, for work that must finish
// even though the caller of [Caller.Do] has left.
func (c Caller) Detach(ctx context.Context) (context.Context, context.CancelFunc) {
	return context.WithTimeout(context.WithoutCancel(ctx), c.timeout)
}

// Milliseconds rounds a ttl up, and refuses one that is not positive.
func (c Caller) Milliseconds(ttl time.Duration) (int64, error) {
	if ttl <= 0 {
		return 0, fmt.Errorf("%s: ttl %v is not positive", c.name, ttl)
	}
	return RoundUp(ttl), nil
}

// RoundUp returns a positive ttl in whole milliseconds.
func RoundUp(ttl time.Duration) int64 { return (ttl - 1).Milliseconds() + 1 }

// Within returns a caller whose timeout is ctx's deadline, if ctx has one.
func (c Caller) Within(ctx context.Context) Caller {
	if deadline, ok := ctx.Deadline(); ok {
		c.timeout = time.Until(deadline)
	}
	return c
}
