package web_test

import (
	"fmt"
	"net/http"
	"net/netip"
	"net/url"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha"
	"github.com/captcha/captcha/captchatest"
	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/store"
	"github.com/captcha/captcha/web"
)

func TestThePriceRisesByTheTable(t *testing.T) {
	s := newPricedSite(t, 2, nil)
	for i := range 60 {
		step := min(i/10, 4)
		c := s.issue(bot, "")
		require.Equal(t, challenge.Price{Step: step + 1, Units: 1 << step}, c.Price, "challenge %d", i+1)
		require.InDelta(t, 100_000<<step, len(c.Prompt.Work.Targets)*c.Prompt.Work.Bound/2, 32)
		require.Equal(t, step >= 3, c.Prompt.Input == challenge.InputText)
		require.Equal(t, challenge.Event{Type: challenge.EventIssued, Kind: c.Kind, Attempt: 1, Price: c.Price, Reason: "client"}, s.lastEvent())
		require.True(t, s.passes(bot, c), "sixty people behind one address all get through")
	}
	assert.EqualValues(t, 60, s.store.adds.Load(), "one round trip a challenge")
	assert.Equal(t, 1, s.issue(stranger, "").Price.Step)
}

func TestWorkAloneStaysOnOfferAtFourTimesTheUnits(t *testing.T) {
	s := newPricedSite(t, 1, nil)
	first := s.issue(bot, "")
	assert.Equal(t, "[{pow Automatic check}] [{classic Distorted text} {audio Audio}]", fmt.Sprint(first.Kinds, first.Fallbacks))
	c := s.draw(bot, 30)
	assert.Equal(t, "[{classic+pow Distorted text} {audio+pow Audio} {pow Automatic check}]", fmt.Sprint(c.Kinds))
	alone := s.post(bot, "challenges/"+c.ID+"/renew", `{"kind": "pow"}`)
	assert.Equal(t, challenge.Price{Step: 4, Units: 32}, alone.Price)
	assert.Equal(t, c.Kinds, alone.Kinds)
	assert.True(t, s.passes(bot, alone))
}

func TestAChallengeKeepsThePriceOfItsIssue(t *testing.T) {
	s := newPricedSite(t, 2, nil)
	cheap, hoarded, dear := s.issue(bot, ""), s.issue(bot, ""), s.draw(bot, 40)
	assert.True(t, s.passes(bot, cheap))
	assert.Equal(t, challenge.Price{Step: 1, Units: 1}, s.lastEvent().Price)

	assert.Equal(t, 5, s.post(stranger, "challenges/"+dear.ID+"/renew", "").Price.Step, "a series never gets cheaper")
	assert.Equal(t, "series", s.lastEvent().Reason)
	s.clock.Advance(5*time.Minute + time.Second)
	assert.Equal(t, 5, s.answer(bot, hoarded.ID, "late").Next.Price.Step, "a cheap one cannot be kept alive")
}

func TestAWrongAnswerCountsLikeAChallenge(t *testing.T) {
	s := newPricedSite(t, 1, nil)
	c := s.issue(bot, "")
	for range 3 {
		c = *s.answer(bot, c.ID, "0").Next
	}
	assert.Equal(t, "too_many_attempts", s.answer(bot, c.ID, "0").Reason)
	assert.Equal(t, 1, s.draw(bot, 2).Price.Step) // four challenges, four wrong answers and these
	assert.Equal(t, 2, s.draw(bot, 1).Price.Step)
}

func TestAnEndpointWithoutAPriceEarnsNothing(t *testing.T) {
	s := newPricedSite(t, 1, nil)
	free := challenge.Must(web.New(s.replicas[0].Manager(), nil))
	issue := func() string {
		return decode(t, serve(free, newRequest("POST", "/challenges", `{"scope": "signup"}`))).ID
	}
	id := issue()
	token := decode(t, serve(free, newRequest("POST", "/challenges/"+id+"/answer", fmt.Sprintf(`{"response": %q}`, s.solution(id))))).Token
	require.NotEmpty(t, token)
	assert.Equal(t, http.StatusForbidden, s.send(bot, url.Values{"captcha-token": {token}}).Code)

	for _, id := range []string{issue(), s.plainForm(bot).Get("captcha-token-id")} {
		assert.Equal(t, "not_found", s.answer(bot, id, s.solution(id)).Reason)
	}
}

func TestCountsFade(t *testing.T) {
	s := newPricedSite(t, 1, nil)
	s.draw(bot, 45)
	for _, later := range []struct {
		wait time.Duration
		step int
	}{{61 * time.Minute, 5}, {29 * time.Minute, 3}, {30 * time.Minute, 1}} {
		s.clock.Advance(later.wait)
		assert.Equal(t, later.step, s.issue(bot, "").Price.Step)
	}
}

func TestWhatCountsAsOneClient(t *testing.T) {
	for _, c := range []struct {
		first, second string
		step          int
	}{
		{"2001:db8:1:2::1", "2001:db8:1:2:ffff::9", 2}, {"2001:db8:1:2::1", "2001:db8:1:3::1", 1},
		{bot, "64:ff9b::" + bot, 2}, {bot, "64:ff9b:1::" + bot, 2}, {bot, "::ffff:" + bot, 2}, {bot, "2002:c000:201:7::1", 2},
		{"64:ff9b::" + bot, "64:ff9b::" + stranger, 1}, {bot, "192.0.2.2", 1},
	} {
		s := newPricedSite(t, 1, nil)
		s.draw(c.first, 10)
		assert.Equal(t, c.step, s.issue(c.second, "").Price.Step, c)
	}
}

func TestANetworkHasTenClientsAllowances(t *testing.T) {
	for _, format := range []string{"192.0.2.%d", "2001:db8:1:%x::1"} {
		s := newPricedSite(t, 2, nil)
		for i := range 100 {
			require.Equal(t, 1, s.issue(fmt.Sprintf(format, i), "").Price.Step)
		}
		assert.Equal(t, 2, s.issue(fmt.Sprintf(format, 200), "").Price.Step)
		assert.Equal(t, "network", s.lastEvent().Reason)
		assert.Equal(t, 1, s.issue(stranger, "").Price.Step)
	}
}

func TestOneClientCannotRaiseOthersPrice(t *testing.T) {
	s := newPricedSite(t, 2, func(o *captcha.Options) { o.Web.Price.NormalRate = 30 })
	s.draw(bot, 250)
	assert.Equal(t, 1, s.issue("192.0.2.2", "").Price.Step)
}

func TestAFloodOfPassesRaisesTheWorkAndBringsNoPuzzle(t *testing.T) {
	for _, sealed := range []bool{true, false} {
		s := newPricedSite(t, 1, func(o *captcha.Options) { o.Web.Price.NormalRate = 10 })
		s.sealed = sealed
		units := map[int]int{}
		for i := range 100 {
			addr := fmt.Sprintf("2001:db8:%x::1", i)
			c := s.issue(addr, "")
			require.Equal(t, "[{pow Automatic check}]", fmt.Sprint(c.Kinds))
			require.True(t, s.passes(addr, c))
			units[c.Price.Units]++
		}
		assert.Equal(t, map[int]int{1: 19, 2: 10, 4: 20, 8: 30, 16: 21}, units)
		c := s.issue(stranger, "")
		assert.Equal(t, "site", s.lastEvent().Reason)
		assert.Equal(t, c.Price, s.post(stranger, "challenges/"+c.ID+"/renew", "").Price, "nor does a renewal")
	}
}

func TestTheApplicationCanRaiseTheStep(t *testing.T) {
	s := newPricedSite(t, 1, func(o *captcha.Options) {
		o.Web.Price.Raise = func(_ *http.Request, scope string) int {
			return map[string]int{"signup": 4, "admin": 99, "news": -5}[scope]
		}
	})
	assert.Equal(t, "classic+pow", s.issue(bot, "").Kind)
	assert.Equal(t, "application", s.lastEvent().Reason)
	assert.Equal(t, 5, s.post(bot, "challenges", `{"scope": "admin"}`).Price.Step)
	news := s.post(bot, "challenges", `{"scope": "news"}`)
	assert.Equal(t, 1, news.Price.Step)
	assert.False(t, s.passes(bot, news), "it is no pass for the dearer scope")
}

func TestEachProcessCountsForItselfWithoutACounter(t *testing.T) {
	lacking := newPricedSite(t, 2, func(o *captcha.Options) { o.Store = struct{ store.Store }{o.Store} })
	assert.Equal(t, 2, lacking.draw(bot, 40).Price.Step)
	assert.Empty(t, lacking.log.String())

	s := newPricedSite(t, 1, nil)
	s.draw(bot, 15)
	s.store.down.Store(true)
	assert.Equal(t, 3, s.draw(bot, 6).Price.Step)
	assert.Equal(t, 1, strings.Count(s.log.String(), "counting in this process alone"))
	assert.EqualValues(t, 16, s.store.adds.Load(), "a failing store is left alone for a while")
	s.store.down.Store(false)
	s.clock.Advance(time.Minute)
	assert.Equal(t, 3, s.issue(bot, "").Price.Step)
	assert.EqualValues(t, 17, s.store.adds.Load())
}

func TestAnUntrustedProxyIsReportedOnce(t *testing.T) {
	s := newPricedSite(t, 1, func(o *captcha.Options) { o.TrustedProxies = []netip.Prefix{netip.MustParsePrefix("127.0.0.1/32")} })
	s.post("127.0.0.1", "challenges", "", "X-Forwarded-For", stranger)
	s.issue(bot, "")
	assert.Empty(t, s.log.String())
	var last pricedReply
	for i := range 10 {
		last = s.post(bot, "challenges", "", "X-Real-IP", fmt.Sprint("198.51.100.", i), "X-Forwarded-For", fmt.Sprint("198.51.100.", i))
	}
	assert.Equal(t, 2, last.Price.Step)
	assert.Equal(t, 1, strings.Count(s.log.String(), "all visitors share one price: add its address to TrustedProxies"))
}

func TestAPriceNeedsWorkThatScales(t *testing.T) {
	for want, kinds := range map[string][]challenge.Kind{`"sums" cannot be multiplied`: toys(), "no kind with a proof of work": toys()[1:]} {
		_, err := web.New(captchatest.NewManager(t, &challenge.Options{Kinds: kinds}), &web.Options{Price: &web.Price{}})
		assert.ErrorContains(t, err, want)
	}
}

func TestReplicasShareARateLimit(t *testing.T) {
	s := newPricedSite(t, 2, func(o *captcha.Options) { o.Web.Limits = web.Limits{Issue: 6, Shared: true} })
	assert.NotEmpty(t, s.draw(bot, 6).ID)
	refused := serve(s.replica(), from(bot, newRequest("POST", "/challenges", "")))
	assertProblem(t, refused, http.StatusTooManyRequests, "rate_limited")
	assert.Equal(t, "rate_limited", s.draw(bot, 4).Reason)
	assert.NotEmpty(t, s.issue(stranger, "").ID)
	s.clock.Advance(time.Duration(challenge.Must(strconv.Atoi(refused.Header().Get("Retry-After")))) * time.Second)
	assert.NotEmpty(t, s.issue(bot, "").ID)
}
