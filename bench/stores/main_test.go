package main

import (
	"errors"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/internal/testkit"
	"github.com/captcha/captcha/store/drivertest/testserver"
)

func TestMeasure(t *testing.T) {
	for _, backend := range []string{"memory", "redis"} {
		r, err := settings{duration: 200 * time.Millisecond, clients: 2, live: 3000}.measure(backend)
		if errors.Is(err, testserver.ErrUnavailable) {
			testkit.Missing(t, err.Error())
		}
		require.NoError(t, err)
		assert.Positive(t, r.rate, backend)
		assert.Greater(t, r.bytes, 50.0, "%s: a key and a record alone take more", backend)
	}
}
