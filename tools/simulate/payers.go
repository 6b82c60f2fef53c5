package main

import (
	"fmt"
	"math"
	"net/netip"
	"net/url"
	"runtime"
	"time"

	"github.com/captcha/captcha/web"
)

// oneAddress returns the first and the 50th price of the trick whose 50th is cheapest.
func oneAddress(size size) (first, fiftieth int) {
	s := newCalmSite(size)
	fiftieth = math.MaxInt
	for i, trick := range []func(visitor) []int{
		func(bot visitor) []int { return s.hoard(bot, 0, 0) },
		func(bot visitor) []int { return s.hoard(bot, 50, 0) },
		func(bot visitor) []int { return s.hoard(bot, 0, 10) },
		func(bot visitor) []int { return s.hoard(bot, 0, 40) },
		s.hoardAtEveryStep,
	} {
		if units := trick(address(botBlock, i, 0)); units[49] < fiftieth {
			first, fiftieth = units[0], units[49]
		}
		s.run(2 * time.Hour)
	}
	return first, fiftieth
}

// hoard takes some challenges first and pays for them last. It returns the units of
// 50 passes in the order of their challenges' issue, in which stored ones are counted.
func (s *site) hoard(bot visitor, sealed, stored int) []int {
	var hoard []reply
	for i := range sealed + stored {
		hoard = append(hoard, s.issue(bot, "", i < sealed))
	}
	units := make([]int, 50)
	for i := range units {
		at := (i + len(hoard)) % len(units)
		if s.clock.Advance(time.Second); at < len(hoard) {
			units[at] = s.complete(bot, hoard[at]).units
		} else {
			units[at] = s.pass(bot).units
		}
	}
	return units
}

// hoardAtEveryStep stocks up whenever the price changes, and keeps to the cheapest stock that still passes.
func (s *site) hoardAtEveryStep(bot visitor) (units []int) {
	var stocks [][]reply
	for step := 0; len(units) < 50; s.clock.Advance(2 * time.Second) {
		if now := s.issue(bot, "", true).Price.Step; now > step {
			stock := make([]reply, 50)
			for i := range stock {
				stock[i] = s.issue(bot, "", true)
			}
			step, stocks = now, append(stocks, stock)
		}
		c := stocks[0][len(units)]
		paid := s.complete(bot, c).units
		if units = append(units, paid); paid > c.Price.Units {
			stocks = stocks[1:]
		}
	}
	return units
}

// flood is what each group pays during a botnet's attack. The bots' first hour is left out.
type flood struct{ bots, known, accounts, strangers tally }

func botnet(size size, networks int) (f flood) {
	const rate = 2000
	s := newCalmSite(size)
	s.run(size.attack,
		stream{rate, func(n int) {
			if p := s.pass(address(botBlock, n%networks, 0)); n >= rate {
				f.bots.add(p)
			}
		}},
		stream{10, func(n int) { f.strangers.add(s.pass(address(strangerBlock, n, 0))) }},
		stream{10, func(n int) { // from the very addresses of the bots
			f.accounts.add(s.pass(visitor{address(botBlock, n%networks, 0).addr, fmt.Sprint("member", n)}))
		}},
	)
	f.known = s.usual
	return f
}

// harm is what unpaid requests did.
type harm struct {
	visitors  tally
	lost      []string
	heapBytes uint64
}

func unpaidFlood(size size) (h harm) {
	const length = 4 * time.Minute // within a token's life
	s := newCalmSite(size)
	owner, frequent, login := address(otherBlock, 0, 0), address(otherBlock, 1, 0), s.logins()
	for range 25 {
		s.pass(frequent)
	}
	login(owner, "ann", "right", url.Values{})
	for i := range 3 { // now only a known machine gets in without a challenge
		login(address(otherBlock, 2+i, 0), "ann", "guess", url.Values{})
	}
	token, open := s.pay(owner, s.issue(owner, "", true)).token, s.issue(owner, "", true)

	perHour := size.unpaid * int(time.Hour/length)
	s.run(length, stream{perHour, func(n int) {
		bot := address(botBlock, n, 0)
		if n%10 == 0 { // next door to the usual visitors
			bot = address(usualBlock, n/10%usualNetworks, 1000+n/10/usualNetworks)
		}
		s.sendUnpaid(bot, n/10+n)
		if n%(size.unpaid/10) == 0 {
			var stats runtime.MemStats
			runtime.GC()
			runtime.ReadMemStats(&stats)
			h.heapBytes = max(h.heapBytes, stats.HeapAlloc)
			h.visitors.add(s.pass(address(strangerBlock, n, 0)))
			h.visitors.add(s.pass(address(usualBlock, n%usualNetworks, 999)))
		}
	}})
	s.restart(2)
	lose := func(what string, isKept bool) {
		if !isKept {
			h.lost = append(h.lost, what)
		}
	}
	_, passes := s.send(owner, url.Values{"captcha-token": {token}})
	lose("a token", passes)
	lose("an open challenge", s.answer(owner, open.ID, s.solution(open.ID)).Token != "")
	lose("a count", s.pass(frequent).units == 4)
	lose("a known machine", s.logins()(owner, "ann", "right", url.Values{}))
	lose("a count of failures", !s.logins()(address(otherBlock, 9, 0), "ann", "right", url.Values{}))
	return h
}

// sendUnpaid makes one of the requests that cost a bot nothing.
func (s *site) sendUnpaid(bot visitor, n int) {
	switch n % 4 {
	case 0:
		s.answer(bot, s.issue(bot, "", true).ID, "1,2,3")
	case 1: // the retry page keeps the form, and has a plain form
		r := bot.form(url.Values{"name": {"spam"}})
		r.Header.Set("Accept", "text/html")
		serve(s.replica().Protect(scope, nil)(nil), r)
	default:
		s.issue(bot, "", false)
	}
}

const crowdRate = 200

func office() visitor { return address(otherBlock, 0, 0) }

// crowdWithReports is people behind one address, of whom one in five is reported good.
func (s *site) crowdWithReports(paid *tally) stream {
	return stream{crowdRate, func(n int) {
		p := s.pass(office())
		if paid.add(p); n%5 == 0 {
			s.report(p, web.Good)
		}
	}}
}

// crowds returns what one pays on its second day with reports, and from its first hour under a rule.
func crowds(size size) (vouched, ruled tally) {
	s := newCalmSite(size, web.Rule{Prefix: netip.PrefixFrom(address(otherBlock, 1, 0).addr, 48).Masked(), Crowd: 20})
	s.run(size.attack, stream{crowdRate, func(int) { ruled.add(s.pass(address(otherBlock, 1, 0))) }})
	s.run(24*time.Hour, s.crowdWithReports(new(tally)))
	s.run(size.attack, s.crowdWithReports(&vouched))
	return vouched, ruled
}

// openTabs is a person whose three tabs each get a new challenge whenever the last has
// expired, and who sends a form every hour.
func openTabs(size size) (paid tally) {
	s, person := newCalmSite(size), address(strangerBlock, 0, 0)
	s.run(size.attack, stream{3 * 12, func(int) { s.issue(person, "", true) }}, stream{1, func(int) { paid.add(s.pass(person)) }})
	return paid
}

// drained is who got through without JavaScript.
type drained struct {
	tries, forms, logins int
	others               []int // by the hour
}

func drainedFallbacks(size size) (d drained) {
	const demand, hours = 310, 4
	s := newCalmSite(size)
	login := s.logins()
	for i := range 3 { // so that the owner needs a challenge
		login(address(otherBlock, i, 0), "ann", "guess", url.Values{})
	}
	d.others = make([]int, hours)
	s.run(hours*time.Hour,
		stream{demand, func(n int) {
			bot := address(botBlock, n%6, n/6%256)
			if _, ok := s.send(bot, s.plainForm(bot, scope)); ok {
				d.others[n/demand]++
			}
			login(bot, "ann", "guess", s.plainForm(bot, "login"))
		}},
		stream{6, func(n int) {
			person := address(usualBlock, n, 999)
			if _, ok := s.send(person, s.plainForm(person, scope)); ok {
				d.forms++
			}
			if d.tries++; login(person, "ann", "right", s.plainForm(person, "login")) {
				d.logins++
			}
		}},
	)
	return d
}
