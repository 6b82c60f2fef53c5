package storetest

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strconv"
	"time"

	"github.com/captcha/captcha/store"
)

// roomSlack is how far beyond twice its room a store may go that trims only now and then.
const roomSlack = 64

func (c checker) unpaidIsFound(ctx context.Context) error {
	key, unpaid := newKey(), store.Unpaid(ctx)
	return cmp.Or(
		c.put(unpaid, key, "earlier", long), c.put(unpaid, key, "later", long), c.get().finds(ctx, key, "later"),
		c.take().finds(ctx, key, "later"), c.get().misses(unpaid, key),
		c.put(unpaid, key, "", long), c.take().finds(unpaid, key, ""),
	)
}

// roomRules share one flood, which the first of them makes.
func (c checker) roomRules() []rule {
	f := flood{c, newKey(), 3*c.UnpaidCapacity + 2*roomSlack}
	return []rule{
		{"unpaid entries displace no other entry, count or mark", f.sparesOthers},
		{"unpaid entries have a bounded room", f.isBounded},
		{"unpaid entries are displaced oldest first", f.keepsTheNewest},
	}
}

type flood struct {
	checker
	stem string
	size int
}

func (f flood) key(i int) string { return f.stem + strconv.Itoa(i) }

func (f flood) sparesOthers(ctx context.Context) error {
	before, during := newKey(), newKey()
	err := f.put(ctx, before, "paid", long)
	counter, hasCounts := f.store.(store.Counter)
	if hasCounts {
		err = cmp.Or(err, countChecker{f.checker, counter}.adds(ctx, before, 1, 1))
	}
	marker, hasSets := f.store.(store.Marker)
	if hasSets = hasSets && !errors.Is(marker.CreateSet(ctx, before, long), errors.ErrUnsupported); hasSets {
		err = cmp.Or(err, markChecker{f.checker, marker}.marks(ctx, before, "a", nil))
	}
	for i := 0; i < f.size && err == nil; i++ {
		ttl := long
		if i >= f.size-f.UnpaidCapacity/2 { // the newest are not the last to expire
			ttl -= time.Minute
		}
		err = f.put(store.Unpaid(ctx), f.key(i), "unpaid", ttl)
	}
	if err != nil {
		return err
	}
	err = cmp.Or(f.put(ctx, during, "paid", long), f.take().finds(ctx, before, "paid"), f.take().finds(ctx, during, "paid"))
	if hasCounts {
		err = cmp.Or(err, countChecker{f.checker, counter}.adds(ctx, before, 0, 1))
	}
	if hasSets {
		err = cmp.Or(err, markChecker{f.checker, marker}.marks(ctx, before, "a", store.ErrMarked))
	}
	return err
}

func (f flood) isBounded(ctx context.Context) error {
	held := 0
	for i := range f.size {
		if _, err := f.store.Get(ctx, f.key(i)); err == nil {
			held++
		} else if !errors.Is(err, store.ErrNotFound) {
			return err
		}
	}
	if held > 2*f.UnpaidCapacity+roomSlack {
		return fmt.Errorf("it holds %d in a room for %d", held, f.UnpaidCapacity)
	}
	return nil
}

func (f flood) keepsTheNewest(ctx context.Context) error {
	for i := range f.UnpaidCapacity / 2 {
		if err := cmp.Or(f.get().misses(ctx, f.key(i)), f.get().finds(ctx, f.key(f.size-1-i), "unpaid")); err != nil {
			return fmt.Errorf("%d from either end of a flood of %d: %w", i, f.size, err)
		}
	}
	return nil
}
