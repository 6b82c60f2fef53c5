package main

import (
	"encoding/json"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/captchatest"
	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/kinds"
)

func TestDefaultManagerPassesEveryKindOnce(t *testing.T) {
	m, err := newManager("")
	require.NoError(t, err)
	for _, name := range kinds.Builtin().Names() {
		issued, err := m.issue(challenge.Request{Scope: "login", Kind: name})
		require.NoError(t, err)
		var c challenge.Challenge
		require.NoError(t, json.Unmarshal(issued, &c))
		media, err := m.render(c.ID)
		require.NoError(t, err)
		assert.NotEmpty(t, media)
		solution := captchatest.Solution(t, m.Manager, c.ID)
		assert.NoError(t, m.Verify(t.Context(), "login", c.ID, solution), name)
		assert.ErrorIs(t, m.Verify(t.Context(), "login", c.ID, solution), challenge.ErrNotFound, name)
	}
}

func TestPanicBecomesAnError(t *testing.T) {
	result, err := guarded(func() ([]byte, error) { panic("out of range") })
	assert.Nil(t, result)
	assert.ErrorContains(t, err, "out of range")
}

func TestFreedHandleIsNeverReused(t *testing.T) {
	var h handles
	first := h.add(&manager{})
	require.NoError(t, h.remove(first))
	assert.NotEqual(t, first, h.add(&manager{}))
	_, err := h.get(first)
	assert.ErrorIs(t, err, errBadHandle)
	assert.ErrorIs(t, h.remove(first), errBadHandle)
}
