package web_test

import (
	"context"
	"io"
	"net/http"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"github.com/captcha/captcha"
	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/web"
)

// stall holds its callers until it is released.
type stall struct {
	calls            atomic.Int64
	entered, release chan struct{}
}

func newStall() *stall { return &stall{entered: make(chan struct{}), release: make(chan struct{})} }

func (s *stall) wait() {
	if s.calls.Add(1) == 1 {
		close(s.entered)
	}
	<-s.release
}

type slowKind struct {
	challenge.Kind
	drawing *stall
}

type slowPuzzle struct {
	challenge.Puzzle
	drawing *stall
}

func (k slowKind) Generate(seed challenge.Seed) challenge.Puzzle {
	return slowPuzzle{k.Kind.Generate(seed), k.drawing}
}

func (p slowPuzzle) Render(w io.Writer) error {
	p.drawing.wait()
	return p.Puzzle.Render(w)
}

func TestLoadIsShedAndAnswersGoAhead(t *testing.T) {
	drawing, issuing := newStall(), newStall()
	manager := challenge.Must(challenge.NewManager(&challenge.Options{
		Kinds: []challenge.Kind{slowKind{toys()[1], drawing}},
		Offer: func(scope string) []string {
			if scope == "slow" {
				issuing.wait()
			}
			return []string{"picture"}
		},
	}))
	guard := challenge.Must(web.New(manager, &web.Options{
		Limits:  web.Limits{Drawing: 1, Issuing: 1, Wait: time.Millisecond},
		OnError: func(_ context.Context, err error) { t.Error("shed load is no fault:", err) },
	}))
	c := decode(t, serve(guard, newRequest("POST", "/challenges", "")))
	head := serve(guard, newRequest("HEAD", "/"+c.Media, ""))
	assert.Equal(t, "image/png", head.Header().Get("Content-Type"))
	assert.Zero(t, drawing.calls.Load(), "HEAD draws nothing")

	var slow sync.WaitGroup
	slow.Go(func() { assert.Equal(t, http.StatusOK, serve(guard, newRequest("GET", "/"+c.Media, "")).Code) })
	<-drawing.entered
	assert.Empty(t, decode(t, serve(guard, newRequest("POST", "/challenges", `{"inline": true}`))).MediaData)
	slow.Go(func() {
		assert.Equal(t, http.StatusOK, serve(guard, newRequest("POST", "/challenges", `{"scope": "slow"}`)).Code)
	})
	<-issuing.entered
	for _, r := range []*http.Request{
		newRequest("GET", "/"+c.Media, ""), newRequest("POST", "/challenges", ""), newRequest("POST", "/challenges/"+c.ID+"/renew", ""),
	} {
		w := serve(guard, r)
		assertProblem(t, w, http.StatusServiceUnavailable, "busy")
		assert.Equal(t, "1", w.Header().Get("Retry-After"))
	}
	solution := challenge.Must(manager.Puzzle(t.Context(), c.ID)).Solution()
	token := decode(t, serve(guard, newRequest("POST", "/challenges/"+c.ID+"/answer", `{"response": "`+solution+`"}`))).Token
	assert.Equal(t, http.StatusOK, serve(guard.Protect("", nil)(echo()), newRequest("POST", "/", "", "Captcha-Token", token)).Code)

	close(drawing.release)
	close(issuing.release)
	slow.Wait()
	assert.Equal(t, http.StatusOK, serve(guard, newRequest("POST", "/challenges", "")).Code)
}

func TestALoginIsLimitedBeforeItsBodyIsRead(t *testing.T) {
	_, logins, _ := countedLogins(t, func(o *captcha.Options) { o.Web.Limits.Answer = 1 })
	serve(logins, formRequest(credentials("ann", "guess")))
	r, body := formRequest(nil), strings.NewReader(strings.Repeat("a", 1<<20))
	r.Body = io.NopCloser(body)
	assert.Equal(t, http.StatusTooManyRequests, serve(logins, r).Code)
	assert.Greater(t, body.Len(), 1<<20-100, "only its start shows whether it comes from the retry page")
}
