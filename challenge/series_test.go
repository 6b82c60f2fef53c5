package challenge_test

import (
	"bytes"
	"fmt"
	"log/slog"
	"strings"
	"testing"
	"testing/iotest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/captchatest"
	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/store"
)

func TestWrongAnswersUseUpASeries(t *testing.T) {
	s := newSite(t, challenge.Options{})
	c, err := s.Issue(t.Context(), challenge.Request{Scope: "login", Kind: "two"})
	require.NoError(t, err)
	solutions := map[string]bool{}
	for left := 4; left > 0; left-- {
		require.Equal(t, left, c.AttemptsLeft)
		assert.Equal(t, "two", c.Kind)
		solutions[captchatest.Solution(t, s.Manager, c.ID)] = true
		var result challenge.Result
		result, err = s.Answer(t.Context(), c.ID, "nope", "fr")
		require.ErrorIs(t, err, challenge.ErrWrong)
		assert.Empty(t, result.Token)
		if c = result.Next; c != nil {
			assert.Equal(t, "fr", c.Prompt.Language)
		}
	}
	assert.ErrorIs(t, err, challenge.ErrTooManyAttempts)
	assert.Nil(t, c)
	assert.Len(t, solutions, 4)
}

func TestRenew(t *testing.T) {
	s := newSite(t, challenge.Options{Attempts: 2})
	id, solution := s.solved("login")
	_, err := s.Renew(t.Context(), id, "three", "")
	require.ErrorIs(t, err, challenge.ErrKind)

	c, err := s.Renew(t.Context(), id, "two", "")
	require.NoError(t, err)
	assert.Equal(t, "two", c.Kind)
	assert.Equal(t, 1, c.AttemptsLeft)
	assert.ErrorIs(t, s.Verify(t.Context(), "login", id, solution), challenge.ErrNotFound)

	_, err = s.Renew(t.Context(), c.ID, "", "")
	require.ErrorIs(t, err, challenge.ErrTooManyAttempts)
	assert.NoError(t, s.Verify(t.Context(), "login", c.ID, captchatest.Solution(t, s.Manager, c.ID)), "the last one stays open")
}

func TestTimingOutUsesNoAttempt(t *testing.T) {
	s := newSite(t, challenge.Options{Attempts: 1, Lifetime: time.Second})
	id, solution := s.solved("")
	s.clock.Advance(time.Second)
	result, err := s.Answer(t.Context(), id, solution, "")
	require.ErrorIs(t, err, challenge.ErrExpired)
	assert.Empty(t, result.Token)
	assert.Equal(t, s.clock.Now().Add(time.Second), result.Next.ExpiresAt)

	s.clock.Advance(time.Second)
	c, err := s.Renew(t.Context(), result.Next.ID, "", "")
	require.NoError(t, err)
	assert.Equal(t, 1, c.AttemptsLeft)
}

func TestClientsPickOnlyAmongOfferedKinds(t *testing.T) {
	offers := map[string][]string{"login": {"two"}, "typo": {"one", "tow"}, "signup": {"one", "two"}}
	s := newSite(t, challenge.Options{Offer: func(scope string) []string { return offers[scope] }})
	assert.Equal(t, []string{"two"}, s.Kinds("login"))
	c, err := s.Issue(t.Context(), challenge.Request{Scope: "login"})
	require.NoError(t, err)
	assert.Equal(t, "two", c.Kind)
	for _, request := range []challenge.Request{{Scope: "login", Kind: "one"}, {Scope: "login", Kind: "missing"}, {Scope: "other"}} {
		_, err = s.Issue(t.Context(), request)
		assert.ErrorIs(t, err, challenge.ErrKind)
	}
	_, err = s.Issue(t.Context(), challenge.Request{Scope: "typo"})
	assert.ErrorContains(t, err, `Options.Offer names "tow"`)
	assert.Equal(t, []string{"one", "tow"}, s.Kinds("typo"))
	_, err = s.Issue(t.Context(), challenge.Request{Scope: strings.Repeat("x", 257)})
	assert.ErrorIs(t, err, challenge.ErrTooLong)
	assert.ErrorContains(t, err, "256")
}

func TestObserver(t *testing.T) {
	var events []string
	s := newSite(t, challenge.Options{Observer: func(e challenge.Event) {
		events = append(events, fmt.Sprint(e.Type, " ", e.Kind, " ", e.Attempt, " ", e.Elapsed))
	}})
	id, _ := s.solved("")
	for _, wait := range []time.Duration{3 * time.Second, 5 * time.Minute} {
		s.clock.Advance(wait)
		result, err := s.Answer(t.Context(), id, "nope", "")
		require.Error(t, err)
		id = result.Next.ID
	}
	s.clock.Advance(7 * time.Second)
	require.NoError(t, s.Verify(t.Context(), "", id, captchatest.Solution(t, s.Manager, id)))
	assert.Equal(t, []string{
		"issued one 1 0s", "wrong one 1 3s", "issued one 2 0s", "expired one 2 5m0s", "issued one 2 0s", "passed one 2 7s",
	}, events)
}

func TestOptionsAreRefusedByName(t *testing.T) {
	one := []challenge.Kind{echo("one")}
	for _, c := range []struct {
		field   string
		options *challenge.Options
	}{
		{"Kinds", nil},
		{"Kinds", &challenge.Options{Kinds: []challenge.Kind{nil}}},
		{"Kinds", &challenge.Options{Kinds: []challenge.Kind{(*echo)(nil)}}},
		{"Kinds", &challenge.Options{Kinds: []challenge.Kind{echo("a"), echo("a")}}},
		{"Kinds", &challenge.Options{Kinds: []challenge.Kind{echo("a<b")}}},
		{"Store", &challenge.Options{Kinds: one, Store: (*store.Memory)(nil)}},
		{"Namespace", &challenge.Options{Kinds: one, Namespace: strings.Repeat("x", 257)}},
		{"Lifetime", &challenge.Options{Kinds: one, Lifetime: 300}},
		{"TokenLifetime", &challenge.Options{Kinds: one, TokenLifetime: -time.Second}},
		{"Attempts", &challenge.Options{Kinds: one, Attempts: 101}},
	} {
		_, err := challenge.NewManager(c.options)
		assert.ErrorContains(t, err, "Options."+c.field+":")
	}
	_, err := newSite(t, challenge.Options{Rand: iotest.ErrReader(assert.AnError)}).Issue(t.Context(), challenge.Request{})
	assert.ErrorIs(t, err, assert.AnError)
}

func TestSecretsStayOutOfLogs(t *testing.T) {
	s := newSite(t, challenge.Options{})
	c, err := s.Issue(t.Context(), challenge.Request{})
	require.NoError(t, err)
	token, seed := s.token(""), challenge.Seed{0xab, 0xab}

	var log bytes.Buffer
	for _, handler := range []slog.Handler{slog.NewTextHandler(&log, nil), slog.NewJSONHandler(&log, nil)} {
		slog.New(handler).Info("", "c", c, "seed", seed, "result", challenge.Result{Token: token, Next: c})
	}
	fmt.Fprintf(&log, "%v %x %#v", seed, seed, seed)
	for _, secret := range []string{c.ID, token, "abab", "171,", "171 ", "0xab"} {
		assert.NotContains(t, log.String(), secret)
	}
}

func TestMustPanicsWithTheError(t *testing.T) {
	assert.PanicsWithError(t, "challenge: Options.Kinds: at least one kind is needed", func() { challenge.Must(challenge.NewManager(nil)) })
}
