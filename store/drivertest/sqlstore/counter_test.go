package sqlstore_test

import (
	"bytes"
	"context"
	"database/sql"
	"fmt"
	"math/rand/v2"
	"net"
	"os"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/go-sql-driver/mysql"
	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/stdlib"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/store"
	"github.com/captcha/captcha/store/drivertest/testserver"
	"github.com/captcha/captcha/store/sqlstore"
	"github.com/captcha/captcha/store/storetest"
)

func change(key string, by int32) store.Change { return store.Change{Key: key, By: by, TTL: time.Hour} }

func add(t *testing.T, s store.Counter, changes ...store.Change) []int64 {
	t.Helper()
	values, err := s.Add(t.Context(), changes...)
	require.NoError(t, err)
	return values
}

// tap counts the requests of a pool, and can disguise MariaDB as another server.
type tap struct {
	requests atomic.Int64
	version  string // replaces "-MariaDB", and must be as long
}

type tappedConn struct {
	net.Conn
	*tap
}

func (c tappedConn) Write(b []byte) (int, error) {
	c.requests.Add(1)
	if c.version != "" { // draws the syntax error that MySQL would give
		b = bytes.ReplaceAll(b, []byte("RETURNING"), []byte("RETURNINK"))
	}
	return c.Conn.Write(b)
}

func (c tappedConn) Read(b []byte) (int, error) {
	n, err := c.Conn.Read(b)
	if c.version != "" {
		copy(b, bytes.ReplaceAll(b[:n], []byte("-MariaDB"), []byte(c.version)))
	}
	return n, err
}

// through connects again by way of a tap.
func (d database) through(t *testing.T, tap *tap) database {
	dial := func(ctx context.Context, network, addr string) (net.Conn, error) {
		conn, err := new(net.Dialer).DialContext(ctx, network, addr)
		return tappedConn{conn, tap}, err
	}
	if d.Backend == testserver.PostgreSQL {
		config, err := pgx.ParseConfig(d.DSN)
		require.NoError(t, err)
		config.DialFunc = dial
		d.db = stdlib.OpenDB(*config, stdlib.OptionShouldPing(func(context.Context, stdlib.ShouldPingParams) bool { return false }))
	} else {
		config, err := mysql.ParseDSN(d.DSN)
		require.NoError(t, err)
		config.DialFunc = dial
		connector, err := mysql.NewConnector(config)
		require.NoError(t, err)
		d.db = sql.OpenDB(connector)
	}
	d.db.SetMaxIdleConns(16)
	t.Cleanup(func() { _ = d.db.Close() })
	return d
}

func asMySQL() *tap { return &tap{version: "-Oracle!"} }

// roundTrips returns the fewest that an Add takes, since some calls also prepare or sweep.
func (d database) roundTrips(t *testing.T, tap *tap, changes ...store.Change) int64 {
	s, fewest := d.through(t, tap).open(t, "trips_"), int64(1000)
	for range 4 {
		tap.requests.Store(0)
		add(t, s, changes...)
		fewest = min(fewest, tap.requests.Load())
	}
	return fewest
}

func (d database) addsInOneRoundTrip(t *testing.T) {
	assert.EqualValues(t, 1, d.roundTrips(t, new(tap), change("a", 1), change("b", -1)))
	assert.EqualValues(t, 1, d.roundTrips(t, new(tap), change("a", 1), change("b", -1), change("c", 0)))
	assert.EqualValues(t, 1, d.roundTrips(t, new(tap), change("a", 0), change("b", 0)))
}

func (d database) countsWithoutReturning(t *testing.T) {
	assert.EqualValues(t, 4, d.roundTrips(t, asMySQL(), change("a", 1), change("b", 0)))
	assert.EqualValues(t, 1, d.roundTrips(t, asMySQL(), change("a", 0), change("b", 0)))
	disguised := d.through(t, asMySQL())
	require.NoError(t, storetest.CheckStore(t.Context(), disguised.open(t, "oracle_"), nil))
	d.raceInAnyOrder(t, disguised.open(t, "oracle_"), disguised.open(t, "oracle_"))
}

func (d database) readsWriteAndLockNothing(t *testing.T) {
	stores := []*sqlstore.Store{d.open(t, "reads_")}
	if d.Backend == testserver.MariaDB {
		stores = append(stores, d.through(t, asMySQL()).open(t, "reads_"))
	}
	add(t, stores[0], change("locked", 7))
	tx, err := d.db.BeginTx(t.Context(), nil)
	require.NoError(t, err)
	defer func() { _ = tx.Rollback() }()
	_, err = tx.ExecContext(t.Context(), "UPDATE reads_counts1 SET total = 8 WHERE id = 'locked'")
	require.NoError(t, err)
	for i, s := range stores {
		assert.Equal(t, []int64{0, int64(i + 1), 7}, add(t, s, change("absent", 0), change("changed", 1), change("locked", 0)))
		assert.EqualValues(t, 2, d.number(t, "SELECT count(*) FROM reads_counts1"))
	}
}

func (d database) addsNeverDeadlock(t *testing.T) {
	d.raceInAnyOrder(t, d.open(t, "order_"), connect(t, d.Target).open(t, "order_"))
}

func (d database) raceInAnyOrder(t *testing.T, replicas ...*sqlstore.Store) {
	// The store repeats a statement after MySQL's deadlocks, so only the server can tell of them.
	deadlocks := func() int64 {
		if d.Backend != testserver.MariaDB {
			return 0
		}
		return d.number(t, "SELECT variable_value FROM information_schema.global_status WHERE variable_name = 'INNODB_DEADLOCKS'")
	}
	const workers, rounds, keys = 8, 40, 10
	before := deadlocks()
	var sums [keys]atomic.Int64
	var wg sync.WaitGroup
	for worker := range workers {
		wg.Go(func() {
			for range rounds {
				var changes []store.Change
				for _, key := range rand.Perm(keys)[:6] {
					by := rand.Int32N(3)
					changes = append(changes, change(fmt.Sprint(key), by))
					sums[key].Add(int64(by))
				}
				_, err := replicas[worker%len(replicas)].Add(t.Context(), changes...)
				assert.NoError(t, err)
			}
		})
	}
	wg.Wait()
	for key := range sums {
		assert.Equal(t, []int64{sums[key].Load()}, add(t, replicas[0], change(fmt.Sprint(key), 0)))
	}
	assert.Equal(t, before, deadlocks())
}

// The longest prefix shows that no name is cut short.
func (d database) createsCountsAtTheFirstAdd(t *testing.T) {
	const replicas = 8
	var pools []database
	for range replicas {
		pools = append(pools, connect(t, d.Target))
	}
	for round := range 3 {
		prefix := fmt.Sprintf("lazy%044d", round)
		var stores []*sqlstore.Store
		for _, pool := range pools {
			stores = append(stores, pool.open(t, prefix))
		}
		require.NoError(t, stores[0].Put(t.Context(), "key", nil, time.Hour))
		require.Empty(t, add(t, stores[0]))
		_, err := d.db.ExecContext(t.Context(), "SELECT 1 FROM "+prefix+"counts1")
		require.Error(t, err)

		var wg sync.WaitGroup
		for _, s := range stores {
			wg.Go(func() {
				_, err := s.Add(t.Context(), change("key", 1))
				assert.NoError(t, err)
			})
		}
		wg.Wait()
		require.EqualValues(t, replicas, d.number(t, "SELECT total FROM "+prefix+"counts1"))
		indexes := map[testserver.Backend]string{
			testserver.PostgreSQL: "pg_indexes WHERE indexname::text",
			testserver.MariaDB:    "information_schema.statistics WHERE index_name",
			testserver.SQLite:     "sqlite_master WHERE name",
		}
		require.EqualValues(t, 1, d.number(t, "SELECT count(*) FROM "+indexes[d.Backend]+" = '"+prefix+"counts1_expires'"))
	}
}

func (d database) opensCountsOfVersion1(t *testing.T) {
	options := &sqlstore.Options{Prefix: "fixture_", SkipCreate: true}
	d.open(t, options.Prefix)
	s, err := sqlstore.New(t.Context(), d.db, d.Dialect(), options)
	require.NoError(t, err)
	_, err = s.Add(t.Context(), change("secret", 1))
	require.ErrorContains(t, err, "opening the table fixture_counts1 (if it is missing, run the statements that sqlstore.CountSchema gives)")
	assert.NotContains(t, err.Error(), "secret")

	fixture, err := os.ReadFile("testdata/counts-v1-" + string(d.Dialect()) + ".sql")
	require.NoError(t, err)
	schema, err := sqlstore.CountSchema(d.Dialect(), options)
	require.NoError(t, err)
	require.True(t, strings.HasPrefix(string(fixture), schema), "a new layout needs a new version")
	d.exec(t, string(fixture))

	assert.Equal(t, []int64{5_000_000_001, 1, 1}, add(t, s, change("live", 1), change("late", 1), change("none", 1)))
	assert.EqualValues(t, 32503680000000, d.number(t, "SELECT max(expires) FROM fixture_counts1"))
	assert.InDelta(t, time.Now().Add(time.Hour).UnixMilli(), d.number(t, "SELECT min(expires) FROM fixture_counts1"), 60_000)
}

func (d database) sweepsCounts(t *testing.T) {
	options := &sqlstore.Options{Prefix: "swept_"}
	schema, err := sqlstore.CountSchema(d.Dialect(), options)
	require.NoError(t, err)
	var rows []string
	for i := range 600 {
		rows = append(rows, fmt.Sprintf("('old%d', 1, %d)", i, i))
	}
	d.exec(t, schema+"INSERT INTO swept_counts1 VALUES "+strings.Join(rows, ","))
	s := d.open(t, options.Prefix)
	for _, left := range []int{344, 88, 0} {
		add(t, s, change("live", 1))
		require.EqualValues(t, left, d.number(t, "SELECT count(*) FROM swept_counts1 WHERE expires < 600"))
	}

	// Full calls make rows fastest. These leave an expired row or none.
	for call := range 100 {
		var changes []store.Change
		for i := range 16 {
			changes = append(changes, change(fmt.Sprint(call, "-", i), -1))
		}
		add(t, s, changes...)
	}
	assert.Less(t, d.number(t, "SELECT count(*) FROM swept_counts1"), int64(256))
	assert.Equal(t, []int64{3}, add(t, s, change("live", 0)))
}

// MariaDB has sent the reads by the time that the change fails.
func (d database) aFailedChangeGivesNoCounts(t *testing.T) {
	d.exec(t, "CREATE TABLE refused_counts1 (id VARBINARY(255) PRIMARY KEY, total BIGINT CHECK (total < 2), expires BIGINT)")
	s := d.open(t, "refused_")
	add(t, s, change("read", 1))
	values, err := s.Add(t.Context(), change("read", 0), change("key", 2))
	require.ErrorContains(t, err, "CONSTRAINT")
	assert.Nil(t, values)
	assert.Equal(t, []int64{1, 1}, add(t, s, change("read", 0), change("key", 1)))
}

// A deferred foreign key lets the INSERT send its rows and then fails the commit.
func (d database) aFailedCommitGivesNoCounts(t *testing.T) {
	if d.Backend == testserver.SQLite {
		d = d.with(t, "?", "?_pragma=foreign_keys(1)&")
	}
	d.exec(t, `CREATE TABLE allowed (total bigint PRIMARY KEY);
CREATE TABLE undone_counts1 (id bytea PRIMARY KEY, total bigint REFERENCES allowed DEFERRABLE INITIALLY DEFERRED, expires bigint)`)
	values, err := d.open(t, "undone_").Add(t.Context(), change("key", 1))
	require.Error(t, err)
	assert.Contains(t, strings.ToLower(err.Error()), "foreign key")
	assert.Nil(t, values)
}
