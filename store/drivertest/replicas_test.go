package drivertest_test

import (
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/store"
	"github.com/captcha/captcha/store/drivertest/testserver"
	"github.com/captcha/captcha/store/redisstore"
	"github.com/captcha/captcha/store/sqlstore"
)

type shared interface {
	store.Store
	store.Marker
}

// backend is a real server. Tests share it, each with a prefix of its own.
type backend struct{ *testserver.Server }

func TestReplicas(t *testing.T) {
	for _, name := range []testserver.Backend{testserver.Redis, testserver.Cluster, testserver.PostgreSQL, testserver.MariaDB, testserver.SQLite} {
		t.Run(string(name), func(t *testing.T) {
			t.Parallel()
			b := backend{testserver.New(t, name)}
			t.Run("one of 64 marks", b.oneOf64MarksWins)
			t.Run("set overrun", b.aSetIsNeverLostInPart)
			t.Run("rules of the room", b.followsTheRulesOfTheRoom)
			t.Run("flood", b.aFloodStaysInItsRoom)
			t.Run("no bound", b.canDoWithoutABound)
		})
	}
}

// open returns a replica with connections of its own.
func (b backend) open(t *testing.T, prefix string, unpaidCapacity int) shared {
	if b.Dialect() == "" {
		client := b.Client()
		t.Cleanup(func() { _ = client.Close() })
		s, err := redisstore.New(client, &redisstore.Options{Prefix: prefix, UnpaidCapacity: unpaidCapacity, Timeout: time.Minute})
		require.NoError(t, err)
		return s
	}
	db, err := b.DB()
	require.NoError(t, err)
	t.Cleanup(func() { _ = db.Close() })
	s, err := sqlstore.New(t.Context(), db, b.Dialect(), &sqlstore.Options{Prefix: prefix, UnpaidCapacity: unpaidCapacity, Timeout: time.Minute})
	require.NoError(t, err)
	return s
}

// together makes 64 calls at once, which take the replicas in turn.
func together(replicas []shared, call func(caller int, s shared)) {
	var wg sync.WaitGroup
	start := make(chan struct{})
	for caller := range 64 {
		wg.Go(func() {
			<-start
			call(caller, replicas[caller%len(replicas)])
		})
	}
	close(start)
	wg.Wait()
}
