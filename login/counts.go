package login

import (
	"context"
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/captcha/captcha/internal/state/window"
)

const (
	day       = 24 * time.Hour
	unlimited = math.MaxInt64
)

// allowance is how many of something there may be in a day.
type allowance struct {
	subject []string
	limit   int64
}

// charge is one step in each of several allowances.
type charge struct {
	guard      *Guard
	allowances []allowance
	at         time.Time // a step is given back to the day on which it was taken
}

func (g *Guard) newCharge(allowances []allowance) *charge {
	return &charge{guard: g, allowances: allowances, at: g.options.Now()}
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
	// A day's count lives for 24 hours from its first step, so midnight makes no room.
	daily := window.Window{Bucket: day, Lifetime: day, Ahead: true}
	counts := make([]window.Count, len(c.allowances))
	for i, a := range c.allowances {
		counts[i] = window.Count{Window: daily, By: by, Key: func(date int64) string {
			return c.guard.key(append(slices.Clip(a.subject), strconv.FormatInt(date, 10))...)
		}}
	}
	totals, err := window.Add(ctx, c.guard.counter, c.at, counts...)
	if err != nil {
		return 0, err
	}
	room = unlimited
	for i, a := range c.allowances {
		room = min(room, a.limit-totals[i].Sum)
	}
	return room, nil
}
