package challenge_test

import (
	"context"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/captchatest"
	"github.com/captcha/captcha/challenge"
)

func TestThePricerSeesEveryDrawOfASeries(t *testing.T) {
	var draws []challenge.Draw
	s := newSite(t, challenge.Options{})
	m := s.WithPricer(func(_ context.Context, draw challenge.Draw) (challenge.Decision, error) {
		draws = append(draws, draw)
		return challenge.Decision{Kind: "two", Price: challenge.Price{Step: len(draws), Units: 3}}, nil
	})
	c, err := m.Issue(t.Context(), challenge.Request{Scope: "a"})
	require.NoError(t, err)
	c, err = m.Renew(t.Context(), c.ID, "one", "")
	require.NoError(t, err)
	result, err := m.Answer(t.Context(), c.ID, "nope", "")
	require.ErrorIs(t, err, challenge.ErrWrong)
	result, err = m.Answer(t.Context(), result.Next.ID, captchatest.Solution(t, m, result.Next.ID), "")
	require.NoError(t, err)
	pass, err := m.Redeem(t.Context(), "a", result.Token)
	require.NoError(t, err)

	assert.Equal(t, challenge.Price{Step: 3, Units: 3}, pass.Price)
	assert.Equal(t, []challenge.Draw{
		{Scope: "a"},
		{Scope: "a", Kind: "one", Last: challenge.Price{Step: 1, Units: 3}},
		{Scope: "a", Kind: "two", Last: challenge.Price{Step: 2, Units: 3}, AfterWrong: true},
	}, draws)
	_, err = m.Redeem(t.Context(), "a", s.token("a"))
	assert.ErrorContains(t, err, "without a price")
}

func TestABadDecisionIssuesNothing(t *testing.T) {
	m := captchatest.NewManager(t, &challenge.Options{Kinds: []challenge.Kind{struct{ challenge.Kind }{echo("fixed")}}})
	for want, decision := range map[string]challenge.Decision{
		"gave step 0":         {},
		"-1 units":            {Price: challenge.Price{Step: 1, Units: -1}},
		"kind not on offer":   {Kind: "other", Price: challenge.Price{Step: 1}},
		`"fixed" has no work`: {Price: challenge.Price{Step: 1, Units: 2}},
	} {
		priced := m.WithPricer(func(context.Context, challenge.Draw) (challenge.Decision, error) { return decision, nil })
		_, err := priced.Issue(t.Context(), challenge.Request{})
		assert.ErrorContains(t, err, want)
	}
}

// Replicas of the last release can read only version 1.
func TestRecordsWithoutAPriceKeepVersion1(t *testing.T) {
	s := newSite(t, challenge.Options{})
	s.token("a")
	require.Len(t, s.store.puts, 2)
	for _, value := range s.store.puts {
		assert.EqualValues(t, 1, value[0])
	}
}
