package stores

import (
	"crypto/rand"
	"fmt"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/store"
	"github.com/captcha/captcha/store/drivertest/testserver"
)

// BenchmarkCountSize gives the bytes for a count in docs/stores.md. Each round makes 10 counts.
func BenchmarkCountSize(b *testing.B) {
	b.Run("memory", func(b *testing.B) {
		memory, err := store.NewMemory(nil)
		require.NoError(b, err)
		reportCountSize(b, memory, func() int64 {
			var stats runtime.MemStats
			runtime.GC()
			runtime.ReadMemStats(&stats)
			return int64(stats.HeapAlloc)
		})
		runtime.KeepAlive(memory)
	})
	for _, backend := range []testserver.Backend{testserver.Redis, testserver.Cluster, testserver.PostgreSQL, testserver.MariaDB, testserver.SQLite} {
		b.Run(string(backend), func(b *testing.B) {
			server := testserver.New(b, backend)
			s, connections, err := server.Open(b.Context())
			require.NoError(b, err)
			defer func() { _ = connections.Close() }()
			reportCountSize(b, s.(store.Counter), func() int64 { return bytesOfCounts(b, server) })
		})
	}
}

func reportCountSize(b *testing.B, counter store.Counter, size func() int64) {
	const keyLength = 22 // as package web makes them
	changes := make([]store.Change, 10)
	add := func() {
		for i := range changes {
			changes[i] = store.Change{Key: rand.Text()[:keyLength], By: 1, TTL: time.Hour}
		}
		_, err := counter.Add(b.Context(), changes...)
		require.NoError(b, err)
	}
	add() // makes the table and the connections
	before := size()
	for b.Loop() {
		add()
	}
	b.ReportMetric(float64(size()-before)/float64(b.N*len(changes)), "bytes/count")
}

// bytesOfCounts is Redis's memory, or the pages of the SQL table and its indexes.
func bytesOfCounts(b *testing.B, server *testserver.Server) (total int64) {
	if server.Dialect() == "" {
		for _, node := range server.Nodes {
			info, err := node.Redis(b.Context(), "info", "memory")
			require.NoError(b, err)
			_, used, _ := strings.Cut(info, "\nused_memory:")
			var size int64
			_, err = fmt.Sscan(used, &size)
			require.NoError(b, err)
			total += size
		}
		return total
	}
	db, err := server.DB()
	require.NoError(b, err)
	defer func() { _ = db.Close() }()
	query := "SELECT page_size * page_count FROM pragma_page_size, pragma_page_count"
	switch server.Backend {
	case testserver.PostgreSQL:
		query = "SELECT pg_total_relation_size('captcha_counts1')"
	case testserver.MariaDB:
		_, err := db.Exec("ANALYZE TABLE captcha_counts1")
		require.NoError(b, err)
		query = "SELECT data_length + index_length FROM information_schema.tables WHERE table_name = 'captcha_counts1'"
	}
	require.NoError(b, db.QueryRow(query).Scan(&total))
	return total
}
