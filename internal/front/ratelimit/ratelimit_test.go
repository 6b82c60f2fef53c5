package ratelimit

import (
	"math/rand/v2"
	"net/netip"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/internal/state/window"
	"github.com/captcha/captcha/store"
)

func TestAFloodOfClientsIsBoundedAndFreesNobody(t *testing.T) {
	l, now, persistent := New("test", 1, nil), time.Unix(1e9, 0), netip.MustParseAddr("192.0.2.1")
	require.Nil(t, l.Take(t.Context(), persistent, now))
	for i := range uint32(3 * generationSize) {
		l.Take(t.Context(), netip.AddrFrom4([4]byte{10, byte(i >> 16), byte(i >> 8), byte(i)}), now)
		if i%1000 == 0 {
			require.InDelta(t, time.Minute, l.Take(t.Context(), persistent, now).Wait, 1)
			require.LessOrEqual(t, len(l.clients.young)+len(l.clients.old), 2*generationSize)
		}
	}
	for minutes := range time.Duration(2) {
		assert.Nil(t, l.Take(t.Context(), persistent, now.Add((minutes+1)*time.Minute)))
	}
	assert.Equal(t, 2, len(l.clients.young)+len(l.clients.old), "the memory is given back")
}

func TestTheWaitIsAlwaysLongEnough(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for trial := range 400 {
		now := time.Unix(1e9, rng.Int64N(60e9))
		var shared *window.Shared
		if trial%2 == 0 {
			memory, err := store.NewMemory(&store.MemoryOptions{Now: func() time.Time { return now }})
			require.NoError(t, err)
			shared = window.NewShared(memory, "", nil)
		}
		perMinute, clients := 1+rng.IntN(9), 1+rng.IntN(30)
		replicas := []*Limiter{New("test", perMinute, shared), New("test", perMinute, shared)}
		for refusals := 0; refusals < 3; now = now.Add(time.Duration(rng.Int64N(50e6))) {
			l, addr := replicas[rng.IntN(2)], netip.AddrFrom16([16]byte{0x3f, 0xff, 7: byte(rng.IntN(clients))})
			if exceeded := l.Take(t.Context(), addr, now); exceeded != nil {
				refusals, now = refusals+1, now.Add(exceeded.Wait+time.Microsecond)
				require.Nil(t, l.Take(t.Context(), addr, now), "trial %d: %v", trial, exceeded)
			}
		}
	}
}
