package sqlstore

import (
	"fmt"
	"strings"
)

// Dialect names a database's flavour of SQL.
type Dialect string

// The dialects.
const (
	PostgreSQL Dialect = "postgresql" // 9.5 or later
	MySQL      Dialect = "mysql"      // MySQL 5.7 or later, and MariaDB
	SQLite     Dialect = "sqlite"     // 3.35 or later
)

// tableVersion ends the table's name. A release with another layout would use
// another table, so old and new replicas never misread each other's rows.
const tableVersion = "v1"

// statements is the SQL of one dialect for the entries. Times are Unix
// milliseconds by the database's clock, so replicas' clocks need not agree.
type statements struct {
	table
	put  string // key, value, ttl
	get  string // key
	take string // key; MySQL has none

	// MySQL cannot return what it deletes, so it reads first.
	deleteIfSame string // key, value

	// undone holds texts of errors after which a statement has had no effect
	// and is worth another try. Texts, since no driver is imported.
	undone []string
}

// expander returns a function that fills in {table}, {now} and {batch}.
func (d Dialect) expander(table string) func(string) string {
	now := map[Dialect]string{
		PostgreSQL: "(extract(epoch FROM statement_timestamp()) * 1000)::bigint",
		MySQL:      "(TIMESTAMPDIFF(MICROSECOND, '1970-01-01', UTC_TIMESTAMP(3)) DIV 1000)",
		SQLite:     "CAST(round((julianday('now') - 2440587.5) * 86400000) AS INTEGER)",
	}
	return strings.NewReplacer("{table}", table, "{now}", now[d], "{batch}", fmt.Sprint(sweepBatch)).Replace
}

func (d Dialect) statements(name string) (statements, error) {
	const onExists = " ON CONFLICT (id) DO UPDATE SET data = excluded.data, expires = excluded.expires"
	var s statements
	sql := d.expander(name)
	switch d {
	case PostgreSQL:
		s.table = d.table(name, "data", `CREATE TABLE IF NOT EXISTS {table} (
  id bytea PRIMARY KEY,
  data bytea NOT NULL,
  expires bigint NOT NULL
)`)
		s.put = sql("INSERT INTO {table} (id, data, expires) VALUES ($1, $2, {now} + $3)" + onExists)
		s.get = sql("SELECT data FROM {table} WHERE id = $1 AND expires > {now}")
		s.take = sql("DELETE FROM {table} WHERE id = $1 AND expires > {now} RETURNING data")
		s.undone = []string{"SQLSTATE 40001", "could not serialize access"}
	case MySQL:
		s.table = d.table(name, "data", `CREATE TABLE IF NOT EXISTS {table} (
  id VARBINARY(255) NOT NULL PRIMARY KEY,
  data VARBINARY(4096) NOT NULL,
  expires BIGINT NOT NULL,
  INDEX {table}_expires (expires)
) ENGINE = InnoDB`)
		s.put = sql("INSERT INTO {table} (id, data, expires) VALUES (?, ?, {now} + ?) ON DUPLICATE KEY UPDATE data = VALUES(data), expires = VALUES(expires)")
		s.get = sql("SELECT data FROM {table} WHERE id = ? AND expires > {now}")
		s.deleteIfSame = sql("DELETE FROM {table} WHERE id = ? AND data = ? AND expires > {now}")
		s.undone = []string{"Error 1213", "Error 1020"} // a deadlock; a row that changed under a snapshot
	case SQLite:
		s.table = d.table(name, "data", `CREATE TABLE IF NOT EXISTS {table} (
  id BLOB PRIMARY KEY,
  data BLOB NOT NULL,
  expires INTEGER NOT NULL
) WITHOUT ROWID`)
		// Some drivers bind an empty slice as NULL.
		s.put = sql("INSERT INTO {table} (id, data, expires) VALUES (?, coalesce(?, x''), {now} + ?)" + onExists)
		s.get = sql("SELECT data FROM {table} WHERE id = ? AND expires > {now}")
		s.take = sql("DELETE FROM {table} WHERE id = ? AND expires > {now} RETURNING data")
		s.undone = []string{"database is locked"}
	default:
		return s, fmt.Errorf("sqlstore: the dialect %.40q is not %q, %q or %q", d, PostgreSQL, MySQL, SQLite)
	}
	return s, nil
}
