package web

import (
	"fmt"
	"net/http"
	"net/netip"
	"slices"
	"time"

	"github.com/captcha/captcha/challenge"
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
	// Steps are what a client pays as it comes more often, 1 to 32 of them.
	// Default: ten challenges each at 1, 2 and 4 units, ten at 8 units with a
	// puzzle, and then 16 units with a puzzle.
	Steps []Step `json:"steps,omitempty"`
	// WorkAlone multiplies the units for whoever takes work in place of a step's
	// puzzle, 1 to 100. Default 4.
	WorkAlone int `json:"work_alone,omitempty"`
	// Network is how many clients' allowances an IPv4 /24 or an IPv6 /48 has,
	// or [challenge.Off]. Default 10.
	Network int `json:"network,omitempty"`
	// NormalRate is the paid passes that the site has in a busy Period, or
	// [challenge.Off] to ignore floods. Default: learned, as Flood says.
	NormalRate int `json:"normal_rate,omitempty"`
	// Flood says what strangers pay when the site has far more passes than that.
	Flood FloodOptions `json:"flood,omitzero"`
	// HoardSteps is how far a client's price may rise between the issue of a sealed
	// challenge and its answer, before the rest is asked for. It always is at the last
	// step. Default 1, and [challenge.Off] is none.
	HoardSteps int `json:"hoard_steps,omitempty"`
	// Fallbacks is the puzzles without work that a client may try in a Period, and
	// SiteFallbacks those that all may. Default 5 and 300. [challenge.Off] allows none.
	Fallbacks     int `json:"fallbacks,omitempty"`
	SiteFallbacks int `json:"site_fallbacks,omitempty"`
	// ReservedFallbacks is the percentage of the site's that is kept for known networks,
	// crowds and accounts, or [challenge.Off]. Default 50.
	ReservedFallbacks int `json:"reserved_fallbacks,omitempty"`
	// Period is how far back a count reaches, a second to a week. It fades away
	// over one more. Default an hour.
	Period time.Duration `json:"-"`
	// Raise returns the least step for a request, counted from 1, as for a known
	// hosting network or a form that always wants a puzzle. Past the last step it
	// means the last. The scope is the one that [Options.Scope] gave.
	Raise func(r *http.Request, scope string) int `json:"-"`

	// Account returns the name of the signed-in visitor, or "". That name is counted in
	// place of the address and the network, and is no stranger in a flood. Each name has
	// a client's allowance, so return only accounts that cost a bot something to get.
	Account func(r *http.Request) string `json:"-"`
	// Rules treat some addresses or providers apart. The first that matches holds.
	Rules []Rule `json:"rules,omitempty"`
	// Provider returns the number of an address's autonomous system, or 0.
	Provider func(netip.Addr) uint32 `json:"-"`
	// Hosting are the providers whose clients start HostingSteps higher, in work alone,
	// since people use VPNs. Default: the large ones, and 2. [challenge.Off] is no steps.
	Hosting      []uint32 `json:"hosting,omitempty"`
	HostingSteps int      `json:"hosting_steps,omitempty"`
	// Reports says what [Handler.Report] does.
	Reports ReportOptions `json:"reports,omitzero"`
}

// Step is one level of a [Price].
type Step struct {
	// Challenges is how many a client has at this step before the next. The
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
)

func (p *Price) resolve(check *option.Checker) {
	if p.Steps = slices.Clone(p.Steps); len(p.Steps) == 0 {
		p.Steps = []Step{{10, 1, false}, {10, 2, false}, {10, 4, false}, {10, 8, true}, {0, 16, true}}
	}
	check.Fail("Price.Steps", checkSteps(p.Steps))
	check.Int("Price.WorkAlone", &p.WorkAlone, 4, 1, 100)
	check.Amount("Price.Network", &p.Network, 10, maxCount)
	if p.NormalRate != challenge.Off {
		check.Amount("Price.NormalRate", &p.NormalRate, 0, maxCount)
	}
	check.Amount("Price.HoardSteps", &p.HoardSteps, 1, maxSteps)
	check.Amount("Price.Fallbacks", &p.Fallbacks, 5, maxCount)
	check.Amount("Price.SiteFallbacks", &p.SiteFallbacks, 300, maxCount)
	check.Duration("Price.Period", &p.Period, time.Hour, time.Second, 7*24*time.Hour)
	check.Amount("Price.ReservedFallbacks", &p.ReservedFallbacks, 50, 100)
	check.Amount("Price.HostingSteps", &p.HostingSteps, 2, maxSteps)
	if len(p.Hosting) > 0 && p.Provider == nil {
		check.Failf("Price.Hosting", "it has no effect unless the providers of addresses are known")
	}
	if p.Hosting = slices.Clone(p.Hosting); len(p.Hosting) == 0 {
		p.Hosting = price.HostingProviders()
	}
	p.Rules = slices.Clone(p.Rules)
	check.Fail("Price.Rules", checkRules(p.Rules, len(p.Steps), p.Provider != nil))
	p.Flood.resolve(check)
	p.Reports.resolve(check)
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
		WorkAlone: p.WorkAlone, Network: p.Network, HoardSteps: p.HoardSteps, Period: p.Period,
		NormalRate: max(p.NormalRate, 0), IgnoresFloods: p.NormalRate == challenge.Off, Flood: price.Flood(p.Flood),
		Fallbacks: p.Fallbacks, SiteFallbacks: p.SiteFallbacks, ReservedFallbacks: p.ReservedFallbacks,
		Hosting: p.Hosting, HostingSteps: p.HostingSteps, Reports: price.Reports(p.Reports),
	}
	for _, rule := range p.Rules {
		policy.Rules = append(policy.Rules, price.Rule(rule))
	}
	for _, step := range p.Steps {
		policy.Steps = append(policy.Steps, price.Step(step))
	}
	return policy
}
