package price

import (
	"math/rand/v2"
	"net/netip"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestFactsGiveQuotes(t *testing.T) {
	for name, c := range map[string]struct {
		facts Facts
		want  Quote
	}{
		"a first visit":             {Facts{Client: 1}, Quote{1, 1, ByClient}},
		"the 31st":                  {Facts{Client: 31}, Quote{4, 4, ByClient}},
		"a busy network":            {Facts{Client: 1, Network: 101}, Quote{2, 2, ByNetwork}},
		"an account in it":          {Facts{Client: 1, Network: 999, HasAccount: true, IsHosting: true}, Quote{1, 1, ByClient}},
		"nearly a flood":            {Facts{Site: 199, Normal: 100}, Quote{1, 1, ByClient}},
		"a stranger in a flood":     {Facts{Site: 800, Normal: 100}, Quote{5, 1, BySite}},
		"a known network in it":     {Facts{Site: 800, Normal: 100, History: 1}, Quote{2, 1, BySite}},
		"one that had its share":    {Facts{Site: 800, Normal: 100, History: 1, Discounts: 11}, Quote{5, 1, BySite}},
		"one with abuse":            {Facts{Site: 800, Normal: 100, History: 1, OfNetwork: Outcomes{9, 1}}, Quote{5, 1, BySite}},
		"a hosting provider":        {Facts{IsHosting: true}, Quote{3, 1, ByProvider}},
		"an office behind it":       {Facts{IsHosting: true, Client: 200, Network: 200, Rule: Rule{Crowd: 20}}, Quote{1, 1, ByClient}},
		"abuse":                     {Facts{OfClient: Outcomes{0, 1}}, Quote{5, 5, ByReport}},
		"an abuser in a crowd":      {Facts{Client: 100, OfClient: Outcomes{100, 1}}, Quote{1, 1, ByClient}},
		"a crowd's limit":           {Facts{Client: 1011, OfClient: Outcomes{1e6, 0}}, Quote{2, 2, ByClient}},
		"a network of mostly abuse": {Facts{OfNetwork: Outcomes{2, 3}}, Quote{3, 1, ByReport}},
		"exempt":                    {Facts{Client: 999, Raised: 4, Rule: Rule{Exempt: true}}, Quote{1, 1, ByRule}},
		"raised past the last step": {Facts{Raised: 99}, Quote{5, 5, ByApplication}},
	} {
		assert.Equal(t, c.want, defaults().Quote(c.facts), name)
	}
}

func TestWhatOthersDoNeverBringsAPuzzleNorMakesAnythingCheaper(t *testing.T) {
	p, rng := defaults(), rand.New(rand.NewPCG(5, 6))
	for range 5000 {
		alone := Facts{Client: rng.Int64N(60), Network: rng.Int64N(500), History: rng.Int64N(2), HasAccount: rng.IntN(4) == 0, Normal: 100}
		amid := alone
		amid.Site, amid.IsHosting, amid.OfProvider = rng.Int64N(2000), rng.IntN(2) == 0, Outcomes{rng.Int64N(50), rng.Int64N(50)}
		before, after := p.Quote(alone), p.Quote(amid)
		require.Equal(t, before.Own, after.Own)
		for _, role := range []Role{WorkAlone, PuzzleWithWork} {
			require.GreaterOrEqual(t, p.Units(after, role), p.Units(before, role))
		}
		units := p.Units(after, WorkAlone)
		require.Equal(t, units, p.Units(p.QuoteOf(after.Step, units, WorkAlone), WorkAlone))
		require.Equal(t, p.WantsPuzzle(after), p.WantsPuzzle(p.QuoteOf(after.Step, units, WorkAlone)))
	}
}

func TestTheLearnedRateIgnoresAFloodAndFollowsGrowth(t *testing.T) {
	var state learned
	learn := func(days int, peak int64) float64 {
		for range days {
			state = defaults().Flood.learn(state, peak)
		}
		return state.Rate
	}
	assert.EqualValues(t, 400, learn(7, 400))
	assert.EqualValues(t, 400, learn(3, 50_000))
	assert.InDelta(t, 800, learn(7, 50_000), 0.001)
	assert.EqualValues(t, 1000, learn(7, 1000))
	assert.EqualValues(t, 200, learn(4, 200))
	assert.Len(t, state.Peaks, 7)
}

func FuzzATicketReadsAsItWasWritten(f *testing.F) {
	f.Add(Ticket{Payer: Payer{Addr: netip.MustParseAddr("192.0.2.1"), Provider: 7, Account: AccountOf("ann"), AtLogin: true}, Own: 3, isDiscounted: true}.Marshal())
	f.Add([]byte{1})
	f.Fuzz(func(t *testing.T, b []byte) {
		ticket, ok := ParseTicket(b)
		require.Equal(t, len(b) == ticketBytes, ok)
		again, _ := ParseTicket(ticket.Marshal())
		assert.Equal(t, ticket, again)
	})
}
