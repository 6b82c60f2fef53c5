package sqlstore

import (
	"cmp"
	"context"
	"database/sql"
	"strings"
)

// table is the SQL that makes and sweeps a table, whatever its rows hold beside
// the columns id and expires.
type table struct {
	name        string
	create      []string
	probe       string
	sweep       string
	listExpired string // MySQL only: sweep then wants the list of keys
}

// table takes the definition of the table, and the name of its middle column.
func (d Dialect) table(name, column, definition string) table {
	const (
		index   = "CREATE INDEX IF NOT EXISTS {table}_expires ON {table} (expires)"
		expired = "SELECT id FROM {table} WHERE expires <= {now} ORDER BY expires LIMIT {batch}"
	)
	sql := d.expander(name)
	t := table{name: name, create: []string{sql(definition)}, probe: sql("SELECT id, " + column + ", expires FROM {table} LIMIT 0")}
	switch d {
	case PostgreSQL:
		t.create = append(t.create, sql(index))
		t.sweep = sql("DELETE FROM {table} WHERE id = ANY (ARRAY(" + expired + " FOR UPDATE SKIP LOCKED))")
	case MySQL:
		t.listExpired = sql(expired)
		// By primary key, as Take and Add lock: going by the index of times would deadlock with them.
		t.sweep = sql("DELETE {table} FROM {table} FORCE INDEX (PRIMARY) WHERE expires <= {now} AND id IN ")
	case SQLite:
		t.create = append(t.create, sql(index))
		t.sweep = sql("DELETE FROM {table} WHERE id IN (" + expired + ")")
	}
	return t
}

func (t table) schema() string { return strings.Join(t.create, ";\n") + ";\n" }

// ensure looks before it creates, so that an account without the right to create can use a table that exists.
func (s *Store) ensure(ctx context.Context, t table) error {
	_, err := s.query(ctx, t.probe)
	if err == nil || s.skipCreate {
		return err
	}
	// PostgreSQL fails the slower of two replicas in spite of IF NOT EXISTS,
	// but only once the table is there.
	createErr := s.transact(ctx, func(tx *sql.Conn) error { // so that no table is left without its index
		for _, statement := range t.create {
			if _, err := tx.ExecContext(ctx, statement); err != nil {
				return err
			}
		}
		return nil
	})
	if _, err = s.query(ctx, t.probe); err != nil {
		return cmp.Or(createErr, err)
	}
	return nil
}
