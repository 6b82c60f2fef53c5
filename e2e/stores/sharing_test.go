package stores

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/store/drivertest/testserver"
)

func TestProcessesShareAStore(t *testing.T) {
	t.Parallel()
	rounds := 1000
	if testing.Short() {
		rounds = 100
	}
	for _, backend := range []testserver.Backend{
		testserver.PostgreSQL, testserver.MariaDB, testserver.SQLite, testserver.Cluster, testserver.Sentinel, testserver.Redis,
	} {
		t.Run(string(backend), func(t *testing.T) {
			t.Parallel()
			target := testserver.New(t, backend).Target
			a, b, c := startReplica(t, target), startReplica(t, target), startReplica(t, target)
			wins := make([]int, 3)
			for round := range rounds {
				issued := a.call(request{})
				onB, onC := b.call(request{ID: issued.ID}), c.call(request{ID: issued.ID})
				require.NotEmpty(t, onB.Media)
				require.Equal(t, onB.Media, onC.Media)

				replicas, callers := []replica{a, b, c}, []int{22, 21, 21}
				for i := range replicas { // a different one is told first each round
					replicas[(round+i)%3].send(request{ID: issued.ID, Response: issued.Solution, Callers: callers[i]})
				}
				passed, spent := 0, 0
				for i, r := range replicas {
					got := r.receive()
					passed, spent, wins[i] = passed+got.Passed, spent+got.Spent, wins[i]+got.Passed
				}
				require.Equal(t, [2]int{1, 63}, [2]int{passed, spent}, "passed and refused in round %d", round)
			}
			assert.NotContains(t, wins, 0, "each process should win some races")
		})
	}
}
