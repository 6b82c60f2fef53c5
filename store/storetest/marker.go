package storetest

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"sync/atomic"
	"time"

	"github.com/captcha/captcha/store"
)

const (
	maxName = 64
	// roomy is a capacity that no check reaches, and tight one that a check overruns.
	roomy, tight = 1_000_000, 32
)

type markChecker struct {
	checker
	marker store.Marker
}

func (c markChecker) rules() []rule {
	rules := []rule{
		{"a member is marked once in each set", c.marksOnce},
		{"Mark never creates a set", c.markCreatesNoSet},
		{"CreateSet leaves a set that exists as it is", c.createKeeps},
		{"the names of sets and members are compared byte for byte, up to 64", c.namesAreExact},
		{"sets live apart from entries and counts", c.setsAreApart},
		{"CreateSet and Mark refuse bad arguments and a context that is done", c.badCallsAreRefused},
		{"the errors of CreateSet and Mark quote no name", c.marksKeepSecrets},
		{"sets and marks live for their ttl, and then take no room", c.marksExpire},
		{"a set that is too full is dropped whole", c.fullSetsAreDropped},
		{"of concurrent Marks, exactly one wins", c.markIsAtomic},
	}
	for i, r := range rules {
		rules[i].check = func(ctx context.Context) error {
			if errors.Is(c.marker.CreateSet(ctx, newKey(), long), errors.ErrUnsupported) {
				return nil
			}
			return r.check(ctx)
		}
	}
	return append(rules, rule{"a Marker's Add takes 64 changes", countChecker{c.checker, c.marker}.takesChanges(markerChanges)})
}

func (c markChecker) create(ctx context.Context, set string, ttl time.Duration) error {
	if err := c.marker.CreateSet(ctx, set, ttl); err != nil {
		return fmt.Errorf("a CreateSet for %v failed: %w", ttl, err)
	}
	return nil
}

func (c markChecker) marks(ctx context.Context, set, member string, want error) error {
	return markGave(c.marker.Mark(ctx, set, member, long, roomy), want)
}

func markGave(got, want error) error {
	if !errors.Is(got, want) {
		return fmt.Errorf("a Mark returned the error %v, want %v", got, want)
	}
	return nil
}

func (c markChecker) marksOnce(ctx context.Context) error {
	set, other := newKey(), newKey()
	return cmp.Or(
		c.create(ctx, set, long), c.create(ctx, other, long),
		c.marks(ctx, set, "a", nil), c.marks(ctx, set, "a", store.ErrMarked), c.marks(ctx, set, "b", nil),
		c.marks(ctx, other, "a", nil), c.marks(ctx, set, "a", store.ErrMarked),
	)
}

func (c markChecker) markCreatesNoSet(ctx context.Context) error {
	set := newKey()
	return cmp.Or(c.marks(ctx, set, "a", store.ErrNotFound), c.marks(ctx, set, "a", store.ErrNotFound), c.create(ctx, set, long), c.marks(ctx, set, "a", nil))
}

func (c markChecker) createKeeps(ctx context.Context) error {
	set := newKey()
	return cmp.Or(c.create(ctx, set, long), c.marks(ctx, set, "a", nil), c.create(ctx, set, long), c.marks(ctx, set, "a", store.ErrMarked))
}

func (c markChecker) namesAreExact(ctx context.Context) error {
	stem := newKey()
	filler := strings.Repeat("x", maxName-1-len(stem))
	endings := []string{"", "a", "A", "a ", "a\x00", "\xfe", "\xff", "%", "_", "{a}", ":", filler + "1", filler + "2"}
	for _, want := range []error{nil, store.ErrMarked} {
		for _, ending := range endings {
			name := stem + ending
			if err := cmp.Or(c.create(ctx, name, long), c.marks(ctx, name, "a", want), c.marks(ctx, stem, name, want)); err != nil {
				return fmt.Errorf("with a name of %d bytes that ends in %.8q: %w", len(name), ending, err)
			}
		}
	}
	// Joined, these are the names of a mark above.
	return c.marks(ctx, stem, "aa", nil)
}

func (c markChecker) setsAreApart(ctx context.Context) error {
	key, counts := newKey(), countChecker{c.checker, c.marker}
	return cmp.Or(
		c.put(ctx, key, "7", long), counts.adds(ctx, key, 1, 1), c.marks(ctx, key, key, store.ErrNotFound),
		c.create(ctx, key, long), c.marks(ctx, key, key, nil),
		c.take().finds(ctx, key, "7"), counts.adds(ctx, key, 1, 2), c.marks(ctx, key, key, store.ErrMarked),
	)
}

// refusals makes calls that must fail, with names that start with set, and returns their errors by fault.
func (c markChecker) refusals(ctx context.Context, set string) map[string]error {
	done, cancel := context.WithCancel(ctx)
	cancel()
	tooLong := set + strings.Repeat("x", maxName+1-len(set))
	return map[string]error{
		"a CreateSet with no ttl":                 c.marker.CreateSet(ctx, set+"b", 0),
		"a CreateSet with no name":                c.marker.CreateSet(ctx, "", long),
		"a CreateSet with a name of 65 bytes":     c.marker.CreateSet(ctx, tooLong, long),
		"a CreateSet with a context that is done": c.marker.CreateSet(done, set+"b", long),
		"a Mark with no ttl":                      c.marker.Mark(ctx, set, set, 0, roomy),
		"a Mark with no capacity":                 c.marker.Mark(ctx, set, set, long, 0),
		"a Mark with no member":                   c.marker.Mark(ctx, set, "", long, roomy),
		"a Mark with a member of 65 bytes":        c.marker.Mark(ctx, set, tooLong, long, roomy),
		"a Mark with a context that is done":      c.marker.Mark(done, set, set+"b", long, roomy),
	}
}

func (c markChecker) badCallsAreRefused(ctx context.Context) error {
	set := newKey()
	if err := c.create(ctx, set, long); err != nil {
		return err
	}
	for call, err := range c.refusals(ctx, set) {
		if err == nil || errors.Is(err, store.ErrMarked) || errors.Is(err, store.ErrNotFound) {
			return fmt.Errorf("%s returned the error %v", call, err)
		}
	}
	return c.marks(ctx, set, set, nil)
}

func (c markChecker) marksKeepSecrets(ctx context.Context) error {
	secret := newKey()
	mark := func() error { return c.marker.Mark(ctx, secret, secret, long, roomy) }
	errs := []error{mark(), c.marker.CreateSet(ctx, secret, long), mark(), mark()}
	for _, err := range c.refusals(ctx, secret) {
		errs = append(errs, err)
	}
	return keepSecret(errs, secret)
}

func (c markChecker) marksExpire(ctx context.Context) error {
	short := 3 * c.Precision
	lasting, brief, small := newKey(), newKey(), newKey()
	fill := func(stem string, ttl time.Duration) error {
		for i := range tight - 1 {
			if err := c.marker.Mark(ctx, small, stem+strconv.Itoa(i), ttl, tight); err != nil {
				return fmt.Errorf("with at most %d live marks and a capacity of %d: %w", i+1, tight, err)
			}
		}
		return nil
	}
	if err := cmp.Or(
		c.create(ctx, lasting, long), c.create(ctx, lasting, short),
		c.create(ctx, small, long), c.marks(ctx, small, "lasting", nil), fill("early", short),
	); err != nil {
		return err
	}
	start := time.Now()
	err := cmp.Or(
		c.create(ctx, brief, short), c.marks(ctx, brief, "a", nil), c.create(ctx, brief, long),
		markGave(c.marker.Mark(ctx, lasting, "brief", short, roomy), nil),
		markGave(c.marker.Mark(ctx, lasting, "instant", time.Nanosecond, roomy), nil), // rounded to 0, it often means "for ever"
	)
	c.wait(ctx, c.Precision)
	err = cmp.Or(err, c.marks(ctx, brief, "a", store.ErrMarked), c.marks(ctx, lasting, "brief", store.ErrMarked))
	// On a slow machine they may be gone by right, and so have been made again for longer.
	inTime := c.Advance != nil || time.Since(start) < short-c.Precision
	if err != nil && inTime {
		return fmt.Errorf("%v into a ttl of %v: %w", c.Precision, short, err)
	}
	c.wait(ctx, short)
	if inTime {
		if err := cmp.Or(
			c.marks(ctx, brief, "a", store.ErrNotFound), c.create(ctx, brief, long), c.marks(ctx, brief, "a", nil),
			c.marks(ctx, lasting, "brief", nil), c.marks(ctx, lasting, "brief", store.ErrMarked), c.marks(ctx, lasting, "instant", nil),
		); err != nil {
			return fmt.Errorf("%v after the ttl ran out: %w", c.Precision, err)
		}
	}
	return cmp.Or(c.marks(ctx, small, "lasting", store.ErrMarked), fill("late", long))
}

func (c markChecker) fullSetsAreDropped(ctx context.Context) error {
	// This leaves time for a store that counts only now and then.
	const patience = 1024
	set := newKey()
	if err := c.create(ctx, set, long); err != nil {
		return err
	}
	for i := range patience {
		err := c.marker.Mark(ctx, set, strconv.Itoa(i), long, tight)
		want := error(nil)
		if err == nil {
			err, want = c.marker.Mark(ctx, set, "0", long, tight), store.ErrMarked
		}
		if errors.Is(err, store.ErrNotFound) && i >= tight {
			return cmp.Or(c.marks(ctx, set, "0", store.ErrNotFound), c.marks(ctx, set, "new", store.ErrNotFound))
		}
		if err := markGave(err, want); err != nil {
			return fmt.Errorf("after %d marks with a capacity of %d: %w", i, tight, err)
		}
	}
	return fmt.Errorf("it took %d marks with a capacity of %d", patience, tight)
}

func (c markChecker) markIsAtomic(ctx context.Context) error {
	return repeatRace(func(members int) error { return c.raceToMark(ctx, members) })
}

// raceToMark has all racers create one set, and go for the same member until one is done with it.
func (c markChecker) raceToMark(ctx context.Context, members int) error {
	set, wins := newKey(), make([]atomic.Int32, members)
	var current atomic.Int64
	err := together(racers, func(int) error {
		if err := c.create(ctx, set, long); err != nil {
			return err
		}
		for i := current.Load(); i < int64(members); i = current.Load() {
			switch err := c.marker.Mark(ctx, set, strconv.FormatInt(i, 10), long, roomy); {
			case err == nil:
				wins[i].Add(1)
			case !errors.Is(err, store.ErrMarked):
				return fmt.Errorf("a Mark beside others failed: %w", err)
			}
			current.CompareAndSwap(i, i+1)
		}
		return nil
	})
	if err != nil {
		return err
	}
	for i := range wins {
		if n := wins[i].Load(); n != 1 {
			return fmt.Errorf("%d callers marked one member", n)
		}
	}
	return nil
}
