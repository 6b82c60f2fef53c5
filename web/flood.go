package web

import (
	"slices"

	"github.com/captcha/captcha/internal/option"
)

// FloodOptions say when the site is in a flood, and who pays for it. A flood raises
// only the work, and never brings a puzzle. Each zero field means the default.
type FloodOptions struct {
	// Multiples of the normal rate at which strangers pay at least the units of the
	// second step, the third and so on. Default 2, 3, 5 and 8.
	Multiples []int `json:"multiples,omitempty"`

	// The normal rate is learned as the median of the busiest hours of so many Days,
	// 1 to 28. It is InitialRate until a whole day has passed, then at least MinRate, and
	// grows at most WeeklyGrowth times in a week. Default 1,000, 100, 7 and 2.
	InitialRate  int `json:"initial_rate,omitempty"`
	MinRate      int `json:"min_rate,omitempty"`
	Days         int `json:"days,omitempty"`
	WeeklyGrowth int `json:"weekly_growth,omitempty"`

	// KnownDays is how long a pass at a calm time makes its network known, from the next
	// day on. 1 to 365, default 30.
	KnownDays int `json:"known_days,omitempty"`
	// KnownSteps is the most that a flood raises known networks, crowds and accounts.
	// Default 1, and -1 is none.
	KnownSteps int `json:"known_steps,omitempty"`
	// KnownPasses is how many passes a day a known network has on those terms, beside as
	// many as it paid for in its KnownDays. Default 10, and -1 is none.
	KnownPasses int `json:"known_passes,omitempty"`
}

func (o *FloodOptions) resolve(check *option.Checker) {
	if o.Multiples = slices.Clone(o.Multiples); len(o.Multiples) == 0 {
		o.Multiples = []int{2, 3, 5, 8}
	}
	if len(o.Multiples) >= maxSteps || !slices.IsSorted(o.Multiples) || o.Multiples[0] < 1 || slices.Max(o.Multiples) > maxUnits {
		check.Failf("Price.Flood.Multiples", "want up to %d numbers from 1 to %d, none below the one before it", maxSteps-1, maxUnits)
	}
	check.Int("Price.Flood.InitialRate", &o.InitialRate, 1000, 1, maxCount)
	check.Int("Price.Flood.MinRate", &o.MinRate, 100, 1, maxCount)
	check.Int("Price.Flood.Days", &o.Days, 7, 1, 28)
	check.Int("Price.Flood.WeeklyGrowth", &o.WeeklyGrowth, 2, 1, 1000)
	check.Int("Price.Flood.KnownDays", &o.KnownDays, 30, 1, 365)
	check.Amount("Price.Flood.KnownSteps", &o.KnownSteps, 1, maxSteps)
	check.Amount("Price.Flood.KnownPasses", &o.KnownPasses, 10, maxCount)
}
