package web_test

import (
	"fmt"
	"net/http"
	"net/netip"
	"net/url"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha"
	"github.com/captcha/captcha/captchatest"
	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/web"
)

const day = 24 * time.Hour

// pass pays for a challenge and sends its form.
func (s *pricedSite) pass(addr string, c pricedReply) challenge.Pass {
	return s.passOf(addr, url.Values{"captcha-token": {s.solve(addr, c).Token}})
}

func (s *pricedSite) passOf(addr string, form url.Values) (pass challenge.Pass) {
	s.t.Helper()
	w := serve(s.replica().Protect("signup", nil)(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) { pass, _ = web.Passed(r) })), from(addr, formRequest(form)))
	require.Equal(s.t, http.StatusOK, w.Code)
	return pass
}

func (s *pricedSite) report(addr string, outcome web.Outcome, count int) {
	s.t.Helper()
	for range count {
		require.NoError(s.t, s.replica().Report(s.t.Context(), s.pass(addr, s.issue(addr, "")).Reference, outcome))
	}
}

// priceOf is a new challenge's kind and units, and what set them.
func (s *pricedSite) priceOf(addr string, headers ...string) string {
	c := s.post(addr, "challenges", `{"scope": "signup", "sealed": true}`, headers...)
	return fmt.Sprint(c.Kind, " ", c.Price.Units, " ", s.lastEvent().Reason)
}

// flood takes a site whose normal rate is 5 to eight times that.
func (s *pricedSite) flood() {
	for i := range 40 {
		s.pay(fmt.Sprintf("2001:db8:%x::1", s.turn+i), 1)
	}
}

func TestANetworkIsKnownFromTheNextDayForThirty(t *testing.T) {
	for _, sealed := range []bool{true, false} {
		s, _ := newSealedSite(t, 1, func(o *captcha.Options) { o.Web.Price.NormalRate = 5 })
		s.sealed = sealed
		s.pay(bot, 1)
		s.flood()
		s.pay(stranger, 1)
		assert.Equal(t, "pow 16 site", s.priceOf("192.0.2.2"))
		s.clock.Advance(29 * day)
		s.flood()
		assert.Equal(t, "pow 2 site", s.priceOf("192.0.2.2"))
		assert.Equal(t, "pow 16 site", s.priceOf(stranger), "it paid only in a flood")
		for i := range 11 {
			addr := fmt.Sprint("192.0.2.", 10+i)
			require.Equal(t, 2, s.pass(addr, s.issue(addr, "")).Price.Units)
		}
		s.flood()
		assert.Equal(t, "pow 16 site", s.priceOf("192.0.2.2"), "one pass buys a few, and no more")
		s.clock.Advance(day)
		s.flood()
		assert.Equal(t, "pow 16 site", s.priceOf("192.0.2.2"))
	}
}

func TestTheNormalRateIsLearnedAndSharedThroughTheStore(t *testing.T) {
	var options captcha.Options
	s, _ := newSealedSite(t, 2, func(o *captcha.Options) {
		o.Web.Price.Flood = web.FloodOptions{InitialRate: 50, MinRate: 2}
		options = *o
	})
	for range 2 {
		s.flood()
		assert.Equal(t, "pow 1 client", s.priceOf(stranger), "the first day is only part of one")
		s.clock.Advance(day)
	}
	s.replicas = []*web.Handler{challenge.Must(captcha.New(&options))}
	s.flood()
	assert.Equal(t, "pow 1 client", s.priceOf(stranger))
	s.flood()
	assert.Equal(t, "pow 2 site", s.priceOf(stranger), "80 is twice the busiest hour")
}

func TestAnAccountIsCountedInPlaceOfItsAddress(t *testing.T) {
	account := ""
	s, _ := newSealedSite(t, 2, func(o *captcha.Options) {
		o.Web.Price.Account = func(*http.Request) string { return account }
	})
	s.pay(bot, 40)
	account = "ann"
	assert.Equal(t, "pow 1 client", s.priceOf(bot))
	for i := range 10 {
		s.pay(fmt.Sprintf("2001:db8:%x::1", i), 1)
	}
	assert.Equal(t, "pow 2 client", s.priceOf(stranger))
	s.report(stranger, web.Abuse, 1)
	assert.Equal(t, "classic+pow 16 report", s.priceOf("198.51.100.1"))
	account = ""
	assert.Equal(t, "pow 1 client", s.priceOf(stranger))
}

func TestRulesAndProviders(t *testing.T) {
	prefix := netip.MustParsePrefix
	s, _ := newSealedSite(t, 1, func(o *captcha.Options) {
		o.Web.Price.Provider = func(addr netip.Addr) uint32 { return map[byte]uint32{1: 16509, 2: 64500}[addr.As16()[15]%10] }
		o.Web.Price.Rules = []web.Rule{
			{Prefix: prefix("192.0.2.0/28"), Exempt: true}, {Prefix: prefix("192.0.2.0/24"), Deny: true},
			{Prefix: prefix("198.51.100.0/24"), Crowd: 3}, {Provider: 64500, Step: 4},
		}
	})
	s.pay(bot, 45)
	assert.Equal(t, "pow 1 rule", s.priceOf(bot))
	s.pay("198.51.100.1", 29)
	assert.Equal(t, "pow 1 client", s.priceOf("198.51.100.1"))
	s.pay("198.51.100.1", 1)
	assert.Equal(t, "pow 2 client", s.priceOf("198.51.100.1"))
	assert.Equal(t, "pow 4 provider", s.priceOf("203.0.113.1"))
	assert.Equal(t, "pow 4 provider", s.priceOf("2002:cb00:7101::5"), "the same address, by 6to4")
	s.pay("203.0.113.1", 20)
	assert.Equal(t, "pow 16 provider", s.priceOf("203.0.113.1"), "people use VPNs, so it brings no puzzle")
	assert.Equal(t, "classic+pow 8 rule", s.priceOf("203.0.113.2"))

	token := url.Values{"captcha-token": {captchatest.Token(t, s.replica().Manager(), "signup")}}
	for _, denied := range []string{"192.0.2.99", "64:ff9b::192.0.2.99"} {
		for _, s.sealed = range []bool{true, false} {
			assert.Equal(t, "denied", s.issue(denied, "").Reason)
		}
		assert.NotContains(t, s.page(denied), "captcha-token-id")
		assert.Equal(t, http.StatusForbidden, s.send(denied, token).Code)
	}
	assert.Equal(t, http.StatusOK, s.send(stranger, token).Code)
}

func TestAbuseRaisesItsClientForAWeekAndAtLastItsNetworkAndProvider(t *testing.T) {
	s, _ := newSealedSite(t, 2, func(o *captcha.Options) {
		o.Web.Price.NormalRate, o.Web.Price.Reports.ProviderAbuse = 5, 4
		o.Web.Price.Provider = func(addr netip.Addr) uint32 { return map[bool]uint32{true: 64500}[addr.Is4()] }
	})
	s.report(bot, web.Abuse, 1)
	assert.Equal(t, "classic+pow 16 report", s.priceOf(bot))
	assert.Equal(t, "no_fallback", s.issue(bot, "classic").Reason)
	assert.Equal(t, "pow 1 client", s.priceOf("192.0.2.2"))
	s.clock.Advance(day)
	s.flood()
	assert.Equal(t, "pow 16 site", s.priceOf("192.0.2.2"), "the network is no longer known")

	s.clock.Advance(6*day - time.Second)
	assert.Equal(t, "classic+pow 16 report", s.priceOf(bot))
	s.clock.Advance(time.Second)
	assert.Equal(t, "pow 1 client", s.priceOf(bot))
	s.report("192.0.2.3", web.Abuse, 2)
	assert.Equal(t, "pow 4 report", s.priceOf("192.0.2.2"))
	assert.Equal(t, "pow 1 client", s.priceOf(stranger))
	s.report("198.51.100.1", web.Abuse, 1)
	assert.Equal(t, "pow 4 report", s.priceOf(stranger))
}

func TestOneAbuserDoesNotUndoACrowdsGoodReports(t *testing.T) {
	s, _ := newSealedSite(t, 2, nil)
	s.report(bot, web.Good, 30)
	s.report(bot, web.Abuse, 1)
	s.clock.Advance(2 * time.Hour)
	s.pay(bot, 29)
	assert.Equal(t, "pow 1 client", s.priceOf(bot))
	s.pay(bot, 1)
	assert.Equal(t, "pow 2 client", s.priceOf(bot))
}

func TestAPassIsReportedOnceWithinAWeek(t *testing.T) {
	s, spy := newSealedSite(t, 2, nil)
	report := func(reference string) error { return s.replica().Report(t.Context(), reference, web.Good) }
	sealed, plain, late := s.pass(bot, s.issue(bot, "")).Reference, s.passOf(bot, s.plainForm(bot)).Reference, s.pass(bot, s.issue(bot, "")).Reference
	inTest := s.passOf(bot, url.Values{"captcha-token": {captchatest.Token(t, s.replica().Manager(), "signup")}}).Reference
	assert.ErrorContains(t, s.replica().Report(t.Context(), sealed, "fine"), `the outcome "fine" is not "good" or "abuse"`)
	spy.down.Store(true)
	assert.ErrorIs(t, report(sealed), challenge.ErrStore)
	spy.down.Store(false)
	s.clock.Advance(7 * day)
	for _, reference := range []string{sealed, plain, inTest} {
		assert.Regexp(t, `^[\w-]{1,128}$`, reference)
		assert.NoError(t, report(reference))
		assert.ErrorIs(t, report(reference), web.ErrReported)
	}

	other, _ := newSealedSite(t, 1, func(o *captcha.Options) { o.Store, o.Manager.Namespace = spy, "other" })
	s.clock.Advance(time.Second)
	for reference, cause := range map[string]string{
		late: "over 7 days old", "": "damaged", late[:len(late)-4]: "damaged", late[:50] + "\n" + late[50:]: "damaged", "Ag" + late[2:]: "format version 2",
		s.issue(bot, "").ID: "another site or purpose", other.pass(bot, other.issue(bot, "")).Reference: "from another site", strings.Repeat("A", 1<<20): "damaged",
	} {
		assert.ErrorIs(t, report(reference), web.ErrReference)
		assert.ErrorContains(t, report(reference), cause)
	}
	assert.ErrorIs(t, newFixture(t, nil).Report(t.Context(), sealed, web.Good), web.ErrReference)
}

func TestALoginsFallbacksAreCountedApart(t *testing.T) {
	s, _, _ := countedLogins(t, nil)
	for _, s.sealed = range []bool{true, false} {
		s.clock.Advance(2 * time.Hour)
		for range 5 {
			require.True(t, s.passes(bot, s.issue(bot, "classic")))
		}
		assert.Equal(t, "no_fallback", s.issue(bot, "classic").Reason)
		c := s.post(bot, "challenges", fmt.Sprintf(`{"scope": "login", "kind": "classic", "sealed": %t}`, s.sealed))
		assert.NotEmpty(t, s.solve(bot, s.post(bot, "challenges/"+c.ID+"/renew", "")).Token)
	}
}

func TestTheNewOptionsAreRefusedByName(t *testing.T) {
	prefix := netip.MustParsePrefix("192.0.2.0/24")
	for want, price := range map[string]web.Price{
		"Rules: rule 1 needs either":     {Rules: []web.Rule{{Deny: true}}},
		"Rules: rule 2 does nothing":     {Rules: []web.Rule{{Prefix: prefix, Deny: true}, {Prefix: prefix}}},
		"Rules: rule 1 contradicts":      {Rules: []web.Rule{{Prefix: prefix, Exempt: true, Step: 2}}},
		"Rules: rule 1 has step 6":       {Rules: []web.Rule{{Prefix: prefix, Step: 6}}},
		"Rules: rule 1 has a crowd of":   {Rules: []web.Rule{{Prefix: prefix, Crowd: -1}}},
		"Rules: rule 1 names a provider": {Rules: []web.Rule{{Provider: 1, Deny: true}}},
		"Hosting: it has no effect":      {Hosting: []uint32{1}},
		"Flood.Multiples":                {Flood: web.FloodOptions{Multiples: []int{3, 2}}},
		"Reports.Days: 31":               {Reports: web.ReportOptions{Days: 31}},
		"ReservedFallbacks: 101":         {ReservedFallbacks: 101},
	} {
		_, err := captcha.New(&captcha.Options{Web: web.Options{Price: &price}})
		assert.ErrorContains(t, err, "Options.Price."+want)
	}
}
