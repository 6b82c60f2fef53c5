// Package sqlstore keeps challenges, counts and marks in PostgreSQL, MySQL, MariaDB
// or SQLite, through [database/sql]. It imports no driver.
//
// [New] creates the table if it is missing; [Schema] gives the same statements
// to a migration tool. Expired rows are never returned, and Put clears them in
// small batches, so no cron job is needed. See docs/stores.md on failover.
//
// Counts have a second table, which nothing touches until [Store.Add] is called.
//
//	db, err := sql.Open("pgx", "postgres://app@localhost/app")
//	shared, err := sqlstore.New(ctx, db, sqlstore.PostgreSQL, nil)
//	guard, err := captcha.New(&captcha.Options{Store: shared})
package sqlstore

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"sync/atomic"
	"time"

	"github.com/captcha/captcha/store"
	"github.com/captcha/captcha/store/internal/remote"
)

// What a store must accept. MySQL may cut longer ones short without a word.
const maxKey, maxValue = 255, 4096

// Options configure a [Store]. Each zero field means the default.
type Options struct {
	// Prefix starts the tables' names, which end in the version of their layout:
	// up to 48 of a-z, 0-9 and _, not starting with a digit. Default "captcha_",
	// for the tables captcha_v1 and captcha_counts1.
	Prefix string
	// SkipCreate makes a missing table an error, for databases that a migration
	// tool looks after.
	SkipCreate bool
	// Timeout ends a call whose context has not ended it sooner, 1 ms to an
	// hour. Default 5 seconds.
	Timeout time.Duration
	// UnpaidCapacity bounds the entries that are [store.Unpaid]: one is displaced
	// after about so many later ones, taken or not. Replicas share the room, so give
	// them the same. Default 100,000; -1 for no bound.
	UnpaidCapacity int
}

// Store is a [store.Store] and a [store.Marker] in one SQL table, and a
// [store.Counter] in another. Keys that start with "sqlstore#" are its own, and Put
// refuses them. It is safe for concurrent use and needs no closing.
type Store struct {
	db      *sql.DB
	sql     statements
	caller  remote.Caller
	turn    chan struct{} // SQLite only: it has one writer, and queueing here beats polling its lock
	sweeper sweeper
	counter counter
	marks   markStatements
	unpaid  unpaidRoom

	postgres  postgresDriver // zero for the other dialects
	droppedAt atomic.Pointer[time.Time]

	skipCreate bool
}

// New returns a store in db, which stays the caller's to close. It checks the
// table and the account's rights to it, and creates it if it is missing; replicas
// may do so at the same time. It waits until ctx's deadline, as for a database
// that has to wake, or without one for [Options.Timeout]. Nil options mean the defaults.
func New(ctx context.Context, db *sql.DB, dialect Dialect, options *Options) (*Store, error) {
	if db == nil {
		return nil, errors.New("sqlstore: the database is nil")
	}
	s, err := configure(dialect, options)
	if err != nil {
		return nil, err
	}
	s.db = db
	if dialect == SQLite {
		s.turn = make(chan struct{}, 1)
	}
	if _, err := s.caller.Within(ctx).Do(ctx, "opening the table "+s.sql.name, func(ctx context.Context) ([]byte, error) {
		return nil, s.open(ctx, dialect)
	}); err != nil {
		return nil, err
	}
	return s, nil
}

// Put implements [store.Store].
func (s *Store) Put(ctx context.Context, key string, value []byte, ttl time.Duration) error {
	milliseconds, err := s.caller.Milliseconds(ttl)
	if err != nil {
		return err
	}
	if len(key) > maxKey || len(value) > maxValue {
		return fmt.Errorf("sqlstore: the key has %d bytes and the value %d; the limits are %d and %d", len(key), len(value), maxKey, maxValue)
	}
	if isReserved(key) {
		return fmt.Errorf("sqlstore: keys that start with %q are reserved", reserved)
	}
	indexed, rows := store.IsUnpaid(ctx) && s.unpaid.capacity > 0, 1
	if indexed {
		rows++
	}
	value = append([]byte{}, value...) // the call may outlive Put; and nil would be NULL
	if _, err := s.caller.Do(ctx, "put", func(ctx context.Context) ([]byte, error) {
		if indexed {
			return nil, s.putUnpaid(ctx, key, value, milliseconds)
		}
		_, err := s.exec(ctx, s.sql.put, []byte(key), value, milliseconds)
		return nil, err
	}); err != nil {
		return err
	}
	s.sweepIfDue(ctx, &s.sweeper, s.sql.table, rows)
	return nil
}

// Get implements [store.Store].
func (s *Store) Get(ctx context.Context, key string) ([]byte, error) {
	if isReserved(key) {
		return nil, store.ErrNotFound
	}
	return s.caller.Do(ctx, "get", func(ctx context.Context) ([]byte, error) { return s.queryOne(ctx, s.sql.get, key) })
}

// Take implements [store.Store]. It returns a value only once its deletion is committed.
func (s *Store) Take(ctx context.Context, key string) ([]byte, error) {
	if isReserved(key) {
		return nil, store.ErrNotFound
	}
	return s.caller.Do(ctx, "take", func(ctx context.Context) ([]byte, error) {
		if s.sql.take != "" {
			return s.queryOne(ctx, s.sql.take, key)
		}
		// Many may read the row, but only one deletes it. The others read again,
		// since it may have been replaced instead.
		for {
			value, err := s.queryOne(ctx, s.sql.get, key)
			if err != nil {
				return nil, err
			}
			if deleted, err := s.exec(ctx, s.sql.deleteIfSame, []byte(key), value); err != nil || deleted == 1 {
				return value, err
			}
		}
	})
}
