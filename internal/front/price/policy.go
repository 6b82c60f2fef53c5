// Package price decides what a challenge costs. A [Ledger] keeps the counts and gives
// [Facts], a [Policy] turns those into a step, and [Kinds] turn that into a kind and
// its units. None of them knows HTTP.
package price

import "time"

// Policy is web.Price with its defaults filled in. Zero stands for what is turned off.
type Policy struct {
	Steps                          []Step
	WorkAlone, Network, NormalRate int
	Fallbacks, SiteFallbacks       int
	Period                         time.Duration
}

// Step is web.Step.
type Step struct {
	Challenges, Units int
	Puzzle            bool
}

// What set a step, for challenge.Event.Reason.
const (
	ByClient      = "client"
	ByNetwork     = "network"
	BySite        = "site"
	ByApplication = "application"
	BySeries      = "series"
)

// Counts is one count for a client, its network and the site.
type Counts struct{ Client, Network, Site int64 }

// Facts are all that a price depends on.
type Facts struct {
	// Issued counts challenges and wrong answers, with the one in question.
	Issued Counts
	// Raised is the least step that the application wants, and Series the step of the last challenge.
	Raised, Series int
}

// Quote is a decision: a step, counted from 1, and what set it.
type Quote struct {
	Step   int
	Reason string
}

// Quote decides the step for some facts.
func (p *Policy) Quote(f Facts) Quote {
	q := Quote{p.stepAt(f.Issued.Client, 1), ByClient}
	if network := p.stepAt(f.Issued.Network, p.Network); p.Network > 0 && network > q.Step {
		q = Quote{network, ByNetwork}
	}
	for _, flood := range [...]int64{3, 10} {
		if p.NormalRate > 0 && f.Issued.Site > flood*int64(p.NormalRate) && q.Step < len(p.Steps) {
			q = Quote{q.Step + 1, BySite}
		}
	}
	if f.Raised > q.Step {
		q = Quote{f.Raised, ByApplication}
	}
	if f.Series > q.Step {
		q = Quote{f.Series, BySeries}
	}
	q.Step = min(q.Step, len(p.Steps))
	return q
}

// stepAt returns the step of the count-th challenge, for one who has the
// allowances of so many clients.
func (p *Policy) stepAt(count int64, clients int) int {
	for i, step := range p.Steps {
		if count -= int64(step.Challenges) * int64(clients); count <= 0 {
			return i + 1
		}
	}
	return len(p.Steps)
}

// isSpent reports whether a count has reached the last step.
func (p *Policy) isSpent(count int64, clients int) bool {
	return count > 0 && p.stepAt(count, clients) == len(p.Steps)
}

// HasFallbacks reports whether anyone may have a puzzle without work.
func (p *Policy) HasFallbacks() bool { return p.Fallbacks > 0 && p.SiteFallbacks > 0 }

// overdrawn says whose allowance of fallbacks the counts are past, or "" for nobody's.
func (p *Policy) overdrawn(tried Counts) (reason string) {
	switch {
	case tried.Client > int64(p.Fallbacks):
		return ByClient
	case p.Network > 0 && tried.Network > int64(p.Network)*int64(p.Fallbacks):
		return ByNetwork
	case tried.Site > int64(p.SiteFallbacks):
		return BySite
	}
	return ""
}
