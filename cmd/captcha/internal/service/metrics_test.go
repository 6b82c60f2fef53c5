package service

import (
	"net/http"
	"regexp"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/challenge"
)

func TestCountersStartAtZero(t *testing.T) {
	config := twoSites()
	config.Auto, config.Kinds = true, []string{"vro"}
	r := newRig(t, config)
	series := func() map[string]string {
		values := map[string]string{}
		for _, match := range regexp.MustCompile(`(?m)^(captcha_\w+_total\{.*\}) (.+)$`).FindAllStringSubmatch(r.call("GET", "/metrics", "").Body.String(), -1) {
			values[match[1]] = match[2]
		}
		delete(values, `captcha_http_requests_total{code="200",route="metrics"}`)
		return values
	}
	before := series()
	for name, value := range before {
		assert.Equal(t, "0", value, name)
	}

	for range 60 { // up to the last step, and past the last fallback
		r.call("POST", "/challenges", "")
		id := r.call("POST", "/challenges", `{"kind": "vro"}`).text("id")
		r.call("POST", "/challenges/x"+id+"/answer", `{"response": "?"}`)
	}
	r.verify(shopSecret, "junk")
	r.verify("wrong", "junk")
	after := series()
	for name := range after {
		assert.Contains(t, before, name)
	}
	require.NotEqual(t, "0", after[`captcha_price_decisions_total{reason="client",site="shop",step="5"}`])
	require.NotEqual(t, "0", after[`captcha_price_decisions_total{reason="client",site="shop",step="refused"}`])
}

func TestTheBearerSchemeHasNoLetterCase(t *testing.T) {
	config := twoSites()
	config.MetricsToken = "scraper"
	r := newRig(t, config)
	for header, want := range map[string]int{
		"bearer scraper": http.StatusOK, "BEARER  scraper": http.StatusOK,
		"Bearer SCRAPER": http.StatusUnauthorized, "Basic scraper": http.StatusUnauthorized, "scraper": http.StatusUnauthorized, "Bearer ": http.StatusUnauthorized,
	} {
		assert.Equal(t, want, r.call("GET", "/metrics", "", "authorization", header).Code, header)
	}
}

func TestOtherEventsMakeNoSeries(t *testing.T) {
	r := newRig(t, twoSites())
	series := func() []string {
		return regexp.MustCompile(`(?m)^captcha_(challenges|price|work|solve|siteverify).*`).FindAllString(r.call("GET", "/metrics", "").Body.String(), -1)
	}
	before := series()
	for _, other := range []challenge.EventType{challenge.EventAccepted, challenge.EventRejected, challenge.EventLimited, challenge.EventLogin, "newer"} {
		r.sites[0].manager.Emit(challenge.Event{Type: other, Kind: "vro", Reason: "why", Price: challenge.Price{Step: 1, Units: 1}})
	}
	assert.Equal(t, before, series())
}
