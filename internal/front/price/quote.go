package price

// What set a step, for challenge.Event.Reason.
const (
	ByClient      = "client"
	ByNetwork     = "network"
	BySite        = "site"
	ByApplication = "application"
	BySeries      = "series"
	ByRule        = "rule"
	ByProvider    = "provider"
	ByReport      = "report"
)

// Outcomes counts the reports on some passes.
type Outcomes struct{ Good, Abuse int64 }

// Facts are all that a price depends on.
type Facts struct {
	// Client and Network are their counts in the last period, and Site the paid passes
	// of all. Each includes the challenge in question. For an account, Client is its count.
	Client, Network, Site int64
	// Normal is the site's normal rate, or 0 to ignore floods.
	Normal int64

	Rule                  Rule
	HasAccount, IsHosting bool
	// The reports on the client or account, the network and the provider.
	OfClient, OfNetwork, OfProvider Outcomes
	// History is the network's passes at calm times of earlier days, and Discounts how
	// often it has been spared a stranger's price today.
	History, Discounts int64

	// Raised is the least step that the application wants.
	Raised int
	// Series is the quote of the last challenge of a stored series.
	Series Quote
}

// Quote is a decision. Steps count from 1.
type Quote struct {
	// Step sets the work.
	Step int
	// Own is the step that the client has brought on itself. It alone decides on a
	// puzzle: what others do raises only the work.
	Own int
	// Reason says what set Step.
	Reason string
}

// Quote decides the price for some facts.
func (p *Policy) Quote(f Facts) Quote {
	if f.Rule.Exempt {
		return Quote{1, 1, ByRule}
	}
	q, last := Quote{}, len(p.Steps)
	raiseWork := func(step int, reason string) {
		if step = min(step, last); step > q.Step {
			q.Step, q.Reason = step, reason
		}
	}
	raise := func(step int, reason string) {
		q.Own = max(q.Own, min(step, last))
		raiseWork(step, reason)
	}

	if clients := p.clientAllowances(f); clients > 0 {
		raise(p.stepAt(f.Client, clients), ByClient)
	} else {
		raise(last, ByReport)
	}
	if !f.HasAccount {
		if p.Network > 0 {
			raise(p.stepAt(f.Network, p.networkAllowances(f)), ByNetwork)
		}
		if f.IsHosting && !p.isCrowd(f) {
			raiseWork(q.Step+p.HostingSteps, ByProvider)
		}
		if isMostlyAbuse(f.OfNetwork, p.Reports.NetworkAbuse) || isMostlyAbuse(f.OfProvider, p.Reports.ProviderAbuse) && !p.isCrowd(f) {
			raiseWork(q.Step+p.Reports.Steps, ByReport)
		}
	}
	raise(f.Rule.Step, ByRule)
	raise(f.Raised, ByApplication)
	if flood := p.floodStep(f.Site, f.Normal); p.isTrusted(f) {
		raiseWork(min(flood, q.Step+p.Flood.KnownSteps), BySite)
	} else {
		raiseWork(flood, BySite)
	}
	raise(f.Series.Own, BySeries)
	raiseWork(f.Series.Step, BySeries)
	return q
}

// stepAt returns the step of the count-th challenge, for one who has the
// allowances of so many clients.
func (p *Policy) stepAt(count, clients int64) int {
	for i, step := range p.Steps {
		if count -= int64(step.Challenges) * clients; count <= 0 {
			return i + 1
		}
	}
	return len(p.Steps)
}

// floodStep is 1 on a calm site.
func (p *Policy) floodStep(passes, normal int64) int {
	step := 1
	for _, multiple := range p.Flood.Multiples {
		if normal > 0 && passes >= int64(multiple)*normal {
			step++
		}
	}
	return step
}

// vouched returns the allowances that reports add. Each abuse takes one away, so it
// puts a lone client at the last step and hardly touches a crowd.
func (p *Policy) vouched(o Outcomes) int64 {
	return min(o.Good/int64(p.Reports.GoodPerClient)-o.Abuse, int64(p.Reports.MaxClients))
}

// ruled returns the allowances that a crowd rule adds. An account is one person anywhere.
func ruled(f Facts) int64 {
	if f.HasAccount {
		return 0
	}
	return int64(max(f.Rule.Crowd-1, 0))
}

func (p *Policy) clientAllowances(f Facts) int64 { return 1 + ruled(f) + p.vouched(f.OfClient) }

func (p *Policy) networkAllowances(f Facts) int64 {
	return int64(p.Network) + ruled(f) + max(p.vouched(f.OfNetwork), 0)
}

// isCrowd reports an address that a rule or good reports speak for.
func (p *Policy) isCrowd(f Facts) bool { return f.Rule.Crowd > 0 || p.vouched(f.OfClient) > 0 }

// isKnown reports a network that paid on an earlier day. That buys only so many
// discounts a day, or one cheap pass would let a bot's network through any flood.
func (p *Policy) isKnown(f Facts) bool {
	return f.History > 0 && p.vouched(f.OfNetwork) >= 0 && f.Discounts < f.History+int64(p.Flood.KnownPasses)
}

// isSpokenFor reports a client that is no stranger, whatever its network has done before.
func (p *Policy) isSpokenFor(f Facts) bool { return f.HasAccount || f.Rule.Exempt || p.isCrowd(f) }

func (p *Policy) isTrusted(f Facts) bool { return p.isSpokenFor(f) || p.isKnown(f) }

// isMostlyAbuse needs some reports first, or one abuser would stand for all.
func isMostlyAbuse(o Outcomes, least int) bool {
	return least > 0 && o.Abuse >= int64(least) && o.Abuse > o.Good
}

// WantsPuzzle reports whether a quote asks for a puzzle.
func (p *Policy) WantsPuzzle(q Quote) bool { return p.Steps[q.Own-1].Puzzle }

// Units returns the work that a quote asks of a kind with the role.
func (p *Policy) Units(q Quote, role Role) int {
	switch units := p.Steps[q.Step-1].Units; {
	case role == Fallback:
		return 0
	case role == WorkAlone && p.WantsPuzzle(q):
		return max(units, p.Steps[q.Own-1].Units*p.WorkAlone)
	default:
		return units
	}
}

// QuoteOf works out a stored challenge's quote, of which its record keeps only the step and the units.
func (p *Policy) QuoteOf(step, units int, role Role) Quote {
	if step < 1 {
		return Quote{}
	}
	q := Quote{Step: min(step, len(p.Steps))}
	for own := 1; own <= q.Step; own++ {
		if q.Own = own; p.Units(q, role) == units && (role != PuzzleWithWork || p.WantsPuzzle(q)) {
			return q
		}
	}
	return Quote{Step: q.Step, Own: 1}
}

// HasRisen reports whether a challenge that was issued at one quote is too cheap at
// another. Some slack spares people whose neighbours paid meanwhile. There is none
// into the last step, or a hoarder would never reach it.
func (p *Policy) HasRisen(issued, now Quote) bool {
	return now.Step > issued.Step+p.HoardSteps || now.Own > issued.Own+p.HoardSteps || now.Own == len(p.Steps) && issued.Own < now.Own
}
