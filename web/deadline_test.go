package web_test

import (
	"context"
	"net/http"
	"net/url"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"github.com/captcha/captcha"
	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/store"
	"github.com/captcha/captcha/web"
)

// deadlineSpy notes the calls that could outlast a deadline.
type deadlineSpy struct {
	*store.Memory
	deadline       time.Time
	calls, endless int
}

func (s *deadlineSpy) note(ctx context.Context) context.Context {
	if s.calls++; !s.deadline.IsZero() {
		if deadline, ok := ctx.Deadline(); !ok || deadline.After(s.deadline) {
			s.endless++
		}
	}
	return ctx
}

func (s *deadlineSpy) Put(ctx context.Context, key string, value []byte, ttl time.Duration) error {
	return s.Memory.Put(s.note(ctx), key, value, ttl)
}

func (s *deadlineSpy) Get(ctx context.Context, key string) ([]byte, error) {
	return s.Memory.Get(s.note(ctx), key)
}

func (s *deadlineSpy) Take(ctx context.Context, key string) ([]byte, error) {
	return s.Memory.Take(s.note(ctx), key)
}

func (s *deadlineSpy) Add(ctx context.Context, changes ...store.Change) ([]int64, error) {
	return s.Memory.Add(s.note(ctx), changes...)
}

func TestEveryStoreCallKeepsTheRequestsDeadline(t *testing.T) {
	spy := &deadlineSpy{Memory: challenge.Must(store.NewMemory(nil))}
	s := newPricedSite(t, 1, func(o *captcha.Options) { o.Store, o.Web.Limits.Shared = spy, true })
	guard, plain, c := s.replica(), s.plainForm(bot), s.issue(bot, "")
	answer := `{"response": "` + s.solution(c.ID) + `"}`
	var logins *web.Login
	logins = challenge.Must(guard.Login(&web.LoginOptions{
		Password: func(_ *http.Request, _, password string) (bool, error) { return password == "right", nil },
		Welcome:  func(http.ResponseWriter, *http.Request, string) {},
		Form:     http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) { logins.Widget(r, nil) }),
	}))
	spy.deadline = time.Now().Add(time.Hour)
	ctx, cancel := context.WithDeadline(t.Context(), spy.deadline)
	defer cancel()
	for i, call := range []struct {
		handler http.Handler
		r       *http.Request
	}{
		{guard, newRequest("POST", "/challenges", "")},
		{guard, newRequest("POST", "/challenges/"+c.ID+"/answer", answer)},
		{guard.Protect("signup", nil)(echo()), formRequest(plain)},
		{guard.Protect("signup", nil)(echo()), formRequest(url.Values{"name": {"ann"}}, "Accept", "text/html")},
		{logins, formRequest(credentials("ann", "guess"))},
		{logins, formRequest(credentials("ann", "right"))},
	} {
		spy.calls = 0
		serve(call.handler, call.r.WithContext(ctx))
		assert.Positive(t, spy.calls, i)
		assert.Zero(t, spy.endless, i)
	}
}
