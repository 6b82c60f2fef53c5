package sqlstore

import (
	"cmp"
	"context"
	"database/sql"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"time"

	"github.com/captcha/captcha/store"
)

const maxPause = 16 * time.Millisecond

func (s *Store) exec(ctx context.Context, statement string, args ...any) (rowsAffected int64, err error) {
	err = s.attempt(ctx, func() error {
		result, err := s.db.ExecContext(ctx, statement, args...)
		if err == nil {
			rowsAffected, err = result.RowsAffected()
		}
		return err
	})
	return rowsAffected, err
}

// query returns one column. It reads to the end of the reply, because a DELETE
// sends its row before it commits, and the commit can still fail.
func (s *Store) query(ctx context.Context, statement string, args ...any) (column [][]byte, err error) {
	err = s.attempt(ctx, func() error {
		column = nil
		rows, err := s.db.QueryContext(ctx, statement, args...)
		if err != nil {
			return err
		}
		for err == nil && rows.Next() {
			var value []byte
			err = rows.Scan(&value)
			column = append(column, value)
		}
		return cmp.Or(err, rows.Err(), rows.Close())
	})
	return column, err
}

func (s *Store) queryOne(ctx context.Context, statement, key string) ([]byte, error) {
	column, err := s.query(ctx, statement, []byte(key))
	if err != nil {
		return nil, err
	}
	if len(column) == 0 {
		return nil, store.ErrNotFound
	}
	return column[0], nil
}

// transact commits what run does, or else none of it.
func (s *Store) transact(ctx context.Context, run func(*sql.Tx) error) error {
	return s.attempt(ctx, func() error {
		tx, err := s.db.BeginTx(ctx, nil)
		if err != nil {
			return err
		}
		defer func() { _ = tx.Rollback() }()
		if err := run(tx); err != nil {
			return err
		}
		return tx.Commit()
	})
}

// attempt repeats a statement only when the database says that it was undone.
// After any other failure it may have run, and a second Put could then bring
// back an entry that was taken in between, or a second Add count twice.
func (s *Store) attempt(ctx context.Context, run func() error) error {
	if s.turn != nil {
		select {
		case s.turn <- struct{}{}:
			defer func() { <-s.turn }()
		case <-ctx.Done():
			return ctx.Err()
		}
	}
	for pause := time.Millisecond / 4; ; pause = min(2*pause, maxPause) {
		err := run()
		if err == nil || !slices.ContainsFunc(s.sql.undone, func(text string) bool { return strings.Contains(err.Error(), text) }) {
			return err
		}
		select {
		case <-time.After(rand.N(pause)):
		case <-ctx.Done():
			return fmt.Errorf("%w after: %w", ctx.Err(), err)
		}
	}
}
