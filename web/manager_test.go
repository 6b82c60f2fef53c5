package web_test

import (
	"context"
	"errors"
	"log/slog"
	"net/http"
	"net/url"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha"
	"github.com/captcha/captcha/captchatest"
	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/web"
)

func TestAManagersOwnPricerIsUsedOrRefused(t *testing.T) {
	manager := challenge.Must(captcha.New(nil)).Manager().WithPricer(func(context.Context, challenge.Draw) (challenge.Decision, error) {
		return challenge.Decision{Kind: "pow", Price: challenge.Price{Step: 7, Units: 3}}, nil
	})
	guard := challenge.Must(web.New(manager, nil))
	assert.Equal(t, challenge.Price{Step: 7, Units: 3}, decode(t, serve(guard, newRequest("POST", "/challenges", ""))).Price)
	free := captchatest.Token(t, manager.WithPricer(nil), "signup")
	assert.Equal(t, http.StatusForbidden, serve(guard.Protect("signup", nil)(echo()), formRequest(url.Values{"captcha-token": {free}})).Code)
	assert.Contains(t, guard.Widget(newRequest("GET", "/", ""), "signup", nil), "This check needs JavaScript.")

	_, err := web.New(manager, &web.Options{Price: &web.Price{}})
	refused, ok := errors.AsType[*challenge.OptionError](err)
	require.True(t, ok)
	assert.Equal(t, []string{"web", "Price", "the manager has a pricer of its own; keep one of the two"}, []string{refused.Package, refused.Field, refused.Err.Error()})
}

func TestAnotherHandlersPriceIsNotDroppedWithoutAWord(t *testing.T) {
	var log strings.Builder
	_, err := web.New(challenge.Must(captcha.New(nil)).Manager(), &web.Options{Logger: slog.New(slog.NewTextHandler(&log, nil))})
	require.NoError(t, err)
	assert.Contains(t, log.String(), "this handler has no Price")
}

func TestAGuardInATestHasOnlyTheLimitsThatItSets(t *testing.T) {
	for _, c := range []struct {
		limit, passes int
		isTest        bool
	}{{0, 200, true}, {150, 150, true}, {0, 120, false}} {
		guard := challenge.Must(captcha.New(&captcha.Options{
			Manager: challenge.Options{Now: new(captchatest.Clock).Now}, Web: web.Options{Limits: web.Limits{Answer: c.limit}},
		}))
		served := 0
		for range 200 {
			form := url.Values{}
			if c.isTest {
				form.Set("captcha-token", captchatest.Token(t, guard.Manager(), "signup"))
			}
			if serve(guard.Protect("signup", nil)(echo()), formRequest(form)).Code != http.StatusTooManyRequests {
				served++
			}
		}
		assert.Equal(t, c.passes, served, c)
	}
}

func TestUnknownMembersAreIgnored(t *testing.T) {
	f := newFixture(t, nil)
	c := f.post("challenges", `{"kind": "picture", "newer": {"a": [1]}}`)
	c = f.post("challenges/"+c.ID+"/renew", `{"newer": true}`)
	token := f.post("challenges/"+c.ID+"/answer", `{"newer": 1, "response": "`+f.solution(c.ID)+`"}`).Token
	assert.Equal(t, 1, f.post("tokens/check", `{"newer": null, "token": "`+token+`"}`).Uses)
}
