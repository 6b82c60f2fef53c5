package service

import (
	"net/http"
	"net/url"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func newAutoRig(t *testing.T) rig {
	config := twoSites()
	config.Auto, config.Kinds, config.LogLevel = true, []string{"vro"}, "debug"
	return newRig(t, config)
}

func reportForm(secret, reference, outcome string) string {
	return url.Values{"secret": {secret}, "reference": {reference}, "outcome": {outcome}}.Encode()
}

func TestAReplayedReceiptHasTheReference(t *testing.T) {
	r := newAutoRig(t)
	form := keyedForm(r.token(), "key")
	first := r.call("POST", "/siteverify", form)
	require.NotEmpty(t, first.text("reference"))
	assert.Equal(t, first.Body.String(), r.call("POST", "/siteverify", form).Body.String())

	fixed := newRig(t, twoSites())
	assert.NotContains(t, fixed.verify(shopSecret, fixed.token()).json, "reference")
	assert.Contains(t, fixed.call("POST", "/report", reportForm(shopSecret, first.text("reference"), "good")).text("detail"), "there is no price")
}

func TestAReportIsTakenOnceAndEachRefusalHasItsReason(t *testing.T) {
	r := newAutoRig(t)
	reference := r.verify(shopSecret, r.token()).text("reference")
	good := reportForm(shopSecret, reference, "good")
	for _, c := range []struct {
		body           string
		status         int
		reason, detail string
	}{
		{"", 403, "invalid_secret", "missing"},
		{reportForm("wrong", reference, "good"), 403, "invalid_secret", "no site"},
		{reportForm(shopSecret, reference, "bad"), 400, "invalid_outcome", "good or abuse"},
		{reportForm(shopSecret, "", "good"), 400, "invalid_reference", "missing"},
		{reportForm(shopSecret, reference[:len(reference)-4], "good"), 400, "invalid_reference", "damaged"},
		{reportForm(shopSecret, r.token(), "good"), 400, "invalid_reference", "cannot be reported"},
		{reportForm(blogSecret, reference, "good"), 400, "invalid_reference", "another site"},
		{good + "&outcome=abuse", 400, "bad_request", "outcome is given twice"},
		{`{"outcome": true}`, 400, "bad_request", "JSON"},
		{strings.Repeat("x", 17<<10), 413, "too_long", "16384"},
		{good, 200, "", ""},
		{reportForm(shopSecret, reference, "abuse"), 409, "already_reported", "first report stands"},
	} {
		got := r.call("POST", "/report", c.body)
		assert.Equal(t, []any{c.status, c.reason}, []any{got.Code, got.text("reason")}, c.detail)
		assert.Contains(t, got.text("detail"), c.detail)
	}
	assert.Equal(t, http.StatusMethodNotAllowed, r.call("GET", "/report?"+good, "").Code)
	assert.Equal(t, http.StatusBadRequest, r.call("POST", "/report?secret=another", good).Code)

	second := r.verify(shopSecret, r.token()).text("reference")
	assert.Equal(t, true, r.call("POST", "/report", `{"secret": "`+shopSecret+`", "reference": "`+second+`", "outcome": "abuse"}`).json["success"])
	r.call("POST", "/challenges", "")
	metrics := r.call("GET", "/metrics", "").Body.String()
	for _, line := range []string{
		`captcha_reports_total{outcome="good",site="shop"} 1`, `captcha_reports_total{outcome="abuse",site="shop"} 1`,
		`captcha_reports_total{outcome="abuse",site="blog"} 0`, `captcha_http_requests_total{code="409",route="report"} 1`,
		`captcha_price_decisions_total{reason="report",site="shop",step="5"} 1`,
		`captcha_price_decisions_total{reason="provider",site="shop",step="3"} 0`,
		`captcha_price_decisions_total{reason="rule",site="shop",step="refused"} 0`,
	} {
		assert.Contains(t, metrics, line+"\n")
	}
	assert.NotContains(t, r.logs.String(), reference)
}
