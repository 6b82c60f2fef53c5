package main

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
)

var quick = size{calmDays: 1, attack: 2 * time.Hour, unpaid: 4000, capacity: 1000}

func TestOneAddressPays15TimesItsFirstByItsFiftieth(t *testing.T) {
	t.Parallel()
	first, fiftieth := oneAddress(quick)
	assert.Equal(t, 1, first)
	assert.GreaterOrEqual(t, fiftieth, 15)
}

func TestABotnetPaysMostAndPeopleLittle(t *testing.T) {
	t.Parallel()
	for _, networks := range []int{1000, 100_000} {
		f := botnet(quick, networks)
		assert.GreaterOrEqual(t, f.bots.mean(), 12.0)
		assert.LessOrEqual(t, f.known.most, 2)
		assert.LessOrEqual(t, f.accounts.most, 2)
		assert.Equal(t, 16, f.strangers.most)
		assert.Zero(t, f.known.puzzles+f.accounts.puzzles+f.strangers.puzzles)
	}
}

func TestUnpaidRequestsHarmNobody(t *testing.T) {
	t.Parallel()
	small := quick
	small.countCapacity = 3000 // the paid counts fit, and the unpaid ones overflow it
	h := unpaidFlood(small)
	assert.Equal(t, tally{passes: 20, units: 20, most: 1}, h.visitors)
	assert.Empty(t, h.lost)
}

func TestCrowdsPayLittle(t *testing.T) {
	t.Parallel()
	vouched, ruled := crowds(quick)
	for _, crowd := range []tally{vouched, ruled} {
		assert.Equal(t, 2*crowdRate, crowd.passes)
		assert.LessOrEqual(t, crowd.most, 2)
		assert.Zero(t, crowd.puzzles)
	}
}

func TestOpenTabsCostNothing(t *testing.T) {
	t.Parallel()
	assert.Equal(t, tally{passes: 2, units: 2, most: 1}, openTabs(quick))
}

func TestAKnownNetworkGetsAFallbackWhileOthersDrainThem(t *testing.T) {
	t.Parallel()
	d := drainedFallbacks(quick)
	assert.Equal(t, []int{24, 24, 24}, []int{d.tries, d.forms, d.logins})
	for _, passes := range d.others {
		assert.InDelta(t, 150, passes, 5, "the allowance comes back evenly")
	}
}
