package storeurl

import (
	"errors"
	"log/slog"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/store"
)

func TestMarksReachTheStore(t *testing.T) {
	b, err := Parse("memory")
	require.NoError(t, err)
	require.NoError(t, b.Connect(t.Context(), slog.New(slog.DiscardHandler)))
	mark := func() error { return b.Mark(t.Context(), "set", "member", time.Hour, 10) }
	assert.ErrorIs(t, mark(), store.ErrNotFound)
	require.NoError(t, b.CreateSet(t.Context(), "set", time.Hour))
	assert.NoError(t, mark())
	assert.ErrorIs(t, mark(), store.ErrMarked)

	b.Store = struct{ store.Store }{b.Store}
	assert.ErrorIs(t, b.CreateSet(t.Context(), "set", time.Hour), errors.ErrUnsupported)
	assert.ErrorIs(t, mark(), errors.ErrUnsupported)
}
