package sqlstore

import (
	"cmp"
	"context"
	"database/sql"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/captcha/captcha/store"
	"github.com/captcha/captcha/store/internal/counts"
	"github.com/captcha/captcha/store/internal/remote"
)

// counter is the part of a Store that only Add uses.
type counter struct {
	sql     countStatements
	sweeper sweeper
	// open is set once the table is known to exist, and after canReturn.
	open      atomic.Bool
	canReturn atomic.Bool // the MySQL server is a MariaDB that has INSERT ... RETURNING
}

// Add implements [store.Counter] in one round trip, or on a MySQL that lacks
// RETURNING in one transaction. Reads write and lock nothing. Counts have a table of
// their own, which the first Add creates unless [Options.SkipCreate] is set;
// [CountSchema] describes it.
func (s *Store) Add(ctx context.Context, changes ...store.Change) ([]int64, error) {
	if err := counts.Check(changes); err != nil || len(changes) == 0 {
		return nil, err
	}
	var writes, reads []store.Change
	for _, c := range changes {
		if c.By == 0 {
			reads = append(reads, c)
		} else {
			writes = append(writes, c)
		}
	}
	// Calls that lock their rows in one order cannot deadlock.
	slices.SortFunc(writes, func(a, b store.Change) int { return strings.Compare(a.Key, b.Key) })
	totals, err := remote.Call(ctx, s.caller, "add", func(ctx context.Context) (map[string]int64, error) {
		if err := s.openCounts(ctx); err != nil {
			return nil, fmt.Errorf("opening the table %s (if it is missing, run the statements that sqlstore.CountSchema gives): %w", s.counter.sql.name, err)
		}
		return s.apply(ctx, writes, reads)
	})
	if err != nil {
		return nil, err
	}
	values := make([]int64, len(changes))
	for i, c := range changes {
		values[i] = max(totals[c.Key], 0) // a row that was inserted expired holds its By
	}
	if len(writes) > 0 {
		s.sweepIfDue(ctx, &s.counter.sweeper, s.counter.sql.table, len(writes))
	}
	return values, nil
}

// openCounts takes no lock, since it must bear other replicas doing the same anyway.
func (s *Store) openCounts(ctx context.Context) error {
	c := &s.counter
	if c.open.Load() {
		return nil
	}
	if err := s.ensure(ctx, c.sql.table); err != nil {
		return err
	}
	if c.sql.returning != "" {
		version, err := s.query(ctx, "SELECT VERSION()")
		if err != nil {
			return err
		}
		c.canReturn.Store(len(version) == 1 && hasReturning(string(version[0])))
	}
	c.open.Store(true)
	return nil
}

// hasReturning reports whether a version is that of MariaDB 10.5 or later.
func hasReturning(version string) bool {
	var major, minor int
	_, err := fmt.Sscanf(version, "%d.%d", &major, &minor)
	return err == nil && strings.Contains(version, "MariaDB") && (major > 10 || major == 10 && minor >= 5)
}

// apply returns the totals by key. It may leave out those that are 0.
func (s *Store) apply(ctx context.Context, writes, reads []store.Change) (map[string]int64, error) {
	q := &s.counter.sql
	switch {
	case len(writes) == 0:
		return s.queryTotals(ctx, q.read, nil, reads)
	case q.returning != "" && !s.counter.canReturn.Load():
		return s.applyWithoutReturning(ctx, writes, reads)
	case len(reads) == 0:
		return s.queryTotals(ctx, q.add+q.returning, writes, nil)
	case q.addAndRead != "":
		return s.queryTotals(ctx, q.addAndRead, writes, reads)
	}
	totals, err := s.apply(ctx, nil, reads)
	if err != nil {
		return nil, err
	}
	changed, err := s.apply(ctx, writes, nil)
	maps.Copy(totals, changed)
	return totals, err
}

func (s *Store) applyWithoutReturning(ctx context.Context, writes, reads []store.Change) (totals map[string]int64, err error) {
	q := &s.counter.sql
	readBack := q.readBack
	if len(reads) > 0 {
		readBack += " UNION ALL " + q.read
	}
	// The rows stay locked until the commit, so what is read back is this call's doing.
	err = s.transact(ctx, func(tx *sql.Conn) error {
		_, err := tx.ExecContext(ctx, q.fill(q.add, len(writes), 0), arguments(writes, nil)...)
		if err == nil {
			totals, err = scanTotals(tx.QueryContext(ctx, q.fill(readBack, len(writes), len(reads)), arguments(nil, slices.Concat(writes, reads))...))
		}
		return err
	})
	return totals, err
}

func (s *Store) queryTotals(ctx context.Context, statement string, rows, keys []store.Change) (totals map[string]int64, err error) {
	statement, args := s.counter.sql.fill(statement, len(rows), len(keys)), arguments(rows, keys)
	err = s.run(ctx, func(conn *sql.Conn) error {
		totals, err = scanTotals(conn.QueryContext(ctx, statement, s.postgres.arguments(args)...))
		return err
	})
	return totals, err
}

// arguments returns those of a statement's {keys} and then its {rows}.
func arguments(rows, keys []store.Change) (args []any) {
	for _, c := range keys {
		args = append(args, []byte(c.Key))
	}
	for _, c := range rows {
		var ttl any
		if c.By > 0 {
			ttl = remote.RoundUp(c.TTL)
		}
		args = append(args, []byte(c.Key), int64(c.By), ttl)
	}
	return args
}

// scanTotals reads to the end of the reply, for the same reason as queryRows.
func scanTotals(rows *sql.Rows, err error) (map[string]int64, error) {
	if err != nil {
		return nil, err
	}
	totals := map[string]int64{}
	for more := true; more; more = err == nil && rows.NextResultSet() {
		for err == nil && rows.Next() {
			var key []byte
			var total int64
			err = rows.Scan(&key, &total)
			totals[string(key)] = total
		}
		err = cmp.Or(err, rows.Err())
	}
	return totals, cmp.Or(err, rows.Err(), rows.Close())
}
