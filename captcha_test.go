package captcha_test

import (
	"encoding/json"
	"net/http"
	"net/http/httptest"
	"net/netip"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha"
	"github.com/captcha/captcha/captchatest"
	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/pow"
	"github.com/captcha/captcha/store"
	"github.com/captcha/captcha/web"
)

func TestAnImportersTestPassesOnce(t *testing.T) {
	guard := challenge.Must(captcha.New(nil))
	signup := guard.Protect("signup", nil)(http.HandlerFunc(func(http.ResponseWriter, *http.Request) {}))
	request := httptest.NewRequest("POST", "/signup", nil)
	request.Header.Set("Captcha-Token", captchatest.Token(t, guard.Manager(), "signup"))
	for _, want := range []int{http.StatusOK, http.StatusForbidden} {
		reply := httptest.NewRecorder()
		signup.ServeHTTP(reply, request)
		assert.Equal(t, want, reply.Code)
	}
}

func TestTheFirstChallengeIsOneUnitOfHashWX(t *testing.T) {
	reply := httptest.NewRecorder()
	challenge.Must(captcha.New(nil)).ServeHTTP(reply, httptest.NewRequest("POST", "/captcha/challenges", nil))
	var c challenge.Challenge
	require.NoError(t, json.Unmarshal(reply.Body.Bytes(), &c))
	assert.Equal(t, challenge.InputNone, c.Prompt.Input)
	assert.Equal(t, "hashwx", c.Prompt.Work.Algorithm)
	assert.InDelta(t, 100_000, len(c.Prompt.Work.Targets)*c.Prompt.Work.Bound/2, 32)
}

func TestOptionsAreRefusedByName(t *testing.T) {
	memory, work := challenge.Must(store.NewMemory(nil)), challenge.Must(pow.New(nil))
	for want, o := range map[string]captcha.Options{
		"Store: Manager.Store is set too":    {Store: memory, Manager: challenge.Options{Store: memory}},
		"Store: holds a nil pointer":         {Store: (*store.Memory)(nil)},
		"Manager.Kinds":                      {Manager: challenge.Options{Kinds: []challenge.Kind{work}}},
		"Puzzles: entry 0 is nil":            {Puzzles: []challenge.Kind{nil}},
		`Puzzles: "pow" has a proof of work`: {Puzzles: []challenge.Kind{work}},
		"UnitHashes: -1":                     {UnitHashes: -1},
		"Price.Steps: step 1 has 0 units":    {Steps: []web.Step{{}}},
		"Price.Steps: step 1 is the last":    {Steps: []web.Step{{Challenges: 1, Units: 1}}},
		"Price.Steps: step 1 has 0 chall":    {Steps: []web.Step{{Units: 1}, {Units: 2}}},
		"Price.Steps: step 2 asks for less":  {Steps: []web.Step{{Challenges: 1, Units: 2}, {Units: 1}}},
		"Price.Period":                       {Web: web.Options{Price: &web.Price{Period: 60}}},
		"TrustedProxies: entry 0":            {TrustedProxies: make([]netip.Prefix, 1)},
		"ProxyHeader":                        {ProxyHeader: "a b"},
	} {
		_, err := captcha.New(&o)
		assert.ErrorContains(t, err, "Options."+want)
	}
}

func TestTheCallersOptionsStayAsTheyAre(t *testing.T) {
	o := captcha.Options{Steps: []web.Step{{Units: 3}}, Web: web.Options{Price: &web.Price{}}}
	for range 2 {
		_, err := captcha.New(&o)
		require.NoError(t, err)
	}
	assert.Zero(t, *o.Web.Price)
}
