package login

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/captcha/captcha/store"
)

const (
	day       = 24 * time.Hour
	unlimited = math.MaxInt64
	// daysRead are yesterday, today and tomorrow, where a replica's clock may be already.
	daysRead = 3
)

// allowance is how many of something there may be in a day.
type allowance struct {
	subject []string
	limit   int64
}

// charge is one step in each of several allowances.
//
// Each calendar day has its own count, so a step that is given back late cannot
// come off a newer count and make room there. A count lives for 24 hours from its
// first step and is added to its neighbours, so midnight makes no room either.
type charge struct {
	counter    store.Counter
	allowances []allowance
	reads      []store.Change // daysRead for each allowance
}

func (g *Guard) newCharge(allowances []allowance) *charge {
	c, today := &charge{counter: g.counter, allowances: allowances}, g.options.Now().Unix()/int64(day.Seconds())
	for _, a := range allowances {
		for date := today - 1; date <= today+1; date++ {
			c.reads = append(c.reads, store.Change{Key: g.key(append(slices.Clip(a.subject), strconv.FormatInt(date, 10))...)})
		}
	}
	return c
}

// take returns nil if any allowance is used up. After an error it gives nothing
// back, since it cannot know which steps were made.
func (g *Guard) take(ctx context.Context, allowances []allowance) (*charge, error) {
	c := g.newCharge(allowances)
	// Looking first keeps a flood of refused tries from writing to the store at all.
	if fits, err := c.fits(ctx); !fits {
		return nil, err
	}
	switch room, err := c.add(ctx, 1); {
	case err != nil:
		return nil, err
	case room < 0:
		return nil, c.giveBack(ctx)
	}
	return c, nil
}

func (c *charge) fits(ctx context.Context) (bool, error) {
	room, err := c.add(ctx, 0)
	return err == nil && room > 0, err
}

func (c *charge) giveBack(ctx context.Context) error {
	_, err := c.add(ctx, -1)
	return err
}

// add changes today's counts, and returns the room that is left in the tightest allowance.
func (c *charge) add(ctx context.Context, by int32) (room int64, err error) {
	changes := slices.Clone(c.reads)
	for today := 1; today < len(changes); today += daysRead {
		changes[today].By, changes[today].TTL = by, day
	}
	counts, err := c.counter.Add(ctx, changes...)
	if err != nil {
		return 0, err
	}
	if len(counts) != len(changes) {
		return 0, fmt.Errorf("it returned %d counts for %d changes", len(counts), len(changes))
	}
	room = unlimited
	for i, a := range c.allowances {
		left := a.limit
		for _, count := range counts[i*daysRead:][:daysRead] {
			left -= count
		}
		room = min(room, left)
	}
	return room, nil
}
