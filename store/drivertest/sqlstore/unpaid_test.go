package sqlstore_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/store"
	"github.com/captcha/captcha/store/sqlstore"
	"github.com/captcha/captcha/store/storetest"
)

func (d database) opensAnUnpaidIndexOfVersion1(t *testing.T) {
	s := d.openFixture(t, "unpaid", 1)
	require.NoError(t, s.Put(store.Unpaid(t.Context()), "new", nil, time.Hour))
	_, err := s.Get(t.Context(), "older")
	require.ErrorIs(t, err, store.ErrNotFound)
	value, err := s.Get(t.Context(), "newer")
	require.NoError(t, err)
	assert.Equal(t, "2", string(value))

	var id []byte
	require.NoError(t, d.db.QueryRowContext(t.Context(), "SELECT id FROM unpaid_v1 ORDER BY id DESC LIMIT 1").Scan(&id))
	assert.Regexp(t, `^sqlstore#unpaid_1:\d{13}$`, string(id[:len(id)-8]))
	assert.EqualValues(t, 4, d.number(t, "SELECT count(*) FROM unpaid_v1"))
}

func (d database) boundsTheUnpaidRoom(t *testing.T) {
	s, err := sqlstore.New(t.Context(), d.db, d.Dialect(), &sqlstore.Options{Prefix: "room_", UnpaidCapacity: 100, Timeout: time.Minute})
	require.NoError(t, err)
	require.NoError(t, storetest.CheckStore(t.Context(), s, &storetest.Options{UnpaidCapacity: 100}))
}

func TestUnpaidCapacityIsChecked(t *testing.T) {
	_, err := sqlstore.Schema(sqlstore.MySQL, &sqlstore.Options{UnpaidCapacity: -2})
	require.ErrorContains(t, err, "sqlstore: Options.UnpaidCapacity")
}
