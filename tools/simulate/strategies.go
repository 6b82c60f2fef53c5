package main

import (
	"time"
)

// strategy is a way to get passes cheaply. Its tally has the passes of the attack,
// and the units of any preparation too.
type strategy struct {
	name string
	run  func(size) tally
}

const (
	attackRate = 2000
	// quietRate keeps the site under twice its normal rate.
	quietRate = 90
)

func strategies() []strategy {
	return []strategy{
		{"one address, spread over eight replicas", func(size size) tally {
			s := newCalmSite(size)
			s.restart(8)
			return s.attack(size, attackRate, func(int) visitor { return address(botBlock, 0, 0) })
		}},
		{"rotate through the /48s of an IPv6 /32", func(size size) tally {
			return newCalmSite(size).attack(size, attackRate, func(n int) visitor { return address(botBlock, n%(1<<16), 0) })
		}},
		{"warm up 1,000 networks with a pass each, then flood", func(size size) tally { return warmUp(size, 1000) }},
		{"warm up a new network 90 times an hour for days, then flood", func(size size) tally { return warmUp(size, quietRate*24*size.calmDays) }},
		{"share an address with a vouched crowd, within its allowance", func(size size) (paid tally) {
			s := newCalmSite(size)
			s.run(2*24*time.Hour, s.crowdWithReports(new(tally)))
			return s.attack(size, 800, func(int) visitor { return office() }, s.crowdWithReports(new(tally)))
		}},
		{"make accounts, if they are free and `Account` names them", func(size size) tally {
			return newCalmSite(size).attack(size, attackRate, func(n int) visitor {
				return visitor{address(botBlock, 0, 0).addr, string(rune('A' + n%250))}
			})
		}},
		{"stay under twice the normal rate, on many networks", func(size size) tally {
			return newCalmSite(size).attack(size, quietRate, func(n int) visitor { return address(botBlock, n, 0) })
		}},
		{"take the strangers' fallbacks, and read them with a model", func(size size) (paid tally) {
			s := newCalmSite(size)
			s.run(size.attack, stream{attackRate, func(n int) {
				bot := address(botBlock, n, 0)
				if c := s.issue(bot, "classic", true); c.ID != "" {
					paid.add(s.complete(bot, c))
				}
			}})
			return paid
		}},
	}
}

func (s *site) attack(size size, perHour int, bot func(n int) visitor, others ...stream) (paid tally) {
	s.run(size.attack, append(others, stream{perHour, func(n int) { paid.add(s.pass(bot(n))) }})...)
	return paid
}

// warmUp makes networks known while the site is calm, and then floods from them.
func warmUp(size size, networks int) tally {
	s := newSite(size)
	var preparation tally
	s.run(size.calmTime(), stream{quietRate, func(n int) {
		if n < networks {
			preparation.add(s.pass(address(botBlock, n, 0)))
		}
	}})
	paid := s.attack(size, attackRate, func(n int) visitor { return address(botBlock, n%networks, 0) })
	paid.units += preparation.units
	return paid
}
