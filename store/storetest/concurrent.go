package storetest

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"sync/atomic"
	"time"

	"github.com/captcha/captcha/store"
)

const (
	racers = 8
	// A store in memory has a window of nanoseconds between a Get and a delete,
	// and a remote one of a round trip: the faster the store, the more keys it is given.
	minRaces, maxRaceSize = 8, 2048
	raceTime              = 200 * time.Millisecond
)

func (c checker) takeIsAtomic(ctx context.Context) error {
	return repeatRace(func(keys int) error { return c.race(ctx, keys) })
}

// repeatRace runs races of growing size for as long as they stay quick.
func repeatRace(run func(size int) error) error {
	start, size := time.Now(), 1
	for race := 0; race < minRaces || time.Since(start) < raceTime; race++ {
		began := time.Now()
		if err := run(size); err != nil {
			return err
		}
		if time.Since(began) < raceTime/20 {
			size = min(2*size, maxRaceSize)
		}
	}
	return nil
}

// race has all racers go for the same key until one is done with it, and then for the next.
func (c checker) race(ctx context.Context, count int) error {
	keys, wins := make([]string, count), make([]atomic.Int32, count)
	for i := range keys {
		keys[i] = newKey()
		if err := c.put(ctx, keys[i], keys[i], long); err != nil {
			return err
		}
	}
	var current atomic.Int64
	err := together(racers, func(int) error {
		for i := current.Load(); i < int64(count); i = current.Load() {
			switch err := c.take().finds(ctx, keys[i], keys[i]); {
			case err == nil:
				wins[i].Add(1)
			case !errors.Is(err, store.ErrNotFound):
				return err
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
			return fmt.Errorf("%d callers received one value", n)
		}
	}
	return nil
}

func (c checker) callersAreIndependent(ctx context.Context) error {
	return together(racers, func(int) error {
		for range 8 {
			key := newKey()
			if err := cmp.Or(c.put(ctx, key, key, long), c.get().finds(ctx, key, key), c.take().finds(ctx, key, key)); err != nil {
				return err
			}
		}
		return nil
	})
}
