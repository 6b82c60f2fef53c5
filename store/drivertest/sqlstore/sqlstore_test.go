package sqlstore_test

import (
	"database/sql"
	"fmt"
	"os"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/store"
	"github.com/captcha/captcha/store/drivertest/testserver"
	"github.com/captcha/captcha/store/sqlstore"
	"github.com/captcha/captcha/store/storetest"
)

// database is a real one. Tests share it, each with a table of its own.
type database struct {
	testserver.Target
	db *sql.DB
}

func connect(t *testing.T, target testserver.Target) database {
	t.Helper()
	db, err := target.DB()
	require.NoError(t, err)
	t.Cleanup(func() { _ = db.Close() })
	return database{target, db}
}

// with connects again after replacing a part of the DSN.
func (d database) with(t *testing.T, old, replacement string) database {
	t.Helper()
	require.Contains(t, d.DSN, old)
	d.DSN = strings.Replace(d.DSN, old, replacement, 1)
	return connect(t, d.Target)
}

func (d database) open(t *testing.T, prefix string) *sqlstore.Store {
	t.Helper()
	s, err := sqlstore.New(t.Context(), d.db, d.Dialect(), &sqlstore.Options{Prefix: prefix, Timeout: time.Minute})
	require.NoError(t, err)
	return s
}

func (d database) exec(t *testing.T, script string) {
	t.Helper()
	for statement := range strings.SplitSeq(strings.TrimSuffix(script, ";\n"), ";\n") {
		_, err := d.db.ExecContext(t.Context(), statement)
		require.NoError(t, err, statement)
	}
}

func (d database) number(t *testing.T, query string) (n int64) {
	t.Helper()
	require.NoError(t, d.db.QueryRowContext(t.Context(), query).Scan(&n))
	return n
}

func TestDatabases(t *testing.T) {
	type tests = map[string]func(database, *testing.T)
	for backend, own := range map[testserver.Backend]tests{
		testserver.PostgreSQL: {
			"round trips of marks":    database.marksAndPutsInOneRoundTrip,
			"reads lock nothing":      database.readsWriteAndLockNothing,
			"serializable":            database.followsTheRulesWhenSerializable,
			"failed commit":           database.aFailedCommitGivesNoValue,
			"modest account":          database.needsNoRightToCreate,
			"round trips":             database.addsInOneRoundTrip,
			"failed commit of counts": database.aFailedCommitGivesNoCounts,
		},
		testserver.MariaDB: {
			"prepared statements":         database.followsTheRulesWithDriverDefaults,
			"round trips of marks":        database.marksAndPutsInOneRoundTrip,
			"reads lock nothing":          database.readsWriteAndLockNothing,
			"found rows":                  database.followsTheRulesWithFoundRows,
			"failed change beside a read": database.aFailedChangeGivesNoCounts,
			"autocommit":                  database.refusesAutocommitOff,
			"round trips":                 database.addsInOneRoundTrip,
			"as MySQL":                    database.countsWithoutReturning,
		},
		testserver.SQLite: {
			"UTF-16":                  database.followsTheRulesInUTF16,
			"rollback journal":        database.followsTheRulesWithoutWAL,
			"failed commit of counts": database.aFailedCommitGivesNoCounts,
			"failed commit":           database.aFailedCommitGivesNoValue,
		},
	} {
		t.Run(string(backend), func(t *testing.T) {
			t.Parallel()
			d := connect(t, testserver.New(t, backend).Target)
			t.Run("start together", d.replicasStartTogether)
			t.Run("rules", d.followsTheRules)
			t.Run("fixture", d.opensVersion1)
			t.Run("sweep", d.sweepsInBatches)
			t.Run("sweep under load", d.sweepsBesideTakes)
			t.Run("refusals", d.refusesWhatItCannotUse)
			t.Run("first count", d.createsCountsAtTheFirstAdd)
			t.Run("fixture of counts", d.opensCountsOfVersion1)
			t.Run("sweep of counts", d.sweepsCounts)
			t.Run("fixture of sets", d.opensSetsOfVersion1)
			t.Run("fixture of the unpaid index", d.opensAnUnpaidIndexOfVersion1)
			t.Run("lock order", d.addsNeverDeadlock)
			for name, test := range own {
				t.Run(name, func(t *testing.T) { test(d, t) })
			}
		})
	}
}

// followsTheRules runs two checks at once on separate pools, as two replicas would.
func (d database) followsTheRules(t *testing.T) {
	var wg sync.WaitGroup
	for range 2 {
		s := connect(t, d.Target).open(t, "")
		wg.Go(func() { assert.NoError(t, storetest.CheckStore(t.Context(), s, nil)) })
	}
	wg.Wait()
}

func (d database) followsTheRulesWhenSerializable(t *testing.T) {
	d.with(t, "?", "?default_transaction_isolation=serializable&").followsTheRules(t)
}

func (d database) followsTheRulesWithDriverDefaults(t *testing.T) {
	d.with(t, "?interpolateParams=true", "").followsTheRules(t)
}

func (d database) followsTheRulesWithoutWAL(t *testing.T) {
	d.with(t, ".db?_pragma=journal_mode(wal)&", "-journal.db?").followsTheRules(t)
}

func (d database) replicasStartTogether(t *testing.T) {
	var replicas []database
	for range 8 {
		replicas = append(replicas, connect(t, d.Target))
	}
	for round := range 4 {
		prefix := fmt.Sprintf("together%d_", round)
		var wg sync.WaitGroup
		for i, replica := range replicas {
			wg.Go(func() {
				s, err := sqlstore.New(t.Context(), replica.db, d.Dialect(), &sqlstore.Options{Prefix: prefix, Timeout: time.Minute})
				if assert.NoError(t, err) {
					assert.NoError(t, s.Put(t.Context(), fmt.Sprint(i), nil, time.Hour))
				}
			})
		}
		wg.Wait()
		require.EqualValues(t, len(replicas), d.number(t, "SELECT count(*) FROM "+prefix+"v1"))
	}
}

func (d database) opensVersion1(t *testing.T) {
	options := &sqlstore.Options{Prefix: "fixture_", SkipCreate: true}
	_, err := sqlstore.New(t.Context(), d.db, d.Dialect(), options)
	require.ErrorContains(t, err, "opening the table fixture_v1")

	fixture, err := os.ReadFile("testdata/v1-" + string(d.Dialect()) + ".sql")
	require.NoError(t, err)
	schema, err := sqlstore.Schema(d.Dialect(), options)
	require.NoError(t, err)
	require.True(t, strings.HasPrefix(string(fixture), schema), "a new layout needs a new version")
	d.exec(t, string(fixture))

	s, err := sqlstore.New(t.Context(), d.db, d.Dialect(), options)
	require.NoError(t, err)
	value, err := s.Take(t.Context(), "live")
	require.NoError(t, err)
	assert.Equal(t, []byte{1, 0, 255}, value)
	_, err = s.Take(t.Context(), "late")
	require.ErrorIs(t, err, store.ErrNotFound)

	require.NoError(t, s.Put(t.Context(), "new", nil, time.Hour))
	assert.InDelta(t, time.Now().Add(time.Hour).UnixMilli(), d.number(t, "SELECT max(expires) FROM fixture_v1"), 60_000)
}

func (d database) sweepsInBatches(t *testing.T) {
	s := d.open(t, "sweep_")
	var rows []string
	for i := range 600 {
		rows = append(rows, fmt.Sprintf("('old%d', 'x', %d)", i, i))
	}
	d.exec(t, "INSERT INTO sweep_v1 VALUES "+strings.Join(rows, ","))
	for i, left := range []int{344, 88, 0} {
		require.NoError(t, s.Put(t.Context(), fmt.Sprint(i), nil, time.Hour))
		require.EqualValues(t, left, d.number(t, "SELECT count(*) FROM sweep_v1 WHERE expires < 600"))
	}
	assert.EqualValues(t, 3, d.number(t, "SELECT count(*) FROM sweep_v1"))
}

func (d database) sweepsBesideTakes(t *testing.T) {
	const workers, rounds = 6, 150
	replicas := []*sqlstore.Store{d.open(t, "load_"), connect(t, d.Target).open(t, "load_")}
	var wg sync.WaitGroup
	for worker := range workers {
		wg.Go(func() {
			s := replicas[worker%len(replicas)]
			for round := range rounds {
				key := fmt.Sprint(round, "-", worker)
				assert.NoError(t, s.Put(t.Context(), "unsolved"+key, nil, time.Millisecond))
				assert.NoError(t, s.Put(t.Context(), key, nil, time.Hour))
				_, err := s.Take(t.Context(), key)
				assert.NoError(t, err)
			}
		})
	}
	wg.Wait()
	assert.Less(t, d.number(t, "SELECT count(*) FROM load_v1"), int64(workers*rounds/2))
}

func (d database) refusesWhatItCannotUse(t *testing.T) {
	d.exec(t, "CREATE TABLE foreign_v1 (id INTEGER, expires INTEGER)")
	_, err := sqlstore.New(t.Context(), d.db, d.Dialect(), &sqlstore.Options{Prefix: "foreign_"})
	require.ErrorContains(t, err, "opening the table foreign_v1")
	require.ErrorContains(t, err, "data")

	s := d.open(t, "")
	require.ErrorContains(t, s.Put(t.Context(), strings.Repeat("k", 256), nil, time.Hour), "the limits are 255 and 4096")
	require.ErrorContains(t, s.Put(t.Context(), "key", make([]byte, 4097), time.Hour), "the limits are 255 and 4096")

	for _, dialect := range []sqlstore.Dialect{sqlstore.PostgreSQL, sqlstore.MySQL, sqlstore.SQLite} {
		if dialect != d.Dialect() {
			_, err := sqlstore.New(t.Context(), d.db, dialect, nil)
			require.ErrorContains(t, err, "reading it as "+string(dialect))
		}
	}
}

// A deferred foreign key lets the DELETE send its row and then fails the commit.
func (d database) aFailedCommitGivesNoValue(t *testing.T) {
	if d.Backend == testserver.SQLite {
		d = d.with(t, "?", "?_pragma=foreign_keys(1)&")
	}
	s := d.open(t, "commit_")
	require.NoError(t, s.Put(t.Context(), "key", []byte("value"), time.Hour))
	d.exec(t, "CREATE TABLE holder (id bytea REFERENCES commit_v1 (id) DEFERRABLE INITIALLY DEFERRED);\nINSERT INTO holder SELECT id FROM commit_v1")
	value, err := s.Take(t.Context(), "key")
	require.Error(t, err)
	assert.Contains(t, strings.ToLower(err.Error()), "foreign key")
	assert.Nil(t, value)
}

func (d database) needsNoRightToCreate(t *testing.T) {
	d.open(t, "modest_")
	d.exec(t, "CREATE ROLE modest LOGIN;\nREVOKE CREATE ON SCHEMA public FROM PUBLIC;\nGRANT SELECT, INSERT, UPDATE, DELETE ON modest_v1 TO modest")
	modest := d.with(t, "postgres@", "modest@")
	require.NoError(t, modest.open(t, "modest_").Put(t.Context(), "key", nil, time.Hour))
	_, err := sqlstore.New(t.Context(), modest.db, d.Dialect(), &sqlstore.Options{Prefix: "absent_"})
	require.ErrorContains(t, err, "permission denied")

	s := modest.open(t, "modest_")
	require.NoError(t, s.Put(store.Unpaid(t.Context()), "unpaid", nil, time.Hour))
	require.NoError(t, s.CreateSet(t.Context(), "set", time.Hour))
	require.NoError(t, mark(t, s, "set", "member"))
	_, err = s.Add(t.Context(), change("key", 1))
	require.ErrorContains(t, err, "permission denied")
	require.ErrorContains(t, err, "sqlstore.CountSchema")
	schema, err := sqlstore.CountSchema(d.Dialect(), &sqlstore.Options{Prefix: "modest_"})
	require.NoError(t, err)
	d.exec(t, schema+"GRANT SELECT, INSERT, UPDATE, DELETE ON modest_counts1 TO modest")
	assert.Equal(t, []int64{1}, add(t, s, change("key", 1)))
}

func (d database) refusesAutocommitOff(t *testing.T) {
	_, err := sqlstore.New(t.Context(), d.with(t, "?", "?autocommit=0&").db, d.Dialect(), nil)
	require.ErrorContains(t, err, "autocommit is off")
}

func TestBadArguments(t *testing.T) {
	_, err := sqlstore.New(t.Context(), nil, sqlstore.SQLite, nil)
	require.ErrorContains(t, err, "the database is nil")
	_, err = sqlstore.Schema("oracle", nil)
	require.ErrorContains(t, err, `the dialect "oracle" is not`)
	_, err = sqlstore.CountSchema("oracle", nil)
	require.ErrorContains(t, err, `the dialect "oracle" is not`)
	_, err = sqlstore.Schema(sqlstore.MySQL, &sqlstore.Options{Timeout: -1})
	require.ErrorContains(t, err, "sqlstore: Options.Timeout")
	for _, prefix := range []string{"a; DROP TABLE users; --", "a b", "Upper", "9lives", "a.b", `a"b`, "é", strings.Repeat("a", 49)} {
		_, err = sqlstore.Schema(sqlstore.MySQL, &sqlstore.Options{Prefix: prefix})
		require.ErrorContains(t, err, "sqlstore: Options.Prefix", prefix)
	}
}
