package storetest

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/captcha/captcha/store"
)

// The most changes that one Add must take.
const counterChanges, markerChanges = 16, 64

type countChecker struct {
	checker
	counter store.Counter
}

func (c countChecker) rules() []rule {
	return []rule{
		{"Add returns the new count", c.addSums},
		{"Add takes 16 changes and answers in their order", c.takesChanges(counterChanges)},
		{"a count never falls below 0", c.countsStopAtZero},
		{"the keys of counts are compared byte for byte, up to 255", c.countKeysAreExact},
		{"counts live apart from entries", c.countsAreApart},
		{"Add shares no slice with callers", c.addSharesNothing},
		{"an Add of no changes returns nothing", c.noChangesAreFine},
		{"an Add with bad arguments fails and changes nothing", c.badChangesAreRefused},
		{"Add fails once its context is done", c.addHonoursTheContext},
		{"the errors of Add quote no key", c.addKeepsSecrets},
		{"a count lives for the TTL of the change that creates it", c.countsExpire},
		{"concurrent changes each take effect once", c.addIsAtomic},
	}
}

func change(key string, by int32) store.Change { return store.Change{Key: key, By: by, TTL: long} }

// gives makes changes in one call, and compares the values.
func (c countChecker) gives(ctx context.Context, changes []store.Change, want ...int64) error {
	got, err := c.counter.Add(ctx, slices.Clone(changes)...)
	if err == nil && slices.Equal(got, want) {
		return nil
	}
	by := make([]int32, len(changes))
	for i := range changes {
		by[i] = changes[i].By
	}
	if err != nil {
		return fmt.Errorf("an Add of %v failed: %w", by, err)
	}
	return fmt.Errorf("an Add of %v returned %v, want %v", by, got, want)
}

// adds changes one count, with a TTL only where one is needed.
func (c countChecker) adds(ctx context.Context, key string, by int32, want int64) error {
	if by <= 0 {
		return c.gives(ctx, []store.Change{{Key: key, By: by}}, want)
	}
	return c.gives(ctx, []store.Change{change(key, by)}, want)
}

func (c countChecker) addSums(ctx context.Context) error {
	const most = math.MaxInt32
	key := newKey()
	return cmp.Or(
		c.adds(ctx, key, 0, 0), c.adds(ctx, key, 2, 2), c.adds(ctx, key, 0, 2), c.adds(ctx, key, 5, 7), c.adds(ctx, key, -3, 4),
		c.adds(ctx, key, most, 4+most), c.adds(ctx, key, most, 4+2*most), c.adds(ctx, key, math.MinInt32, 3+most), c.adds(ctx, key, 0, 3+most),
	)
}

func (c countChecker) takesChanges(n int) func(context.Context) error {
	return func(ctx context.Context) error { return c.valuesKeepTheirOrder(ctx, n) }
}

func (c countChecker) valuesKeepTheirOrder(ctx context.Context, n int) error {
	changes, want := make([]store.Change, n), make([]int64, n)
	for i := range changes {
		changes[i].Key = newKey()
	}
	for _, by := range []func(i int) int{
		func(i int) int { return i % 4 * (i + 10) }, // some stay absent
		func(i int) int { return i%3 - 1 },
		func(int) int { return 0 },
		func(i int) int { return i + 1 },
	} {
		for i := range changes {
			changes[i] = change(changes[i].Key, int32(by(i)))
			want[i] = max(want[i]+int64(by(i)), 0)
		}
		if err := c.gives(ctx, changes, want...); err != nil {
			return err
		}
	}
	return nil
}

func (c countChecker) countsStopAtZero(ctx context.Context) error {
	key := newKey()
	return cmp.Or(
		c.adds(ctx, key, -5, 0), c.adds(ctx, key, 0, 0), c.adds(ctx, key, 2, 2),
		c.adds(ctx, key, math.MinInt32, 0), c.adds(ctx, key, 1, 1),
		c.adds(ctx, key, -1, 0), c.adds(ctx, key, -1, 0), c.adds(ctx, key, 0, 0), c.adds(ctx, key, 1, 1),
	)
}

func (c countChecker) countKeysAreExact(ctx context.Context) error {
	stem := newKey()
	for _, by := range []int32{1, 0} {
		for _, ending := range confusableEndings(stem) {
			if err := c.adds(ctx, stem+ending, by, 1); err != nil {
				return fmt.Errorf("with a key of %d bytes that ends in %.8q: %w", len(stem+ending), ending, err)
			}
		}
	}
	return nil
}

func (c countChecker) countsAreApart(ctx context.Context) error {
	key := newKey()
	return cmp.Or(
		c.put(ctx, key, "7", long), c.adds(ctx, key, 1, 1), c.take().finds(ctx, key, "7"),
		c.adds(ctx, key, 1, 2), c.get().misses(ctx, key), c.put(ctx, key, "7", long), c.adds(ctx, key, 0, 2),
	)
}

func (c countChecker) addSharesNothing(ctx context.Context) error {
	stem := newKey()
	changes := []store.Change{change(stem+"b", 1), change(stem+"c", 0), change(stem+"a", 3)}
	given := slices.Clone(changes)
	held, err := c.counter.Add(ctx, given...)
	if err != nil {
		return err
	}
	if !slices.Equal(given, changes) {
		return fmt.Errorf("it altered the %d changes that it was given", len(given))
	}
	before := slices.Clone(held)
	if err := c.gives(ctx, changes, 2, 0, 6); err != nil {
		return err
	}
	if !slices.Equal(held, before) {
		return fmt.Errorf("a later call turned the values %v into %v", before, held)
	}
	return nil
}

func (c countChecker) noChangesAreFine(ctx context.Context) error { return c.gives(ctx, nil) }

type badCall struct {
	fault   string
	changes []store.Change
}

// badCalls each start with a sound change to key, and have no key that does not start with it.
func (c countChecker) badCalls(key string) []badCall {
	sound := change(key, 1)
	calls := []badCall{
		{"the same key twice", []store.Change{sound, change(key+"b", 1), change(key, 0)}},
		{"an empty key", []store.Change{sound, change("", 1)}},
		{"a key of 256 bytes", []store.Change{sound, change(key+strings.Repeat("x", 256-len(key)), 1)}},
		{"no TTL", []store.Change{sound, {Key: key + "b", By: 1}}},
		{"a negative TTL", []store.Change{sound, {Key: key + "b", By: 1, TTL: -time.Hour}}},
	}
	// A plain Counter may take more than it must, as one that wraps a Marker does.
	if _, ok := c.counter.(store.Marker); ok {
		tooMany := []store.Change{sound}
		for i := range markerChanges {
			tooMany = append(tooMany, change(fmt.Sprint(key, i), 1))
		}
		calls = append(calls, badCall{"65 changes", tooMany})
	}
	return calls
}

func (c countChecker) badChangesAreRefused(ctx context.Context) error {
	key := newKey()
	for _, call := range c.badCalls(key) {
		if _, err := c.counter.Add(ctx, call.changes...); err == nil {
			return fmt.Errorf("an Add with %s succeeded", call.fault)
		}
		if err := c.adds(ctx, key, 0, 0); err != nil {
			return fmt.Errorf("after an Add with %s: %w", call.fault, err)
		}
	}
	return nil
}

func (c countChecker) addHonoursTheContext(ctx context.Context) error {
	cancelled, cancel := context.WithCancel(ctx)
	cancel()
	late, cancel := context.WithTimeout(ctx, -time.Second)
	defer cancel()
	for _, done := range []context.Context{cancelled, late} {
		for _, by := range []int32{1, 0} {
			if _, err := c.counter.Add(done, change(newKey(), by)); err == nil {
				return fmt.Errorf("an Add of %d succeeded after %q", by, done.Err())
			}
		}
	}
	return nil
}

func (c countChecker) addKeepsSecrets(ctx context.Context) error {
	done, cancel := context.WithCancel(ctx)
	cancel()
	secret := newKey()
	_, err := c.counter.Add(done, change(secret, 1))
	errs := []error{err}
	for _, call := range c.badCalls(secret) {
		_, err := c.counter.Add(ctx, call.changes...)
		errs = append(errs, err)
	}
	return keepSecret(errs, secret)
}

func (c countChecker) countsExpire(ctx context.Context) error {
	short := 3 * c.Precision
	forRead, forAdd, forSubtract, instant := newKey(), newKey(), newKey(), newKey()
	extended, shortened, emptied, read, lowered := newKey(), newKey(), newKey(), newKey(), newKey()
	brief := func(key string, by int32) store.Change { return store.Change{Key: key, By: by, TTL: short} }
	start := time.Now()
	if err := cmp.Or(
		c.gives(ctx, []store.Change{
			brief(forRead, 5), brief(forAdd, 5), brief(forSubtract, 5), brief(extended, 5),
			{Key: instant, By: 5, TTL: time.Nanosecond}, // rounded to 0, it often means "for ever"
			change(shortened, 5), change(emptied, 5), brief(read, 0), brief(lowered, -1),
		}, 5, 5, 5, 5, 5, 5, 5, 0, 0),
		c.gives(ctx, []store.Change{brief(shortened, 1), brief(emptied, -5), change(read, 1), change(lowered, 1)}, 6, 0, 1, 1),
		c.gives(ctx, []store.Change{brief(emptied, 1)}, 1),
	); err != nil {
		return err
	}
	c.wait(ctx, c.Precision)
	// On a slow machine the counts may be gone by right.
	err := c.gives(ctx, []store.Change{change(forRead, 0), change(extended, 1)}, 5, 6)
	inTime := c.Advance != nil || time.Since(start) < short-c.Precision
	if err != nil && inTime {
		return fmt.Errorf("%v into a TTL of %v: %w", c.Precision, short, err)
	}
	c.wait(ctx, short)
	if err := cmp.Or(
		c.adds(ctx, forRead, 0, 0),
		c.gives(ctx, []store.Change{change(forRead, 0), change(instant, 0), change(forSubtract, -1), change(forAdd, 1)}, 0, 0, 0, 1),
		c.gives(ctx, []store.Change{change(forSubtract, 1), change(forAdd, 1)}, 1, 2),
	); err != nil {
		return fmt.Errorf("%v after the TTL ran out: %w", c.Precision, err)
	}
	if err := c.adds(ctx, extended, 0, 0); err != nil && inTime {
		return fmt.Errorf("after a second change with a longer TTL: %w", err)
	}
	if err := cmp.Or(c.adds(ctx, shortened, 0, 6), c.adds(ctx, emptied, 0, 1)); err != nil {
		return fmt.Errorf("after later changes with a shorter TTL: %w", err)
	}
	if err := cmp.Or(c.adds(ctx, read, 0, 1), c.adds(ctx, lowered, 0, 1)); err != nil {
		return fmt.Errorf("after a change that must not create the count, and one that does: %w", err)
	}
	return nil
}

func (c countChecker) addIsAtomic(ctx context.Context) error {
	return repeatRace(func(calls int) error { return c.raceToCount(ctx, calls) })
}

// raceToCount has all racers add 1 to the same new counts, each naming them in another order.
func (c countChecker) raceToCount(ctx context.Context, calls int) error {
	keys := []string{newKey(), newKey(), newKey()}
	var seen [racers][3][]int64
	err := together(racers, func(racer int) error {
		changes := make([]store.Change, len(keys))
		for range calls {
			for i := range changes {
				changes[i] = change(keys[(racer+i)%len(keys)], 1)
			}
			values, err := c.counter.Add(ctx, changes...)
			if err != nil {
				return fmt.Errorf("an Add beside others on the same keys failed: %w", err)
			}
			for i, value := range values {
				k := (racer + i) % len(keys)
				seen[racer][k] = append(seen[racer][k], value)
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	for k, key := range keys {
		var values []int64
		for racer := range racers {
			values = append(values, seen[racer][k]...)
		}
		slices.Sort(values)
		for i, value := range values {
			if value != int64(i+1) {
				return fmt.Errorf("of %d calls that added 1, one got %d where %d was due", len(values), value, i+1)
			}
		}
		if err := c.adds(ctx, key, 0, int64(racers*calls)); err != nil {
			return err
		}
	}
	return nil
}
