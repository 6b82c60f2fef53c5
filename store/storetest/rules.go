package storetest

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/captcha/captcha/store"
)

// The arguments of each cmp.Or below run in order, and the first error counts.

func (c checker) absentIsNotFound(ctx context.Context) error {
	return cmp.Or(c.get().misses(ctx, newKey()), c.take().misses(ctx, newKey()))
}

func (c checker) getKeeps(ctx context.Context) error {
	key := newKey()
	return cmp.Or(c.put(ctx, key, "kept", long), c.get().finds(ctx, key, "kept"), c.get().finds(ctx, key, "kept"))
}

func (c checker) takeDeletes(ctx context.Context) error {
	key := newKey()
	for range 2 { // a manager may put a taken entry back
		err := cmp.Or(c.put(ctx, key, "once", long), c.take().finds(ctx, key, "once"), c.get().misses(ctx, key), c.take().misses(ctx, key))
		if err != nil {
			return err
		}
	}
	return nil
}

func (c checker) putReplaces(ctx context.Context) error {
	key := newKey()
	return cmp.Or(c.put(ctx, key, "the earlier", long), c.put(ctx, key, "later", long), c.take().finds(ctx, key, "later"), c.get().misses(ctx, key))
}

func (c checker) valuesAreOpaque(ctx context.Context) error {
	everyByte := make([]byte, 4096)
	for i := range everyByte {
		everyByte[i] = byte(i)
	}
	for _, value := range []string{"", "\x00", "padded \x00 ", "007", `'; -- \`, string(everyByte)} {
		key := newKey()
		if err := cmp.Or(c.put(ctx, key, value, long), c.get().finds(ctx, key, value), c.take().finds(ctx, key, value)); err != nil {
			return err
		}
	}
	key := newKey()
	return cmp.Or(c.store.Put(ctx, key, nil, long), c.take().finds(ctx, key, ""))
}

// confusableEndings are what collations, C strings, patterns, quoting and short columns confuse.
func confusableEndings(stem string) []string {
	filler := strings.Repeat("x", 254-len(stem))
	return []string{
		"", "a", "A", "a ", "a\x00", "a\x00b", "\u00e1", "a\u0301", "\xfe", "\xff", "%", "_", "*", "{a}", "'", `\`, "\r\n",
		filler + "1", filler + "2",
	}
}

func (c checker) keysAreExact(ctx context.Context) error {
	stem := newKey()
	for _, step := range []func(ending string) error{
		func(ending string) error { return c.put(ctx, stem+ending, ending, long) },
		func(ending string) error { return c.get().finds(ctx, stem+ending, ending) },
		func(ending string) error { return c.take().finds(ctx, stem+ending, ending) },
	} {
		for _, ending := range confusableEndings(stem) {
			if err := step(ending); err != nil {
				return fmt.Errorf("with a key of %d bytes that ends in %.8q: %w", len(stem+ending), ending, err)
			}
		}
	}
	return nil
}

func (c checker) nothingIsShared(ctx context.Context) error {
	const value = "original"
	key, other, given := newKey(), newKey(), []byte(value)
	if err := c.store.Put(ctx, key, given, long); err != nil {
		return err
	}
	clear(given)
	if err := c.get().finds(ctx, key, value); err != nil {
		return fmt.Errorf("after a change to the slice given to Put: %w", err)
	}
	got, err := c.store.Get(ctx, key)
	clear(got)
	if err := cmp.Or(err, c.get().finds(ctx, key, value)); err != nil {
		return fmt.Errorf("after a change to the slice that Get returned: %w", err)
	}
	for _, r := range []reader{c.get(), c.take()} {
		held, err := r.read(ctx, key)
		if err := cmp.Or(err, c.put(ctx, other, "another", long), r.finds(ctx, other, "another")); err != nil {
			return err
		}
		if string(held) != value {
			return fmt.Errorf("a later call changed the slice that %s returned", r.name)
		}
	}
	return nil
}

func (c checker) ttlMustBePositive(ctx context.Context) error {
	for _, ttl := range []time.Duration{0, -1, -time.Hour} {
		key := newKey()
		if c.store.Put(ctx, key, []byte("never"), ttl) == nil {
			return fmt.Errorf("a Put for %v succeeded", ttl)
		}
		if err := c.get().misses(ctx, key); err != nil {
			return err
		}
	}
	return nil
}

func (c checker) contextIsHonoured(ctx context.Context) error {
	cancelled, cancel := context.WithCancel(ctx)
	cancel()
	late, cancel := context.WithTimeout(ctx, -time.Second)
	defer cancel()
	key := newKey()
	if err := c.put(ctx, key, "live", long); err != nil {
		return err
	}
	for _, done := range []context.Context{cancelled, late} {
		if c.store.Put(done, newKey(), []byte("late"), long) == nil {
			return fmt.Errorf("a Put succeeded after %q", done.Err())
		}
		for _, r := range []reader{c.get(), c.take()} {
			if _, err := r.read(done, key); err == nil || errors.Is(err, store.ErrNotFound) {
				return fmt.Errorf("after %q, %s returned the error %v", done.Err(), r.name, err)
			}
		}
	}
	return nil
}

func (c checker) errorsKeepSecrets(ctx context.Context) error {
	done, cancel := context.WithCancel(ctx)
	cancel()
	secret := newKey()
	errs := []error{c.store.Put(ctx, secret, []byte(secret), 0), c.store.Put(done, secret, []byte(secret), long)}
	for _, r := range []reader{c.get(), c.take()} {
		_, absent := r.read(ctx, secret)
		_, cancelled := r.read(done, secret)
		errs = append(errs, absent, cancelled)
	}
	return keepSecret(errs, secret)
}

func keepSecret(errs []error, secret string) error {
	for _, err := range errs {
		if err != nil && strings.Contains(err.Error(), secret) {
			return fmt.Errorf("it said %q", err)
		}
	}
	return nil
}

func (c checker) entriesExpire(ctx context.Context) error {
	short := 3 * c.Precision
	forGet, forTake, instant, shortened, extended := newKey(), newKey(), newKey(), newKey(), newKey()
	start := time.Now()
	if err := cmp.Or(
		c.put(ctx, forGet, "short", short), c.put(ctx, forTake, "short", short),
		c.put(ctx, instant, "instant", time.Nanosecond), // rounded to 0, it often means "for ever"
		c.put(ctx, shortened, "long", long), c.put(ctx, shortened, "short", short),
		c.put(ctx, extended, "short", short), c.put(ctx, extended, "long", long),
	); err != nil {
		return err
	}
	c.wait(ctx, c.Precision)
	// On a slow machine the entry may be gone by right.
	if err := c.get().finds(ctx, forGet, "short"); err != nil && (c.Advance != nil || time.Since(start) < short-c.Precision) {
		return fmt.Errorf("%v into a ttl of %v: %w", c.Precision, short, err)
	}
	c.wait(ctx, short)
	if err := cmp.Or(c.get().misses(ctx, forGet), c.take().misses(ctx, forTake), c.get().misses(ctx, instant)); err != nil {
		return fmt.Errorf("%v after the ttl ran out: %w", c.Precision, err)
	}
	if err := cmp.Or(c.get().misses(ctx, shortened), c.take().finds(ctx, extended, "long")); err != nil {
		return fmt.Errorf("after a second Put with another ttl: %w", err)
	}
	if err := cmp.Or(c.put(ctx, forGet, "again", long), c.take().finds(ctx, forGet, "again")); err != nil {
		return fmt.Errorf("after a Put on an expired key: %w", err)
	}
	return nil
}

func (c checker) wait(ctx context.Context, d time.Duration) {
	if c.Advance != nil {
		c.Advance(d)
		return
	}
	select {
	case <-time.After(d):
	case <-ctx.Done():
	}
}
