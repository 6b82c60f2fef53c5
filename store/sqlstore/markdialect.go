package sqlstore

// markStatements is the SQL of one dialect for sets and their marks.
type markStatements struct {
	create        string // set's key, its marks' prefix, ttl
	insert        string // member's hash, ttl, set's key; it affects a row only if it adds the mark
	inspect       string // member's hash, set's key; it returns the live set's prefix, and the mark's key if that is live
	deleteExpired string // key
}

func (d Dialect) markStatements(name string) markStatements {
	const (
		insert  = "INTO {table} (id, data, expires) "
		liveSet = " FROM {table} s WHERE s.id = ? AND s.expires > {now}"
	)
	sql, markKey := d.numberingExpander(name), d.concat("s.data", "?")
	mark := insert + "SELECT " + markKey + ", substr(s.data, 1, 0), {now} + ?" + liveSet
	s := markStatements{
		create:        "INSERT " + insert + "VALUES (?, ?, {now} + ?)",
		inspect:       sql("SELECT s.data, (SELECT m.id FROM {table} m WHERE m.id = " + markKey + " AND m.expires > {now})" + liveSet),
		deleteExpired: sql("DELETE FROM {table} WHERE id = ? AND expires <= {now}"),
	}
	if d == MySQL {
		// It assigns from left to right, so expires must come last.
		s.create = sql(s.create + " ON DUPLICATE KEY UPDATE data = IF(expires > {now}, data, VALUES(data)), expires = IF(expires > {now}, expires, VALUES(expires))")
		// With clientFoundRows, ON DUPLICATE KEY would report a mark that was there as added.
		s.insert = sql("INSERT IGNORE " + mark)
	} else {
		s.create = sql(s.create + onConflictReplace + " WHERE {table}.expires <= {now}")
		s.insert = sql("INSERT " + mark + " ON CONFLICT (id) DO NOTHING")
	}
	return s
}
