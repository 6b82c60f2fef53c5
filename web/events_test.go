package web_test

import (
	"fmt"
	"net/http"
	"net/url"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/captcha/captcha"
	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/web"
)

func TestEventsTellOfFormsLimitsAndLoginsAndTheObserverOfNone(t *testing.T) {
	var stream []challenge.Event
	s := newPricedSite(t, 1, func(o *captcha.Options) {
		o.Manager.Events = func(e challenge.Event) { stream = append(stream, e) }
		o.Web.Limits.Issue = 1
	})
	c := s.issue(bot, "")
	s.issue(bot, "")
	token := s.answer(bot, c.ID, s.solution(c.ID)).Token
	for range 2 {
		serve(s.replica().Protect("signup", nil)(echo()), formRequest(url.Values{"captcha-token": {token}}))
	}
	logins := challenge.Must(s.replica().Login(&web.LoginOptions{
		Password: func(_ *http.Request, _, password string) (bool, error) { return password == "right", nil },
		Welcome:  func(http.ResponseWriter, *http.Request, string) {},
	}))
	serve(logins, from(stranger, formRequest(credentials("ann", "right"))))
	for range 4 {
		serve(logins, formRequest(credentials("ann", "guess")))
	}

	var told []string
	for _, e := range stream {
		told = append(told, fmt.Sprint(e.Type, "/", e.Reason, "/", e.Scope))
	}
	assert.Equal(t, []string{
		"issued/client/signup", "limited/issue/", "passed//signup", "accepted//signup", "rejected/not_found/signup",
		"login/success/login", "login/wrong_password/login", "login/wrong_password/login", "login/wrong_password/login",
		"login/challenged/login", "rejected/empty/login",
	}, told)
	for _, secret := range []string{c.ID, token, "ann", "guess", bot} {
		assert.NotContains(t, fmt.Sprintf("%+v", stream), secret)
	}
	price := challenge.Price{Step: 1, Units: 1}
	assert.Equal(t, []challenge.Event{
		{Type: challenge.EventIssued, Kind: "pow", Attempt: 1, Price: price, Reason: "client"},
		{Type: challenge.EventPassed, Kind: "pow", Attempt: 1, Price: price},
	}, s.events)
}
