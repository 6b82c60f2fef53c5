package sqlstore

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/captcha/captcha/internal/option"
	"github.com/captcha/captcha/store/internal/remote"
)

// maxPrefix keeps the indexes' names within PostgreSQL's 63 bytes.
const maxPrefix = 48

// Schema returns the statements that [New] runs to create the table of entries,
// each ending in a semicolon and a newline.
func Schema(dialect Dialect, options *Options) (string, error) {
	s, err := configure(dialect, options)
	if err != nil {
		return "", err
	}
	return s.sql.schema(), nil
}

// CountSchema is [Schema] for the table of counts, which the first [Store.Add]
// creates. A site that keeps no counts does not need it.
func CountSchema(dialect Dialect, options *Options) (string, error) {
	s, err := configure(dialect, options)
	if err != nil {
		return "", err
	}
	return s.counter.sql.schema(), nil
}

func configure(dialect Dialect, options *Options) (*Store, error) {
	var o Options
	if options != nil {
		o = *options
	}
	check, prefix := option.NewChecker("sqlstore"), cmp.Or(o.Prefix, "captcha_")
	// The name goes into statements unquoted.
	if len(prefix) > maxPrefix || strings.Trim(prefix, "abcdefghijklmnopqrstuvwxyz0123456789_") != "" || prefix[0] <= '9' {
		check.Failf("Prefix", "%.60q is not up to %d of a-z, 0-9 and _, starting with no digit", prefix, maxPrefix)
	}
	s := &Store{skipCreate: o.SkipCreate, caller: remote.NewCaller(check, "sqlstore", o.Timeout, advice...)}
	var err error
	s.sql, err = dialect.statements(prefix + tableVersion)
	s.marks = dialect.markStatements(prefix + tableVersion)
	s.unpaid.init(remote.CheckUnpaidCapacity(check, o.UnpaidCapacity))
	s.counter.sql = dialect.countStatements(prefix + countTable)
	return s, cmp.Or(err, check.Err())
}

func (s *Store) open(ctx context.Context, dialect Dialect) error {
	if err := s.attempt(ctx, func() error { return s.db.PingContext(ctx) }); err != nil {
		return err
	}
	if dialect == PostgreSQL {
		if err := s.learnPostgresDriver(ctx); err != nil {
			return err
		}
	}
	if err := s.ensure(ctx, s.sql.table); err != nil {
		return err
	}
	// The first statement that uses the dialect's own functions.
	if _, err := s.query(ctx, s.sql.get, []byte{0}); err != nil {
		return fmt.Errorf("reading it as %s: %w", dialect, err)
	}
	if dialect == MySQL {
		if err := s.checkAutocommit(ctx); err != nil {
			return err
		}
	}
	if dialect == SQLite { // it has no accounts
		return nil
	}
	return s.checkRights(ctx, dialect)
}

// checkRights runs statements that change nothing. Without it, an account that
// may not delete would issue challenges that nobody can answer.
func (s *Store) checkRights(ctx context.Context, dialect Dialect) error {
	for _, statement := range [...]string{
		"INSERT INTO {table} (id, data, expires) SELECT id, data, expires FROM {table} WHERE 1 = 0",
		"UPDATE {table} SET data = data, expires = expires WHERE 1 = 0",
		"DELETE FROM {table} WHERE 1 = 0",
	} {
		if _, err := s.exec(ctx, dialect.expander(s.sql.name)(statement)); err != nil {
			verb, _, _ := strings.Cut(statement, " ")
			return fmt.Errorf("trying %s: %w", verb, err)
		}
	}
	return nil
}

func (s *Store) checkAutocommit(ctx context.Context) error {
	off, err := s.query(ctx, "SELECT 1 FROM DUAL WHERE @@autocommit = 0")
	if err == nil && len(off) > 0 {
		return errors.New("autocommit is off, so a spent challenge could come back; set autocommit=1 for the connection")
	}
	return err
}
