package store_test

import (
	"context"
	"errors"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/store"
)

type failingTake struct {
	store.Store
	err error
}

func (s failingTake) Take(context.Context, string) ([]byte, error) { return nil, s.err }

func TestProbe(t *testing.T) {
	memory, err := store.NewMemory(nil)
	require.NoError(t, err)
	require.NoError(t, store.Probe(t.Context(), memory))
	assert.Zero(t, memory.Len(), "it leaves nothing behind")

	refused := errors.New("refused")
	assert.ErrorIs(t, store.Probe(t.Context(), failingTake{memory, refused}), refused)
	assert.ErrorContains(t, store.Probe(t.Context(), failingTake{memory, store.ErrNotFound}), "send reads to the primary")
}
