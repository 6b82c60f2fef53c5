package sqlstore

import (
	"cmp"
	"context"
	"database/sql"

	"github.com/captcha/captcha/store"
)

func (s *Store) exec(ctx context.Context, statement string, args ...any) (rowsAffected int64, err error) {
	err = s.run(ctx, func(conn *sql.Conn) error {
		result, err := conn.ExecContext(ctx, statement, s.postgres.arguments(args)...)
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
	err = s.run(ctx, func(conn *sql.Conn) error {
		column = nil
		rows, err := conn.QueryContext(ctx, statement, s.postgres.arguments(args)...)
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
