package testserver

import (
	"context"
	"database/sql"
	"io"
	"testing"

	_ "github.com/go-sql-driver/mysql" // the driver "mysql"
	_ "github.com/jackc/pgx/v5/stdlib" // the driver "pgx"
	"github.com/redis/go-redis/v9"
	_ "modernc.org/sqlite" // the driver "sqlite"

	"github.com/captcha/captcha/store"
	"github.com/captcha/captcha/store/redisstore"
	"github.com/captcha/captcha/store/sqlstore"
)

// poolSize lets several processes share the 100 connections that PostgreSQL allows.
const poolSize = 16

// Target says how to reach a server. It can be handed to another process as JSON.
type Target struct {
	Backend Backend
	// Addrs are the addresses that a client starts from.
	Addrs []string
	// DSN is for the SQL backends' drivers. PostgreSQL's account is "postgres" and
	// MariaDB's "root", without passwords; the databases are "postgres" and "captcha".
	DSN string
}

// Dialect returns the backend's dialect, or "" for Redis.
func (t Target) Dialect() sqlstore.Dialect {
	return map[Backend]sqlstore.Dialect{PostgreSQL: sqlstore.PostgreSQL, MariaDB: sqlstore.MySQL, SQLite: sqlstore.SQLite}[t.Backend]
}

// DB opens a pool of connections to an SQL backend.
func (t Target) DB() (*sql.DB, error) {
	db, err := sql.Open(map[Backend]string{PostgreSQL: "pgx", MariaDB: "mysql", SQLite: "sqlite"}[t.Backend], t.DSN)
	if err == nil {
		db.SetMaxOpenConns(poolSize)
		db.SetMaxIdleConns(poolSize)
	}
	return db, err
}

// Execute runs SQL statements, and ends the test if one fails.
func (t Target) Execute(test testing.TB, statements ...string) {
	test.Helper()
	db, err := t.DB()
	check(test, err)
	defer func() { _ = db.Close() }()
	for _, statement := range statements {
		if _, err := db.ExecContext(test.Context(), statement); err != nil {
			test.Fatalf("%s: %v", statement, err)
		}
	}
}

// Client returns a client of a Redis backend, with go-redis's default timeouts and retries.
func (t Target) Client() redis.UniversalClient {
	options := &redis.UniversalOptions{Addrs: t.Addrs}
	if t.Backend == Sentinel {
		options.MasterName = MasterName
	}
	return redis.NewUniversalClient(options)
}

// Open returns a store with default options, and its connections for the caller to close.
func (t Target) Open(ctx context.Context) (store.Store, io.Closer, error) {
	if t.Dialect() == "" {
		client := t.Client()
		s, err := redisstore.New(client, nil)
		return s, client, err
	}
	db, err := t.DB()
	if err != nil {
		return nil, nil, err
	}
	s, err := sqlstore.New(ctx, db, t.Dialect(), nil)
	if err != nil {
		_ = db.Close()
		return nil, nil, err
	}
	return s, db, nil
}
