package service

import (
	"encoding/json"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/cmd/captcha/internal/settings"
	"github.com/captcha/captcha/internal/optionmap"
)

func TestAutoRaisesThePriceAndCountsItsDecisions(t *testing.T) {
	r := newRig(t, settings.Config{Auto: true, SharedLimits: true, Site: settings.Site{Secret: shopSecret, Origins: []string{shopPage}}})
	assert.Equal(t, true, r.call("POST", "/siteverify", "secret="+shopSecret+"&response="+r.token()).json["success"])
	var last reply
	for range 30 {
		last = r.call("POST", "/challenges", "", "X-Forwarded-For", "198.51.100.1")
	}
	assert.Equal(t, "classic+pow", last.text("kind"))
	for range 6 {
		last = r.call("POST", "/challenges", `{"kind": "audio"}`)
	}
	assert.Equal(t, http.StatusTooManyRequests, last.Code)

	metrics := r.call("GET", "/metrics", "").Body.String()
	for _, line := range []string{
		`captcha_price_decisions_total{reason="client",site="default",step="3"} 10`,
		`captcha_price_decisions_total{reason="client",site="default",step="refused"} 1`,
		`captcha_work_units_total{event="issued",site="default"} 78`,
		`captcha_work_units_total{event="passed",site="default"} 1`,
	} {
		assert.Contains(t, metrics, line+"\n")
	}
	assert.Equal(t, 1, strings.Count(r.logs.String(), "all visitors share one price"))
}

func TestThePriceIsSetInTheFile(t *testing.T) {
	file := filepath.Join(t.TempDir(), "captcha.toml")
	require.NoError(t, os.WriteFile(file, []byte(`auto = true
kinds = ["vro"]
[price]
period = "10m"
steps = [{challenges = 1, units = 1}, {units = 5, puzzle = true}]
`), 0o600))
	config, err := settings.Load(file, []string{`CAPTCHA_PRICE={"unit_hashes": 800}`}, nil)
	require.NoError(t, err)
	r := newRig(t, config)
	r.call("POST", "/challenges", "")
	var c challenge.Challenge
	require.NoError(t, json.Unmarshal(r.call("POST", "/challenges", "").Body.Bytes(), &c))
	assert.Equal(t, "vro+pow", c.Kind)
	assert.InDelta(t, 4000, len(c.Prompt.Work.Targets)*c.Prompt.Work.Bound/2, 32)
}

func TestBadPriceSettingsAreNamed(t *testing.T) {
	for want, config := range map[string]settings.Config{
		"price: it applies only with auto":   {Price: optionmap.Map{"network": 2}},
		`price: unknown option "step"`:       {Auto: true, Price: optionmap.Map{"step": 2}},
		"steps: units: want a whole number":  {Auto: true, Price: optionmap.Map{"steps": []any{map[string]any{"units": "5"}}}},
		`unknown key "unit"`:                 {Auto: true, Price: optionmap.Map{"steps": []any{map[string]any{"unit": 5}}}},
		"price: network: -2":                 {Auto: true, Price: optionmap.Map{"network": -2}},
		"price: period: 1ms is outside":      {Auto: true, Price: optionmap.Map{"period": "1ms"}},
		`price: period: "hour" is not`:       {Auto: true, Price: optionmap.Map{"period": "hour"}},
		"price: steps: step 1 has 0 units":   {Auto: true, Price: optionmap.Map{"steps": []any{map[string]any{}}}},
		`kinds: "vro+pow" has a proof of wo`: {Auto: true, Site: settings.Site{Kinds: []string{"vro+pow"}}},
		"options.pow: with auto":             {Auto: true, Options: map[string]optionmap.Map{"pow": {"hashes": 5}}},
	} {
		_, err := New(config, io.Discard)
		assert.ErrorContains(t, err, want)
	}
}

func TestBareWorkBesideAPuzzleIsWarnedOf(t *testing.T) {
	for _, c := range []struct {
		config settings.Config
		warns  bool
	}{
		{settings.Config{}, true}, {settings.Config{Site: settings.Site{Kinds: []string{"vro+pow", "pow"}}}, true},
		{settings.Config{Auto: true}, false}, {settings.Config{Site: settings.Site{Kinds: []string{"pow"}}}, false}, {settings.Config{Site: settings.Site{Kinds: []string{"vro+pow"}}}, false},
	} {
		r := newRig(t, c.config)
		r.announce(io.Discard, r.addr)
		assert.Equal(t, c.warns, strings.Contains(r.logs.String(), "bare pow is on offer"), c.config)
	}
}
