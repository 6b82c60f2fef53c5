package web_test

import (
	"compress/gzip"
	"context"
	"errors"
	"io"
	"net/http"
	"net/http/httptest"
	"net/netip"
	"net/url"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/web"
)

func TestASeriesFromIssueToToken(t *testing.T) {
	f := newFixture(t, nil)
	first := f.post("challenges", `{"kind": "picture", "scope": "signup"}`)
	assert.Equal(t, "picture", first.Kind)
	assert.Equal(t, f.clock.Now().Add(5*time.Minute), first.ExpiresAt)
	assert.Equal(t, 300.0, first.ExpiresIn)

	assert.Equal(t, reply{Reason: "empty"}, f.answer(first.ID, " "))
	wrong := f.answer(first.ID, "no")
	assert.Equal(t, "wrong", wrong.Reason)
	assert.Equal(t, 3, wrong.Next.AttemptsLeft)

	f.clock.Advance(5 * time.Minute)
	late := f.answer(wrong.Next.ID, "no")
	assert.Equal(t, "expired", late.Reason)
	renewed := f.post("challenges/"+late.Next.ID+"/renew", `{"kind": "voice"}`)
	assert.Equal(t, 2, renewed.AttemptsLeft)

	passed := f.answer(renewed.ID, f.solution(renewed.ID))
	assert.True(t, passed.Passed)
	assert.Equal(t, 300.0, passed.ExpiresIn)
	pass, err := f.manager.Redeem(t.Context(), "signup", passed.Token)
	require.NoError(t, err)
	assert.Equal(t, "voice", pass.Kind)
}

func TestASeriesEnds(t *testing.T) {
	f := newFixture(t, nil)
	id := f.post("challenges", "").ID
	for range 3 {
		id = f.answer(id, "no").Next.ID
	}
	assertProblem(t, serve(f, newRequest("POST", "/challenges/"+id+"/renew", "")), 409, "too_many_attempts")
	assert.Equal(t, reply{Reason: "too_many_attempts"}, f.answer(id, "no"))
}

func TestLanguageAndLabels(t *testing.T) {
	f := newFixture(t, &web.Options{Messages: challenge.Messages{"fr": {"kind.grid": "Grille", "kind.picture": "Grille"}}})
	assert.Contains(t, f.post("challenges", "", "Accept-Language", "de").Prompt.Instruction, "in de")
	issued := f.post("challenges", `{"language": "fr-CA"}`, "Accept-Language", "de")
	assert.Contains(t, issued.Prompt.Instruction, "in fr-CA")
	var labels []string
	for _, kind := range issued.Kinds {
		labels = append(labels, kind.Label)
	}
	assert.Equal(t, []string{"Vérification automatique", "Grille", "Audio", "Dessin en texte", "Grille (grid)", "broken"}, labels)
	assert.Len(t, f.post("challenges", `{"scope": "automatic"}`).Kinds, 1)
}

func TestMediaIsNeverCachedAndIsGoneOnceSpent(t *testing.T) {
	f := newFixture(t, nil)
	spent, expired := f.post("challenges", `{"kind": "picture"}`), f.post("challenges", "")
	w := serve(f, newRequest("GET", "/"+spent.Media, ""))
	assert.Equal(t, http.StatusOK, w.Code)
	assert.Equal(t, "image/png", w.Header().Get("Content-Type"))
	assert.Equal(t, "no-store", w.Header().Get("Cache-Control"))
	assert.Equal(t, "nosniff", w.Header().Get("X-Content-Type-Options"))

	f.answer(spent.ID, "no")
	f.clock.Advance(5 * time.Minute)
	assertProblem(t, serve(f, newRequest("GET", "/"+spent.Media, "")), 404, "not_found")
	assertProblem(t, serve(f, newRequest("GET", "/"+expired.Media, "")), 404, "expired")
	assertProblem(t, serve(f, newRequest("GET", "/challenges/unknown/media", "")), 404, "not_found")
}

func TestRangesJoinToTheSameBytesAndSpendNothing(t *testing.T) {
	f := newFixture(t, nil)
	c := f.post("challenges", `{"kind": "voice"}`)
	var joined string
	for _, span := range []string{"0-1", "2-9", "10-"} {
		w := serve(f, newRequest("GET", "/"+c.Media, "", "Range", "bytes="+span))
		assert.Equal(t, http.StatusPartialContent, w.Code)
		joined += w.Body.String()
	}
	assert.Equal(t, serve(f, newRequest("GET", "/"+c.Media, "")).Body.String(), joined)
	assert.Equal(t, "bytes", serve(f, newRequest("HEAD", "/"+c.Media, "")).Header().Get("Accept-Ranges"))
	assert.True(t, f.answer(c.ID, f.solution(c.ID)).Passed)
}

func TestAnyPrefixWorksStrippedOrNot(t *testing.T) {
	f := newFixture(t, nil)
	for _, prefix := range []string{"/", "/captcha/", "/app/challenges/x/"} {
		for _, handler := range []http.Handler{f, http.StripPrefix(prefix, f), http.StripPrefix(strings.TrimSuffix(prefix, "/"), f)} {
			c := decode(t, serve(handler, newRequest("POST", prefix+"challenges", "")))
			assert.Equal(t, http.StatusOK, serve(handler, newRequest("GET", prefix+c.Media, "")).Code)
			assert.Equal(t, http.StatusOK, serve(handler, newRequest("GET", prefix+"widget.js", "")).Code)
		}
	}
}

func TestBadRequestsNameTheirCause(t *testing.T) {
	f := newFixture(t, nil)
	live := "/challenges/" + f.post("challenges", "").ID
	for _, test := range []struct {
		method, path, body string
		status             int
		reason, detail     string
	}{
		{"GET", "/", "", 404, "no_route", "route"},
		{"GET", "/solver.js", "", 404, "no_route", "route"},
		{"GET", "/challenges", "", 405, "bad_request", "POST"},
		{"DELETE", live + "/media", "", 405, "bad_request", "GET, HEAD"},
		{"POST", "/challenges", "kind=voice", 400, "bad_request", "invalid character"},
		{"POST", "/challenges", `{"kind": `, 400, "bad_request", "unexpected EOF"},
		{"POST", "/challenges", `{} {}`, 400, "bad_request", "more follows"},
		{"POST", "/challenges", `[]`, 400, "bad_request", "the body cannot be a JSON array"},
		{"POST", "/challenges", `{"kind": "other"}`, 400, "kind", "picture"},
		{"POST", "/challenges", `{"scope": "closed"}`, 400, "kind", "not on offer"},
		{"POST", "/challenges", `{"scope": "` + strings.Repeat("s", 257) + `"}`, 400, "too_long", "256"},
		{"POST", "/challenges", strings.Repeat(" ", 16<<10+1), 413, "too_long", "16384"},
		{"POST", live + "/answer", `{"response": 7}`, 400, "bad_request", "response cannot be a JSON number"},
		{"POST", live + "/answer", `{"response": "` + strings.Repeat("r", 1025) + `"}`, 400, "too_long", "1024"},
		{"POST", live + "/renew", `{"kind": "other"}`, 400, "kind", "picture"},
		{"POST", "/challenges/unknown/answer", `{"response": "a"}`, 404, "not_found", "unknown"},
	} {
		problem := assertProblem(t, serve(f, newRequest(test.method, test.path, test.body)), test.status, test.reason)
		assert.Contains(t, problem.Detail, test.detail)
	}
	assert.Equal(t, http.StatusOK, serve(f, newRequest("GET", live+"/media", "")).Code, "none of that spent the challenge")
	assert.False(t, f.answer("unknown", "").Passed)
}

func TestServerFaultsReachTheHookAndNotTheClient(t *testing.T) {
	var faults []error
	f := newFixture(t, &web.Options{OnError: func(_ context.Context, err error) { faults = append(faults, err) }})
	broken, token := f.post("challenges", `{"kind": "broken"}`), f.token("signup")
	assertProblem(t, serve(f, newRequest("GET", "/"+broken.Media, "")), 500, "unavailable")
	require.Len(t, faults, 1)
	assert.ErrorContains(t, faults[0], "out of ink")

	faults = nil
	f.store.down.Store(true)
	for handler, requests := range map[*http.Handler][]*http.Request{
		new(http.Handler(f)): {
			newRequest("POST", "/challenges", ""), newRequest("GET", "/"+broken.Media, ""),
			newRequest("POST", "/challenges/"+broken.ID+"/renew", ""), newRequest("POST", "/challenges/"+broken.ID+"/answer", `{"response": "a"}`),
		},
		new(f.Protect("signup", nil)(echo())): {formRequest(url.Values{"captcha-token": {token}})},
	} {
		for _, r := range requests {
			assert.NotContains(t, assertProblem(t, serve(*handler, r), 503, "unavailable").Detail, "db.internal")
		}
	}
	assert.Contains(t, f.Widget(newRequest("GET", "/", ""), "signup", nil), "not available right now")
	require.Len(t, faults, 6)
	for _, fault := range faults {
		assert.ErrorIs(t, fault, challenge.ErrStore)
		assert.NotContains(t, fault.Error(), broken.ID)
		assert.NotContains(t, fault.Error(), token)
	}
}

func TestTheScopeHookBindsATokenToASession(t *testing.T) {
	f := newFixture(t, &web.Options{Scope: func(r *http.Request, asked string) (string, error) {
		if r.Header.Get("Session") == "" {
			return "", errors.New("no session")
		}
		return asked + ":" + r.Header.Get("Session"), nil
	}})
	assert.Equal(t, "no session", assertProblem(t, serve(f, newRequest("POST", "/challenges", "")), 403, "scope").Detail)
	for session, status := range map[string]int{"one": 200, "two": 403, "": 403} {
		id := f.post("challenges", `{"scope": "signup"}`, "Session", "one").ID
		r := newRequest("POST", "/", "", "Captcha-Token", f.answer(id, f.solution(id)).Token, "Session", session)
		assert.Equal(t, status, serve(f.Protect("signup", nil)(echo()), r).Code)
	}
}

func TestFilesAreCacheableAndCompressed(t *testing.T) {
	f := newFixture(t, nil)
	for name, mediaType := range map[string]string{"widget.js": "javascript", "worker.js": "javascript", "widget.css": "css", "plain.css": "css"} {
		plain := serve(f, newRequest("GET", "/"+name, "", "Accept-Encoding", "br, gzip;q=0"))
		assert.Equal(t, "text/"+mediaType+"; charset=utf-8", plain.Header().Get("Content-Type"))
		assert.Contains(t, plain.Header().Get("Cache-Control"), "max-age")
		assert.NotRegexp(t, `(?m)^(import|export) |https://`, plain.Body.String())
		assert.Equal(t, http.StatusNotModified, serve(f, newRequest("GET", "/"+name, "", "If-None-Match", plain.Header().Get("ETag"))).Code)

		packed := serve(f, newRequest("GET", "/"+name, "", "Accept-Encoding", "br, gzip;q=0.5"))
		assert.NotEqual(t, plain.Header().Get("ETag"), packed.Header().Get("ETag"))
		unpacker, err := gzip.NewReader(packed.Body)
		require.NoError(t, err)
		unpacked, err := io.ReadAll(unpacker)
		require.NoError(t, err)
		assert.Equal(t, plain.Body.Bytes(), unpacked)
	}
	other := newFixture(t, &web.Options{Field: "g-recaptcha-response"})
	assert.Contains(t, serve(other, newRequest("GET", "/widget.js", "")).Body.String(), `"field":"g-recaptcha-response"`)
}

func TestOptionsAreRefusedByName(t *testing.T) {
	manager := newFixture(t, nil).manager
	for field, options := range map[string]web.Options{
		"Endpoint":       {Endpoint: "javascript:void(0)"},
		"Field":          {Field: "a b"},
		"ProxyHeader":    {ProxyHeader: "X-Real-IP:"},
		"MaxSearchBytes": {MaxSearchBytes: 5},
		"Limits.Media":   {Limits: web.Limits{Media: -2}},
		"TrustedProxies": {TrustedProxies: make([]netip.Prefix, 1)},
		"Language":       {Language: "tlh"},
		"Messages":       {Messages: challenge.Messages{"en": {"kind.absent": "x"}}},
	} {
		_, err := web.New(manager, &options)
		assert.ErrorContains(t, err, "web: Options."+field+":")
	}
	_, err := web.New(nil, nil)
	assert.ErrorContains(t, err, "manager is nil")
}

func FuzzRoutes(f *testing.F) {
	f.Add("challenges", `{"kind": "voice"}`, "de")
	f.Add("challenges/AAAAAAAAAAAAAAAAAAAAAA/answer", `{"response": "1"}`, "")
	handler := newFixture(f, &web.Options{Limits: web.Limits{Issue: -1, Media: -1, Answer: -1}})
	f.Fuzz(func(t *testing.T, path, body, language string) {
		r := newRequest("POST", "/", body, "Accept-Language", language)
		r.URL.Path = path
		w := serve(handler, r)
		assert.Less(t, w.Code, 500)
		assert.False(t, decode(t, w).Passed)
	})
}

func BenchmarkIssueMediaAnswer(b *testing.B) {
	f := newFixture(b, &web.Options{Limits: web.Limits{Issue: 1e9, Media: 1e9, Answer: 1e9}})
	for b.Loop() {
		c := f.post("challenges", "")
		serve(f, newRequest("GET", "/"+c.Media, ""))
		f.answer(c.ID, f.solution(c.ID))
	}
}

func TestAnOfferOfAnUnknownKindIsReported(t *testing.T) {
	var reported error
	f := newFixture(t, &web.Options{
		OnError:  func(_ context.Context, err error) { reported = err },
		Messages: challenge.Messages{"en": {"kind.vro": "may be set where vro is not on offer"}},
	})
	f.offers["typo"] = []string{"pictrue"}
	assert.Contains(t, f.Widget(httptest.NewRequest(http.MethodGet, "/", nil), "typo", nil), "not available")
	assert.ErrorContains(t, reported, `Options.Offer names "pictrue"`)
}
