package sqlstore

import "strings"

// countTable ends in the version of its layout. With a "v" before the number,
// the name could be that of another prefix's table of entries.
const countTable = "counts1"

// countRow takes a key, By and a ttl. A change that must not make a count has no
// ttl, so a row that it inserts has expired already, whatever its total.
const countRow = "(?, ?, coalesce({now} + ?, 0))"

// countStatements is the SQL of one dialect for the counts. In it, {rows} stands
// for a list of row, and {keys} for a list of keys, and {changed} for the keys of the
// rows. What it returns is keys and totals.
type countStatements struct {
	table
	row  string
	read string // keys
	add  string // rows

	// addAndRead keeps the reads of a mixed call from writing or locking. SQLite has none.
	addAndRead string // keys, rows

	// MySQL's add returns nothing, and it has no addAndRead. MariaDB's does if returning is appended.
	returning string
	readBack  string // keys of changes

	dialect Dialect
}

func (d Dialect) countStatements(name string) countStatements {
	const (
		insert    = "INSERT INTO {table} (id, total, expires) "
		returning = " RETURNING id, total"
		read      = "SELECT id, total FROM {table} WHERE id IN ({keys}) AND expires > {now}"
	)
	// MySQL assigns from left to right, so expires must come last.
	update := func(greatest, newTotal, newExpires string) string {
		return "total = CASE WHEN {table}.expires > {now} THEN " + greatest + "({table}.total + " + newTotal + ", 0) ELSE " + newTotal + " END, " +
			"expires = CASE WHEN {table}.expires > {now} THEN {table}.expires ELSE " + newExpires + " END"
	}
	sql := d.expander(name)
	s := countStatements{row: sql(countRow), read: sql(read), dialect: d}
	switch d {
	case PostgreSQL:
		s.table = d.table(name, "total", `CREATE TABLE IF NOT EXISTS {table} (
  id bytea PRIMARY KEY,
  total bigint NOT NULL,
  expires bigint NOT NULL
)`)
		s.add = sql(insert + "VALUES {rows} ON CONFLICT (id) DO UPDATE SET " + update("greatest", "excluded.total", "excluded.expires") + returning)
		s.addAndRead = "WITH unchanged AS (" + s.read + "), changed AS (" + s.add + ") SELECT id, total FROM changed UNION ALL SELECT id, total FROM unchanged"
	case MySQL:
		s.table = d.table(name, "total", `CREATE TABLE IF NOT EXISTS {table} (
  id VARBINARY(255) NOT NULL PRIMARY KEY,
  total BIGINT NOT NULL,
  expires BIGINT NOT NULL,
  INDEX {table}_expires (expires)
) ENGINE = InnoDB`)
		// Leaving out absent keys as for SQLite would take shared locks first, and deadlock.
		s.add = sql(insert + "VALUES {rows} ON DUPLICATE KEY UPDATE " + update("GREATEST", "VALUES(total)", "VALUES(expires)"))
		s.returning = returning
		// Each statement commits by itself. The write comes last, so that a deadlock means that nothing ran.
		s.addAndRead = "BEGIN NOT ATOMIC " + s.read + "; " + s.add + returning + "; END"
		s.readBack = sql("SELECT id, total FROM {table} FORCE INDEX (PRIMARY) WHERE id IN ({changed})")
	case SQLite:
		s.table = d.table(name, "total", `CREATE TABLE IF NOT EXISTS {table} (
  id BLOB PRIMARY KEY,
  total INTEGER NOT NULL,
  expires INTEGER NOT NULL
) WITHOUT ROWID`)
		s.add = sql(insert + "SELECT * FROM (VALUES {rows}) WHERE column2 > 0 OR EXISTS (SELECT 1 FROM {table} WHERE id = column1) " +
			"ON CONFLICT (id) DO UPDATE SET " + update("max", "excluded.total", "excluded.expires") + returning)
	}
	return s
}

// fill gives a statement room for so many rows and keys.
func (s countStatements) fill(statement string, rows, keys int) string {
	statement = strings.Replace(statement, "{rows}", list(s.row, rows), 1)
	statement = strings.Replace(statement, "{changed}", list("?", rows), 1)
	statement = strings.Replace(statement, "{keys}", list("?", keys), 1)
	return s.dialect.number(statement)
}

func list(item string, n int) string { return strings.TrimPrefix(strings.Repeat(","+item, n), ",") }
