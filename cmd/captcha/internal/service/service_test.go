package service

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"io"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/captchatest"
	"github.com/captcha/captcha/cmd/captcha/internal/service/siteverify"
	"github.com/captcha/captcha/cmd/captcha/internal/settings"
	"github.com/captcha/captcha/internal/optionmap"
	"github.com/captcha/captcha/store"
)

const (
	shopSecret = "the secret of the shop"
	blogSecret = "the secret of the blog"
	shopPage   = "https://shop.example"
)

// rig is a service that is called in memory.
type rig struct {
	*Service
	t    *testing.T
	logs *bytes.Buffer
}

func twoSites() settings.Config {
	return settings.Config{Site: settings.Site{Kinds: []string{"vro", "pow"}}, Sites: []settings.Site{
		{Key: "shop", Secret: shopSecret, Origins: []string{shopPage}, Field: "g-recaptcha-response"},
		{Key: "blog", Secret: blogSecret, Kinds: []string{"tgc"}},
	}}
}

func newRig(t *testing.T, config settings.Config) rig {
	t.Helper()
	logs := new(bytes.Buffer)
	s, err := New(config, logs)
	require.NoError(t, err)
	require.NoError(t, s.Connect(t.Context()))
	t.Cleanup(func() { assert.NoError(t, s.Close()) })
	return rig{s, t, logs}
}

type reply struct {
	*httptest.ResponseRecorder
	json map[string]any
}

func (r reply) text(key string) string {
	text, _ := r.json[key].(string)
	return text
}

// call takes headers as names and values in turn.
func (r rig) call(method, target, body string, headers ...string) reply {
	request := httptest.NewRequest(method, target, strings.NewReader(body))
	for i := 0; i < len(headers); i += 2 {
		request.Header.Set(headers[i], headers[i+1])
	}
	got := reply{ResponseRecorder: httptest.NewRecorder()}
	r.ServeHTTP(got, request)
	_ = json.Unmarshal(got.Body.Bytes(), &got.json)
	return got
}

// token solves a challenge of the first site, as the shop's page would.
func (r rig) token() string {
	r.t.Helper()
	id := r.call("POST", "/challenges", `{"scope": "sign up"}`, "Origin", shopPage).text("id")
	answer, _ := json.Marshal(map[string]string{"response": captchatest.Solution(r.t, r.sites[0].manager, id)})
	token := r.call("POST", "/challenges/"+id+"/answer", string(answer), "Origin", shopPage).text("token")
	require.Regexp(r.t, `^[\w-]{100}$`, token)
	return token
}

func (r rig) verify(secret, token string) reply {
	return r.call("GET", "/siteverify?"+url.Values{"secret": {secret}, "response": {token}}.Encode(), "")
}

func TestDefaultsOfferTheSevenKinds(t *testing.T) {
	r := newRig(t, settings.Config{})
	assert.Equal(t, "127.0.0.1:8080", r.addr.String())
	assert.NotEqual(t, newRig(t, settings.Config{}).sites[0].Secret, r.sites[0].Secret)
	for _, name := range []string{"classic", "vro", "handwritten", "twostep", "tgc", "audio", "pow"} {
		issued := r.call("POST", "/challenges", `{"kind": "`+name+`"}`)
		assert.Equal(t, name, issued.text("kind"))
		assert.Equal(t, http.StatusOK, r.call("GET", "/"+issued.text("media"), "").Code, name)
		assert.Equal(t, http.StatusNotFound, r.call("GET", "/test/solution/"+issued.text("id"), "").Code)
	}
}

func TestSitesAreApart(t *testing.T) {
	r := newRig(t, twoSites())
	blog := r.call("POST", "/sites/blog/challenges", "")
	assert.Equal(t, "tgc", blog.text("kind"))
	assert.Equal(t, http.StatusOK, r.call("GET", "/sites/blog/"+blog.text("media"), "").Code)
	assert.Equal(t, http.StatusNotFound, r.call("GET", "/sites/shop/"+blog.text("media"), "").Code)
	assert.Equal(t, "kind", r.call("POST", "/sites/blog/challenges", `{"kind": "pow"}`).text("reason"))
	assert.Contains(t, r.call("GET", "/sites/shop/widget.js", "").Body.String(), "g-recaptcha-response")
	assert.NotContains(t, r.call("GET", "/sites/blog/widget.js", "").Body.String(), `"g-recaptcha-response"`)
	for _, path := range []string{"/sites/none/challenges", "/sites/", "/x/challenges", "/sites/blog/siteverify"} {
		assert.Equal(t, "no_route", r.call("POST", path, "").text("reason"), path)
	}
}

func TestPriceKeepsTheOptionsOfBothKinds(t *testing.T) {
	r := newRig(t, settings.Config{Site: settings.Site{Kinds: []string{"wide+pow"}}, Options: map[string]optionmap.Map{
		"wide": {"kind": "vro", "width": 320}, "pow": {"targets": 3},
	}})
	issued := r.call("POST", "/challenges", "")
	assert.Equal(t, "wide+pow", issued.text("kind"))
	prompt := issued.json["prompt"].(map[string]any)
	assert.EqualValues(t, 320, prompt["width"])
	assert.Len(t, prompt["work"].(map[string]any)["targets"], 3)
}

func TestRateLimitsAndProxies(t *testing.T) {
	r := newRig(t, settings.Config{Site: settings.Site{Kinds: []string{"vro"}}, IssueLimit: 1, TrustedProxies: []string{"192.0.2.1"}})
	issueFor := func(client string) int { return r.call("POST", "/challenges", "", "X-Forwarded-For", client).Code }
	assert.Equal(t, []int{200, 429, 200}, []int{issueFor("198.51.100.1"), issueFor("198.51.100.1"), issueFor("198.51.100.2")})
}

func TestTestSeed(t *testing.T) {
	run := func(seed string) (transcript []string) {
		r := newRig(t, settings.Config{Site: settings.Site{Kinds: []string{"vro"}}, TestSeed: seed, IssueLimit: 1})
		for range 3 {
			id := r.call("POST", "/challenges", "").text("id")
			solution := r.call("GET", "/test/solution/"+id, "").text("solution")
			token := r.call("POST", "/challenges/"+id+"/answer", `{"response": "`+solution+`"}`).text("token")
			assert.Equal(t, true, r.verify(testSecret, token).json["success"])
			assert.Equal(t, http.StatusNotFound, r.call("GET", "/test/solution/"+id, "").Code)
			transcript = append(transcript, id, solution, token)
		}
		return transcript
	}
	assert.Equal(t, run("one"), run("one"))
	assert.NotEqual(t, run("one"), run("two"))
}

func TestTestSeedIsNoWayIntoALiveService(t *testing.T) {
	config := twoSites()
	config.Store = "sqlite:" + t.TempDir() + "/shared.db"
	live := newRig(t, config)
	config.TestSeed = "s"
	test := newRig(t, config)
	assert.Equal(t, false, live.verify(shopSecret, test.token()).json["success"])
	assert.Equal(t, http.StatusNotFound, test.call("GET", "/test/solution/"+live.call("POST", "/challenges", "").text("id"), "").Code)
}

// New opens no socket, so these addresses are only parsed.
func TestTestSeedStaysOnLoopback(t *testing.T) {
	for addr, loopback := range map[string]bool{"127.0.0.1:0": true, "[::1]:0": true, ":0": false, "0.0.0.0:0": false, "[::]:0": false} {
		config := settings.Config{Site: settings.Site{Kinds: []string{"pow"}}, Addr: addr, TestSeed: "s"}
		if _, err := New(config, io.Discard); loopback {
			assert.NoError(t, err)
		} else {
			assert.ErrorContains(t, err, "--allow-remote-test-seed", addr)
		}
		config.AllowRemoteTestSeed = true
		_, err := New(config, io.Discard)
		assert.NoError(t, err)
	}
}

func TestMetricsAndLogsHoldNothingSecret(t *testing.T) {
	config := twoSites()
	config.LogLevel, config.LogFormat, config.MetricsToken = "debug", "json", "scraper"
	r := newRig(t, config)
	id, token := r.call("POST", "/challenges", "").text("id"), r.token()
	r.call("GET", "/challenges/"+id+"/media", "")
	r.verify(shopSecret, token)
	r.verify(shopSecret, token)

	assert.Equal(t, http.StatusUnauthorized, r.call("GET", "/metrics", "").Code)
	metrics := r.call("GET", "/metrics", "", "Authorization", "Bearer scraper").Body.String()
	for _, line := range []string{
		`captcha_challenges_total{event="issued",kind="vro",site="shop"} 2`,
		`captcha_solve_seconds_count{kind="vro",site="shop"} 1`,
		`captcha_siteverify_total{result="success",site="shop"} 1`,
		`captcha_siteverify_total{result="timeout-or-duplicate",site="shop"} 1`,
		`captcha_http_requests_total{code="200",route="media"} 1`,
		`captcha_memory_entries 1`,
	} {
		assert.Contains(t, metrics, line+"\n")
	}
	assert.Contains(t, r.logs.String(), `"route":"siteverify"`)
	metrics = strings.NewReplacer(siteverify.CodeMissingSecret, "", siteverify.CodeInvalidSecret, "", siteverify.CodeOtherSite, "").Replace(metrics)
	for _, secret := range []string{id, token, "secret", "scraper"} {
		assert.NotContains(t, r.logs.String()+metrics, secret)
	}
}

type downStore struct{ store.Store }

func (downStore) Put(context.Context, string, []byte, time.Duration) error { return errors.New("down") }
func (downStore) Take(context.Context, string) ([]byte, error)             { return nil, errors.New("down") }

func TestStoreFailureIsNoVerdict(t *testing.T) {
	config := twoSites()
	config.Store = "sqlite:" + t.TempDir() + "/a #1%.db"
	r := newRig(t, config)
	token, working := r.token(), r.store.Store
	assert.Equal(t, http.StatusOK, r.call("GET", "/healthz", "").Code)

	r.store.Store, r.health.probed = downStore{working}, time.Time{}
	assert.Equal(t, http.StatusServiceUnavailable, r.call("GET", "/healthz", "").Code)
	assert.Equal(t, http.StatusServiceUnavailable, r.call("POST", "/challenges", "").Code)
	refused := r.verify(shopSecret, token)
	assert.Equal(t, http.StatusServiceUnavailable, refused.Code)
	assert.JSONEq(t, `{"success": false, "error-codes": ["internal-error"]}`, refused.Body.String())
	assert.Contains(t, r.logs.String(), "down")

	r.store.Store = working
	assert.Equal(t, true, r.verify(shopSecret, token).json["success"])
}

func TestTheConfigOfVersion1Serves(t *testing.T) {
	config, err := settings.Load("../settings/testdata/v1.toml", []string{"CAPTCHA_SHOP_SECRET=" + shopSecret + "\n", `CAPTCHA_OPTIONS={"vro": {"width": 300}}`},
		[]settings.Flag{{Key: "attempts", Value: "6"}, {Key: "option", Value: "vro.height=100"}})
	require.NoError(t, err)
	r := newRig(t, config)
	assert.Equal(t, []string{"vro+pow", "hard"}, r.byKey["shop"].manager.Kinds(""))
	assert.Equal(t, []string{"pow"}, r.byKey["blog"].manager.Kinds(""))
	issued := r.call("POST", "/challenges", `{"language": "de"}`)
	assert.EqualValues(t, 6, issued.json["attempts_left"])
	assert.Subset(t, issued.json["prompt"], map[string]any{"width": 300.0, "height": 100.0, "instruction": "Tippe die großen Zeichen nach ihren Zahlen. Groß- und Kleinschreibung spielt keine Rolle."})
	assert.Equal(t, true, r.verify(shopSecret, r.token()).json["success"])
}
