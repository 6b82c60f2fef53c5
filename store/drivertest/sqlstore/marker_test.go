package sqlstore_test

import (
	"fmt"
	"os"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/store"
	"github.com/captcha/captcha/store/sqlstore"
)

func mark(t *testing.T, s store.Marker, set, member string) error {
	return s.Mark(t.Context(), set, member, time.Hour, 1_000_000)
}

// openFixture returns a store with the prefix name_ that holds the rows of a file.
func (d database) openFixture(t *testing.T, name string, unpaidCapacity int) *sqlstore.Store {
	options := &sqlstore.Options{Prefix: name + "_", SkipCreate: true, UnpaidCapacity: unpaidCapacity, Timeout: time.Minute}
	schema, err := sqlstore.Schema(d.Dialect(), options)
	require.NoError(t, err)
	rows, err := os.ReadFile("testdata/" + name + "-v1-" + string(d.Dialect()) + ".sql")
	require.NoError(t, err)
	d.exec(t, schema+string(rows))
	s, err := sqlstore.New(t.Context(), d.db, d.Dialect(), options)
	require.NoError(t, err)
	return s
}

func (d database) opensSetsOfVersion1(t *testing.T) {
	s := d.openFixture(t, "sets", 0)
	require.ErrorIs(t, mark(t, s, "live", "spent"), store.ErrMarked)
	require.ErrorIs(t, mark(t, s, "late", "spent"), store.ErrNotFound)
	require.NoError(t, mark(t, s, "live", "late"))
	assert.EqualValues(t, 3, d.number(t, "SELECT count(*) FROM sets_v1"), "Mark sweeps the expired set away")

	const row = "sqlstore#set1:live"
	require.ErrorContains(t, s.Put(t.Context(), row, nil, time.Hour), "reserved")
	_, err := s.Get(t.Context(), row)
	require.ErrorIs(t, err, store.ErrNotFound)
	_, err = s.Take(t.Context(), row)
	require.ErrorIs(t, err, store.ErrNotFound)
	require.ErrorIs(t, mark(t, s, "live", "late"), store.ErrMarked)
}

func (d database) marksAndPutsInOneRoundTrip(t *testing.T) {
	var tap tap
	s := d.through(t, &tap).open(t, "trips_")
	require.NoError(t, s.CreateSet(t.Context(), "set", time.Hour))
	for _, call := range []func(key string) error{
		func(key string) error { return mark(t, s, "set", key) },
		func(key string) error { return s.Put(store.Unpaid(t.Context()), key, nil, time.Hour) },
	} {
		fewest := int64(1000) // some calls also prepare or sweep
		for i := range 4 {
			tap.requests.Store(0)
			require.NoError(t, call(fmt.Sprint(i)))
			fewest = min(fewest, tap.requests.Load())
		}
		assert.EqualValues(t, 1, fewest)
	}
}

// With this setting, a row that a statement leaves as it is can count as affected.
func (d database) followsTheRulesWithFoundRows(t *testing.T) {
	d.with(t, "?interpolateParams=true", "?clientFoundRows=true").boundsTheUnpaidRoom(t)
}

func (d database) followsTheRulesInUTF16(t *testing.T) {
	d.with(t, ".db?_pragma=journal_mode(wal)&", "-utf16.db?_pragma=encoding('UTF-16')&").boundsTheUnpaidRoom(t)
}
