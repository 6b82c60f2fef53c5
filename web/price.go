package web

import (
	"fmt"
	"net/http"
	"slices"
	"time"

	"github.com/captcha/captcha/internal/front/price"
	"github.com/captcha/captcha/internal/option"
)

// Price makes each pass dearer for a client that comes again and again. Each
// zero field means the default. docs/price.md explains it, and the root
// package's New sets it up in one call.
//
// The manager's kinds play three parts, which their prompts tell apart: work
// alone, puzzles with work, and puzzles without, which are the fallback for
// browsers that cannot work. Every kind with work must be [challenge.Scalable].
type Price struct {
	// Steps are what a client pays as it draws more challenges, 1 to 32 of them.
	// Default: ten challenges each at 1, 2 and 4 units, ten at 8 units with a
	// puzzle, and then 16 units with a puzzle.
	Steps []Step `json:"steps,omitempty"`
	// WorkAlone multiplies the units for whoever takes work in place of a step's
	// puzzle, 1 to 100. Default 4.
	WorkAlone int `json:"work_alone,omitempty"`
	// Network is how many clients' allowances an IPv4 /24 or an IPv6 /48 has,
	// or [challenge.Off]. Default 10.
	Network int `json:"network,omitempty"`
	// NormalRate is the challenges that the site draws in a busy Period, or
	// [challenge.Off]. Past 3 times as many every client is one step higher, and
	// past 10 times two. Default 1,000.
	NormalRate int `json:"normal_rate,omitempty"`
	// Fallbacks is the puzzles without work that a client may try in a Period, and
	// SiteFallbacks those that all may. Default 5 and 300. [challenge.Off] allows none.
	Fallbacks     int `json:"fallbacks,omitempty"`
	SiteFallbacks int `json:"site_fallbacks,omitempty"`
	// Period is how far back a count reaches, a second to a week. It fades away
	// over one more. Default an hour.
	Period time.Duration `json:"-"`
	// Raise returns the least step for a request, counted from 1, as for a known
	// hosting network or a form that always wants a puzzle. Past the last step it
	// means the last. The scope is the one that [Options.Scope] gave.
	Raise func(r *http.Request, scope string) int `json:"-"`
}

// Step is one level of a [Price].
type Step struct {
	// Challenges is how many a client draws at this step before the next. The
	// last step has no end, and leaves it 0.
	Challenges int `json:"challenges,omitempty"`
	// Units multiplies the kinds' work, 1 to 1,000.
	Units int `json:"units"`
	// Puzzle asks for a puzzle as well.
	Puzzle bool `json:"puzzle,omitempty"`
}

const (
	maxSteps, maxUnits = 32, 1000
	// maxCount keeps the products of these options far inside 64 bits.
	maxCount = 100_000_000

	defaultNormalRate = 1000
)

func (p *Price) resolve(check *option.Checker) {
	if p.Steps = slices.Clone(p.Steps); len(p.Steps) == 0 {
		p.Steps = []Step{{10, 1, false}, {10, 2, false}, {10, 4, false}, {10, 8, true}, {0, 16, true}}
	}
	check.Fail("Price.Steps", checkSteps(p.Steps))
	check.Int("Price.WorkAlone", &p.WorkAlone, 4, 1, 100)
	check.Amount("Price.Network", &p.Network, 10, maxCount)
	check.Amount("Price.NormalRate", &p.NormalRate, defaultNormalRate, maxCount)
	check.Amount("Price.Fallbacks", &p.Fallbacks, 5, maxCount)
	check.Amount("Price.SiteFallbacks", &p.SiteFallbacks, 300, maxCount)
	check.Duration("Price.Period", &p.Period, time.Hour, time.Second, 7*24*time.Hour)
}

func checkSteps(steps []Step) error {
	if len(steps) > maxSteps {
		return fmt.Errorf("there are %d and the limit is %d", len(steps), maxSteps)
	}
	for i, step := range steps {
		switch isLast := i == len(steps)-1; {
		case step.Units < 1 || step.Units > maxUnits:
			return fmt.Errorf("step %d has %d units, which is outside 1 to %d", i+1, step.Units, maxUnits)
		case isLast && step.Challenges != 0:
			return fmt.Errorf("step %d is the last and has no end, so its challenges must be 0", i+1)
		case !isLast && (step.Challenges < 1 || step.Challenges > maxCount):
			return fmt.Errorf("step %d has %d challenges, which is outside 1 to %d", i+1, step.Challenges, maxCount)
		case i > 0 && (step.Units < steps[i-1].Units || steps[i-1].Puzzle && !step.Puzzle):
			return fmt.Errorf("step %d asks for less than the one before it", i+1)
		}
	}
	return nil
}

// policy returns the options of a resolved price as package price takes them.
func (p *Price) policy() *price.Policy {
	policy := &price.Policy{
		WorkAlone: p.WorkAlone, Network: p.Network, NormalRate: p.NormalRate,
		Fallbacks: p.Fallbacks, SiteFallbacks: p.SiteFallbacks, Period: p.Period,
	}
	for _, step := range p.Steps {
		policy.Steps = append(policy.Steps, price.Step(step))
	}
	return policy
}
