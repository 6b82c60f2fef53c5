package stores

import (
	"context"
	"database/sql"
	"encoding/hex"
	"fmt"
	"strings"
	"sync"
	"testing"
	"time"

	_ "github.com/lib/pq" // the driver "postgres"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/store"
	"github.com/captcha/captcha/store/drivertest/testserver"
	"github.com/captcha/captcha/store/sqlstore"
	"github.com/captcha/captcha/store/storetest"
)

const libpq = "postgres"

// openSQL returns a store whose pool is full of idle connections.
func openSQL(t *testing.T, driver, dsn string) (*sqlstore.Store, *sql.DB) {
	t.Helper()
	db, err := sql.Open(driver, dsn)
	require.NoError(t, err)
	t.Cleanup(func() { _ = db.Close() })
	db.SetMaxOpenConns(pooled)
	db.SetMaxIdleConns(pooled)
	dialect := sqlstore.PostgreSQL
	if driver == "mysql" {
		dialect = sqlstore.MySQL
	}
	s, err := sqlstore.New(t.Context(), db, dialect, &sqlstore.Options{Timeout: patience})
	require.NoError(t, err)
	for range pooled {
		conn, err := db.Conn(t.Context())
		require.NoError(t, err)
		defer func() { _ = conn.Close() }()
	}
	return s, db
}

func TestEachDriverFollowsTheRulesBehindPgBouncer(t *testing.T) {
	each(t, func(t *testing.T, server *testserver.Server) {
		_, pooler := testserver.NewPgBouncer(t, server)
		for _, driver := range []string{"pgx", "pgx", libpq} { // the second finds the first's statements on the server
			s, _ := openSQL(t, driver, pooler.DSN)
			var visitors sync.WaitGroup
			for range 40 {
				visitors.Go(func() { assert.NoError(t, store.Probe(t.Context(), s), driver) })
			}
			visitors.Wait()
			require.NoError(t, storetest.CheckStore(t.Context(), s, nil), driver)
		}
	}, testserver.PostgreSQL)
}

func TestLibPQRunsNothingTwice(t *testing.T) {
	each(t, func(t *testing.T, server *testserver.Server) {
		ctx, proxy := t.Context(), testserver.NewProxy(t, server.Nodes[0])
		s, _ := openSQL(t, libpq, strings.Replace(server.DSN, server.Addrs[0], proxy.Addr, 1))
		_, direct := openSQL(t, "pgx", server.DSN)
		_, err := s.Add(ctx, store.Change{Key: "count"})
		require.NoError(t, err)
		// A sequence counts the runs that were rolled back too.
		server.Execute(t, "CREATE SEQUENCE runs", "SELECT nextval('runs')",
			"CREATE FUNCTION run() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN PERFORM nextval(''runs''); RETURN NULL; END'",
			"CREATE TRIGGER run AFTER INSERT OR UPDATE OR DELETE ON captcha_v1 FOR EACH ROW EXECUTE FUNCTION run()",
			"CREATE TRIGGER run AFTER INSERT OR UPDATE ON captcha_counts1 FOR EACH ROW EXECUTE FUNCTION run()")
		runs := func() (n int) {
			require.NoError(t, direct.QueryRowContext(ctx, "SELECT last_value FROM runs").Scan(&n))
			return n
		}
		for name, call := range map[string]func() error{
			"put":  func() error { return s.Put(ctx, "marked", nil, time.Hour) },
			"take": func() error { _, err := s.Take(ctx, "marked"); return err },
			"add":  func() error { _, err := s.Add(ctx, store.Change{Key: "marked", By: 1, TTL: time.Hour}); return err },
		} {
			for _, marker := range []string{hex.EncodeToString([]byte("marked")), "COMMIT"} { // lib/pq sends bytes in hex
				require.NoError(t, s.Put(ctx, "marked", nil, time.Hour))
				before := runs()
				proxy.LoseReply(marker, func() {})
				err := call()
				assert.Error(t, err, name+" at "+marker)
				assert.NotErrorIs(t, err, store.ErrNotFound, name+" at "+marker)
				assert.Equal(t, before+1, runs(), name+" at "+marker)
			}
		}

		s, _ = openSQL(t, libpq, strings.Replace(server.DSN, server.Addrs[0], proxy.Addr, 1))
		proxy.Forget()
		assert.NoError(t, store.Probe(ctx, s), "a pool of dead connections fails no call")
	}, testserver.PostgreSQL)
}

func TestSQLFollowsAFailoverThatLeavesTheOldPrimaryReadOnly(t *testing.T) {
	each(t, func(t *testing.T, old *testserver.Server) {
		successor, proxy := testserver.New(t, old.Backend), testserver.NewProxy(t, old.Nodes[0])
		dsn := strings.Replace(old.DSN, old.Addrs[0], proxy.Addr, 1)
		drivers, demote := []string{"pgx", libpq}, []string{"ALTER SYSTEM SET default_transaction_read_only = on", "SELECT pg_reload_conf()"}
		check := "SELECT current_setting('transaction_read_only') = 'on'"
		if old.Backend == testserver.MariaDB {
			dsn = strings.Replace(dsn, "root@", "app@", 1) // root may write to a read-only server
			drivers, demote, check = []string{"mysql"}, []string{"SET GLOBAL read_only = 1"}, "SELECT @@read_only"
			for _, server := range []*testserver.Server{old, successor} {
				server.Execute(t, "CREATE USER app@'127.0.0.1'", "GRANT ALL ON captcha.* TO app@'127.0.0.1'")
			}
		}
		direct := openStore(t, successor.Target)
		require.NoError(t, direct.Put(t.Context(), "only on the successor", nil, time.Hour))
		stores := map[*sqlstore.Store]*sql.DB{}
		for _, driver := range drivers {
			s, db := openSQL(t, driver, dsn)
			stores[s] = db
		}
		stranded, strandedDB := openSQL(t, drivers[0], strings.Replace(dsn, proxy.Addr, old.Addrs[0], 1))

		old.Execute(t, demote...)
		proxy.Switch(successor.Nodes[0])
		awaitTrue(t, strandedDB, check)
		assert.ErrorContains(t, store.Probe(t.Context(), stranded), "connect to the primary")
		for s, db := range stores {
			awaitTrue(t, db, check)
			require.NoError(t, store.Probe(t.Context(), s))
			var readers sync.WaitGroup
			for range 4 * pooled {
				readers.Go(func() {
					_, err := s.Get(t.Context(), "only on the successor")
					assert.NoError(t, err)
				})
			}
			readers.Wait()
		}
	}, testserver.MariaDB, testserver.PostgreSQL)
}

// awaitTrue waits until a query gives true on every connection of a full pool.
func awaitTrue(t *testing.T, db *sql.DB, query string) {
	for range pooled {
		conn, err := db.Conn(t.Context())
		require.NoError(t, err)
		defer func() { _ = conn.Close() }()
		require.Eventually(t, func() (holds bool) {
			return conn.QueryRowContext(t.Context(), query).Scan(&holds) == nil && holds
		}, patience, 10*time.Millisecond)
	}
}

func TestNewChecksEachRightAndWaitsForItsDeadline(t *testing.T) {
	each(t, func(t *testing.T, server *testserver.Server) {
		openStore(t, server.Target)
		for missing, granted := range map[string]string{"DELETE": "INSERT, UPDATE", "UPDATE": "INSERT, DELETE", "INSERT": "UPDATE, DELETE"} {
			name := "no_" + strings.ToLower(missing)
			account, target := name, server.Target
			if server.Backend == testserver.MariaDB {
				account += "@'127.0.0.1'"
			}
			server.Execute(t, "CREATE USER "+account, fmt.Sprintf("GRANT SELECT, %s ON captcha_v1 TO %s", granted, account))
			target.DSN = strings.NewReplacer("root@", name+"@", "postgres@", name+"@").Replace(target.DSN)
			_, _, err := target.Open(t.Context())
			assert.ErrorContains(t, err, "trying "+missing)
			assert.ErrorContains(t, err, "grant the account")
		}

		proxy := testserver.NewProxy(t, server.Nodes[0])
		asleep := server.Target
		asleep.DSN = strings.Replace(server.DSN, server.Addrs[0], proxy.Addr, 1)
		db, err := asleep.DB()
		require.NoError(t, err)
		defer func() { _ = db.Close() }()
		ctx, cancel := context.WithTimeout(t.Context(), patience)
		defer cancel()
		proxy.Sleep(200 * time.Millisecond)
		_, err = sqlstore.New(ctx, db, server.Dialect(), &sqlstore.Options{Timeout: time.Millisecond})
		assert.NoError(t, err, "it waits for its context's deadline")
	}, testserver.PostgreSQL, testserver.MariaDB)
}
