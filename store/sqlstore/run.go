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

// query returns one column.
func (s *Store) query(ctx context.Context, statement string, args ...any) ([][]byte, error) {
	return queryRows(ctx, s, func(value *[]byte) []any { return []any{value} }, statement, args)
}

// queryPairs returns two columns.
func (s *Store) queryPairs(ctx context.Context, statement string, args ...any) ([][2][]byte, error) {
	return queryRows(ctx, s, func(pair *[2][]byte) []any { return []any{&pair[0], &pair[1]} }, statement, args)
}

// queryRows reads to the end of the reply, because a DELETE sends its row before it
// commits, and the commit can still fail.
func queryRows[Row any](ctx context.Context, s *Store, columns func(*Row) []any, statement string, args []any) (all []Row, err error) {
	err = s.run(ctx, func(conn *sql.Conn) error {
		all = nil
		rows, err := conn.QueryContext(ctx, statement, s.postgres.arguments(args)...)
		if err != nil {
			return err
		}
		for err == nil && rows.Next() {
			var row Row
			err = rows.Scan(columns(&row)...)
			all = append(all, row)
		}
		return cmp.Or(err, rows.Err(), rows.Close())
	})
	return all, err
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
