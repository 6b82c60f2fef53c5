// Package price decides what a challenge costs. A [Ledger] keeps the counts and gives
// [Facts], a [Policy] turns those into a [Quote], and [Kinds] turn that into a kind.
// None of them knows HTTP. docs/price.md explains the rules.
package price

import (
	"net/netip"
	"slices"
	"time"
)

// Policy is web.Price with its defaults filled in. Zero stands for what is turned
// off, but for NormalRate, which is then learned.
type Policy struct {
	Steps                                       []Step
	WorkAlone, Network, HoardSteps              int
	NormalRate                                  int
	IgnoresFloods                               bool
	Fallbacks, SiteFallbacks, ReservedFallbacks int
	Period                                      time.Duration
	Rules                                       []Rule
	Hosting                                     []uint32
	HostingSteps                                int
	Flood                                       Flood
	Reports                                     Reports
}

// Step is web.Step.
type Step struct {
	Challenges, Units int
	Puzzle            bool
}

// Flood is web.FloodOptions.
type Flood struct {
	Multiples                                []int
	InitialRate, MinRate, Days, WeeklyGrowth int
	KnownDays, KnownSteps, KnownPasses       int
}

// Reports is web.ReportOptions.
type Reports struct {
	Days, GoodPerClient, MaxClients    int
	NetworkAbuse, ProviderAbuse, Steps int
}

// Rule is web.Rule.
type Rule struct {
	Prefix   netip.Prefix
	Provider uint32
	Exempt   bool
	Crowd    int
	Step     int
	Deny     bool
}

// RuleFor returns the first rule that matches, or the zero rule.
func (p *Policy) RuleFor(payer Payer) Rule {
	plain := payer.PlainAddr()
	for _, rule := range p.Rules {
		if rule.Prefix.Contains(payer.Addr) || rule.Prefix.Contains(plain) || rule.Provider != 0 && rule.Provider == payer.Provider {
			return rule
		}
	}
	return Rule{}
}

func (p *Policy) isHosting(provider uint32) bool {
	return provider != 0 && slices.Contains(p.Hosting, provider)
}

// HasFallbacks reports whether anyone may have a puzzle without work.
func (p *Policy) HasFallbacks() bool { return p.Fallbacks > 0 && p.SiteFallbacks > 0 }
