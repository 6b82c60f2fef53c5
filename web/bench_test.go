package web_test

import (
	"encoding/json"
	"fmt"
	"net/http"
	"runtime"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha"
	"github.com/captcha/captcha/captchatest"
	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/click"
	"github.com/captcha/captcha/web"
)

func unlimitedGuard(o captcha.Options) *web.Handler {
	o.Steps, o.Web.Limits = []web.Step{{Units: 1}}, web.Limits{Issue: challenge.Off, Media: challenge.Off, Answer: challenge.Off}
	o.Web.Price = &web.Price{SiteFallbacks: 1000, Fallbacks: 1000}
	return challenge.Must(captcha.New(&o))
}

// ask posts as a server's parser would hand the request on, without httptest's own parsing.
func ask(guard http.Handler, path, body string) []byte {
	return serve(guard, challenge.Must(http.NewRequest("POST", path, strings.NewReader(body)))).Body.Bytes()
}

func BenchmarkIssueSealed(b *testing.B) {
	guard := unlimitedGuard(captcha.Options{})
	for b.Loop() {
		ask(guard, "/challenges", `{"sealed": true}`)
	}
}

func BenchmarkWrongProof(b *testing.B) {
	guard := unlimitedGuard(captcha.Options{})
	var c reply
	require.NoError(b, json.Unmarshal(ask(guard, "/challenges", `{"sealed": true}`), &c))
	body := fmt.Sprintf(`{"response": "1%s"}`, captchatest.Solution(b, guard.Manager(), c.ID))
	for b.Loop() {
		ask(guard, "/challenges/"+c.ID+"/answer", body)
	}
}

func BenchmarkWholePass(b *testing.B) {
	spy := &spyStore{now: time.Now}
	spy.flush()
	guard := unlimitedGuard(captcha.Options{Store: spy})
	for b.Loop() {
		var c reply
		require.NoError(b, json.Unmarshal(ask(guard, "/challenges", `{"sealed": true}`), &c))
		answer := fmt.Sprintf(`{"response": %q}`, captchatest.Solution(b, guard.Manager(), c.ID))
		require.NoError(b, json.Unmarshal(ask(guard, "/challenges/"+c.ID+"/answer", answer), &c))
		_, err := guard.Manager().Redeem(b.Context(), "", c.Token)
		require.NoError(b, err)
	}
	b.ReportMetric(float64(spy.calls.Load())/float64(b.N), "trips/op")
}

// It reports all that the runtime has taken from the system, so run it alone.
func Benchmark500PicturesAtOnce(b *testing.B) {
	guard := unlimitedGuard(captcha.Options{Puzzles: []challenge.Kind{challenge.Must(click.New(nil))}})
	var c reply
	require.NoError(b, json.Unmarshal(ask(guard, "/challenges", `{"sealed": true, "kind": "click"}`), &c))
	var served atomic.Int64
	for b.Loop() {
		var all sync.WaitGroup
		for range 500 {
			all.Go(func() {
				if serve(guard, newRequest("GET", "/"+c.Media+"?scale=3", "")).Code == http.StatusOK {
					served.Add(1)
				}
			})
		}
		all.Wait()
	}
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	b.ReportMetric(float64(stats.Sys)/1e6, "peak-MB")
	b.ReportMetric(float64(served.Load())/float64(b.N), "served/op")
}
