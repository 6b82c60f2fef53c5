package web_test

import (
	"net/http"
	"net/http/httptest"
	"net/url"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha"
	"github.com/captcha/captcha/challenge"
)

func TestFallbacksAreFewHoweverTheyAreAskedFor(t *testing.T) {
	s := newPricedSite(t, 2, nil)
	hoarded := s.plainForm(bot)
	for _, kind := range []string{"classic", "audio"} {
		c := s.issue(bot, kind)
		assert.Nil(t, c.Prompt.Work)
		assert.True(t, s.passes(bot, c))
	}
	assert.Equal(t, http.StatusOK, s.send(bot, s.plainForm(bot)).Code)
	renewed := s.post(bot, "challenges/"+s.issue(bot, "").ID+"/renew", `{"kind": "classic"}`)
	fifth := s.answer(bot, renewed.ID, "wrong").Next
	require.NotNil(t, fifth)

	assert.Equal(t, "no_fallback", s.answer(bot, fifth.ID, "wrong").Reason)
	assert.Equal(t, "no_fallback", s.issue(bot, "audio").Reason)
	assert.Equal(t, challenge.Event{Type: challenge.EventRefused, Kind: "audio", Reason: "client"}, s.lastEvent())
	refused := s.send(bot, hoarded)
	assert.Equal(t, http.StatusTooManyRequests, refused.Code)
	assert.Contains(t, refused.Body.String(), "Use a browser with JavaScript and WebAssembly")
	assert.NotContains(t, refused.Body.String(), "captcha-token-id")

	assert.True(t, s.passes(bot, s.issue(bot, "")), "work still passes")
	s.clock.Advance(2 * time.Hour)
	assert.True(t, s.passes(bot, s.issue(bot, "classic")))
}

func TestPageViewsAndEmptyAnswersCostNothing(t *testing.T) {
	s := newPricedSite(t, 1, nil)
	for range 20 {
		form := s.plainForm(bot)
		form.Set("captcha-token-answer", " ")
		require.Equal(t, http.StatusForbidden, s.send(bot, form).Code)
	}
	assert.Zero(t, s.store.adds.Load())
	for range 5 {
		assert.Equal(t, http.StatusOK, s.send(bot, s.plainForm(bot)).Code)
	}
	assert.Contains(t, s.page(bot), "No more puzzles are available", "it says so before a puzzle is solved in vain")
	assert.Contains(t, s.page(bot), `start="touch"`)
}

func TestTheSiteHasACapThatOneClientCannotUseUp(t *testing.T) {
	s := newPricedSite(t, 2, func(o *captcha.Options) { o.Web.Price.SiteFallbacks = 14 }) // 7 of them for strangers
	for range 50 {
		s.issue(bot, "classic")
	}
	assert.NotEmpty(t, s.issue(stranger, "classic").ID)
	assert.NotEmpty(t, s.issue("198.51.100.1", "classic").ID)
	assert.Equal(t, "no_fallback", s.issue("198.51.100.2", "classic").Reason)
	assert.Equal(t, "site", s.lastEvent().Reason)
}

func TestFallbacksCanBeTurnedOff(t *testing.T) {
	s := newPricedSite(t, 1, func(o *captcha.Options) { o.Web.Price.Fallbacks = challenge.Off })
	assert.Empty(t, s.issue(bot, "").Fallbacks)
	assert.Equal(t, "no_fallback", s.issue(bot, "classic").Reason)
	assert.Contains(t, s.page(bot), "This check needs JavaScript.")
}

func TestAnAnswerThatIsNotJudgedCostsNoFallback(t *testing.T) {
	s := newPricedSite(t, 1, nil)
	spent := s.plainForm(bot)
	require.Equal(t, http.StatusOK, s.send(bot, spent).Code)
	for range 10 {
		for _, id := range []string{"made up", strings.Repeat("A", 22), spent.Get("captcha-token-id")} {
			require.Equal(t, http.StatusForbidden, s.send(bot, url.Values{"captcha-token-id": {id}, "captcha-token-answer": {"abc"}}).Code)
		}
	}
	for range 4 {
		assert.Equal(t, http.StatusOK, s.send(bot, s.plainForm(bot)).Code)
	}
}

func TestAFallbackIsBackAfterRetryAfter(t *testing.T) {
	for _, tries := range []int{6, 40} {
		s := newPricedSite(t, 2, nil)
		s.clock.Advance(7 * time.Minute)
		var refused *httptest.ResponseRecorder
		for range tries {
			refused = serve(s.replica(), from(bot, newRequest("POST", "/challenges", `{"kind": "classic"}`)))
		}
		assertProblem(t, refused, http.StatusTooManyRequests, "no_fallback")
		s.clock.Advance(time.Duration(challenge.Must(strconv.Atoi(refused.Header().Get("Retry-After")))) * time.Second)
		assert.NotEmpty(t, s.issue(bot, "classic").ID)
	}
}
