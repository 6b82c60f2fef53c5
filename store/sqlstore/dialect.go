package sqlstore

import (
	"fmt"
	"strconv"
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

	// MySQL cannot return what it deletes, so its Take reads first.
	deleteIfSame string // key, value

	putUnpaid string // as put; then the index row's prefix, its serial number, and the key and the ttl again
	beyond    string // from, to, n; it returns the last live key of a range that has n more after it
	listRange string // from, last; it returns the first batch of live keys and values
	deleteIn  string // wants a list of keys

	dialect Dialect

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

// numberingExpander is expander for a statement that has ? for its parameters in every dialect.
func (d Dialect) numberingExpander(table string) func(string) string {
	expand := d.expander(table)
	return func(statement string) string { return d.number(expand(statement)) }
}

// number turns each ? into $1, $2 and so on, where the dialect wants that.
func (d Dialect) number(statement string) string {
	if d != PostgreSQL {
		return statement
	}
	parts := strings.Split(statement, "?")
	for i := 1; i < len(parts); i++ {
		parts[i] = "$" + strconv.Itoa(i) + parts[i]
	}
	return strings.Join(parts, "")
}

// concat returns the expression that joins strings of bytes.
func (d Dialect) concat(parts ...string) string {
	switch d {
	case MySQL:
		return "CONCAT(CAST(" + strings.Join(parts, " AS BINARY), CAST(") + " AS BINARY))"
	case SQLite:
		return "CAST(" + strings.Join(parts, " || ") + " AS BLOB)"
	}
	return "(" + strings.Join(parts, "::bytea || ") + "::bytea)"
}

const onConflictReplace = " ON CONFLICT (id) DO UPDATE SET data = excluded.data, expires = excluded.expires"

func (d Dialect) statements(name string) (statements, error) {
	sql := d.numberingExpander(name)
	s := statements{
		get:          sql("SELECT data FROM {table} WHERE id = ? AND expires > {now}"),
		take:         sql("DELETE FROM {table} WHERE id = ? AND expires > {now} RETURNING data"),
		deleteIfSame: sql("DELETE FROM {table} WHERE id = ? AND data = ? AND expires > {now}"),
		beyond:       sql("SELECT id FROM {table} WHERE id > ? AND id < ? AND expires > {now} ORDER BY id DESC LIMIT 1 OFFSET ?"),
		listRange:    sql("SELECT id, data FROM {table} WHERE id > ? AND id <= ? AND expires > {now} ORDER BY id LIMIT {batch}"),
		deleteIn:     sql("DELETE FROM {table} WHERE id IN "),
		dialect:      d,
	}
	value, onExists, nowAsText := "?", onConflictReplace, "{now}"
	switch d {
	case PostgreSQL:
		s.table = d.table(name, "data", `CREATE TABLE IF NOT EXISTS {table} (
  id bytea PRIMARY KEY,
  data bytea NOT NULL,
  expires bigint NOT NULL
)`)
		nowAsText = "convert_to({now}::text, 'UTF8')"
		s.undone = []string{"SQLSTATE 40001", "could not serialize access"}
	case MySQL:
		s.table = d.table(name, "data", `CREATE TABLE IF NOT EXISTS {table} (
  id VARBINARY(255) NOT NULL PRIMARY KEY,
  data VARBINARY(4096) NOT NULL,
  expires BIGINT NOT NULL,
  INDEX {table}_expires (expires)
) ENGINE = InnoDB`)
		onExists, s.take = " ON DUPLICATE KEY UPDATE data = VALUES(data), expires = VALUES(expires)", ""
		// A scan of a small table would lock all its rows.
		s.deleteIn = sql("DELETE {table} FROM {table} FORCE INDEX (PRIMARY) WHERE id IN ")
		s.undone = []string{"Error 1213", "Error 1020"} // a deadlock; a row that changed under a snapshot
	case SQLite:
		s.table = d.table(name, "data", `CREATE TABLE IF NOT EXISTS {table} (
  id BLOB PRIMARY KEY,
  data BLOB NOT NULL,
  expires INTEGER NOT NULL
) WITHOUT ROWID`)
		value = "coalesce(?, x'')" // some drivers bind an empty slice as NULL
		s.undone = []string{"database is locked"}
	default:
		return s, fmt.Errorf("sqlstore: the dialect %.40q is not %q, %q or %q", d, PostgreSQL, MySQL, SQLite)
	}
	insert := "INSERT INTO {table} (id, data, expires) VALUES (?, " + value + ", {now} + ?)"
	s.put = sql(insert + onExists)
	s.putUnpaid = sql(insert + ", (" + d.concat("?", nowAsText, "?") + ", ?, {now} + ?)" + onExists)
	return s, nil
}

func (s statements) deleteKeys(n int) string {
	return s.dialect.number(s.deleteIn + "(" + list("?", n) + ")")
}
