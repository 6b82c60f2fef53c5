package service

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	_ "modernc.org/sqlite" // registers the driver, which needs no cgo

	"github.com/captcha/captcha/store"
	"github.com/captcha/captcha/store/sqlstore"
)

const (
	// storeTimeout lets siteverify answer within the 3 s that some clients wait.
	storeTimeout   = 2 * time.Second
	connectTimeout = 15 * time.Second
	sqlConnections = 16
	connectPause   = 250 * time.Millisecond
	// sqlIdleTime closes a connection before a load balancer silently forgets it.
	sqlIdleTime = time.Minute
)

// backend is the store that a URL names. Its Store is nil until connect.
type backend struct {
	store.Store
	name   string
	url    storeURL
	memory *store.Memory
	open   func(context.Context) (store.Store, error)
	client io.Closer
}

// parseStore never quotes the URL, which may hold a password.
func parseStore(rawURL string) (*backend, error) {
	b := &backend{name: "sqlite"}
	var err error
	if file, ok := sqliteFile(rawURL); ok {
		err = b.useSQLite(file)
	} else if b.url, err = splitStoreURL(cmp.Or(rawURL, "memory")); err == nil {
		err = b.url.redact(b.use(b.url))
	}
	if err != nil {
		return nil, fmt.Errorf("store: %w", err)
	}
	return b, nil
}

func (b *backend) use(u storeURL) error {
	b.name = u.scheme
	switch product, _, _ := strings.Cut(u.scheme, "+"); {
	case u.scheme == "memory":
		return b.useMemory(u.query)
	case slices.Contains([]string{"redis", "rediss", "valkey", "valkeys"}, product):
		return b.useRedis(u)
	case u.scheme == "postgres", u.scheme == "postgresql":
		return b.usePostgres(u)
	case u.scheme == "mysql", u.scheme == "mariadb":
		return b.useMySQL(u)
	}
	return errNoSuchStore
}

func (b *backend) useMemory(query url.Values) (err error) {
	var options store.MemoryOptions
	for key := range query {
		if key != "capacity" {
			return fmt.Errorf("unknown parameter %.40q", key)
		}
		if options.Capacity, err = strconv.Atoi(query.Get(key)); err != nil {
			return errors.New("capacity is not a whole number")
		}
	}
	b.memory, err = store.NewMemory(&options)
	b.open = func(context.Context) (store.Store, error) { return b.memory, nil }
	return err
}

// sqliteFile takes sqlite:file.db, sqlite://file.db and sqlite:///path/file.db.
func sqliteFile(rawURL string) (string, bool) {
	file, ok := strings.CutPrefix(rawURL, "sqlite:")
	return strings.TrimPrefix(file, "//"), ok
}

func (b *backend) useSQLite(file string) error {
	if file == "" || strings.HasSuffix(file, ":memory:") || strings.Contains(file, "?") {
		return errors.New("want sqlite:FILE, with no parameters")
	}
	if _, err := os.Stat(filepath.Dir(file)); err != nil { // SQLite's own error names no path
		return err
	}
	dsn := "file:" + strings.NewReplacer("%", "%25", "#", "%23").Replace(filepath.Clean(file)) + "?_pragma=journal_mode(wal)"
	b.useSQL(sqlstore.SQLite, func() (*sql.DB, error) { return sql.Open("sqlite", dsn) })
	return nil
}

func (b *backend) useSQL(dialect sqlstore.Dialect, openDB func() (*sql.DB, error)) {
	b.open = func(ctx context.Context) (store.Store, error) {
		db, err := openDB()
		if err != nil {
			return nil, err
		}
		b.client = db
		db.SetMaxOpenConns(sqlConnections)
		db.SetMaxIdleConns(sqlConnections)
		db.SetConnMaxIdleTime(sqlIdleTime)
		return sqlstore.New(ctx, db, dialect, &sqlstore.Options{Timeout: storeTimeout})
	}
}

// connect waits for a server that is starting or waking, and for no other.
func (b *backend) connect(ctx context.Context, log *slog.Logger) error {
	ctx, cancel := context.WithTimeout(ctx, connectTimeout)
	defer cancel()
	var cause error
	for ctx.Err() == nil {
		err := b.tryToConnect(ctx)
		switch {
		case err == nil:
			return nil
		case !mayPass(err):
			return fmt.Errorf("the %s store does not work: %w", b.name, b.url.hideNames(err))
		case cause == nil:
			log.Warn("waiting for the store", "limit", connectTimeout, "error", b.url.hideNames(err))
			cause = err
		case ctx.Err() == nil: // the last try is cut short, and says less
			cause = err
		}
		select {
		case <-time.After(connectPause):
		case <-ctx.Done():
		}
	}
	return fmt.Errorf("the %s store does not work after a wait of up to %v: %w", b.name, connectTimeout, b.url.hideNames(cmp.Or(cause, ctx.Err())))
}

func (b *backend) tryToConnect(ctx context.Context) (err error) {
	if b.Store, err = b.open(ctx); err == nil {
		err = b.probe(ctx)
	}
	if err != nil {
		_ = b.close()
	}
	return err
}

// mayPass reports the errors of a server that is not up yet.
func mayPass(err error) bool {
	if network, ok := errors.AsType[*net.OpError](err); ok && network.Op != "remote error" { // that is TLS's refusal
		return true
	}
	return errors.Is(err, context.DeadlineExceeded) || slices.ContainsFunc([]string{
		"EOF", "bad connection", "invalid connection", "no such host", "i/o timeout",
		"SQLSTATE 57P03", // PostgreSQL is starting up
		"LOADING", "CLUSTERDOWN", "MASTERDOWN",
	}, func(sign string) bool { return strings.Contains(err.Error(), sign) })
}

func (b *backend) probe(ctx context.Context) error {
	if b.memory != nil {
		return nil // it cannot fail, and a write to a full one would evict a challenge
	}
	return store.Probe(ctx, b.Store)
}

// probeCounts makes a change, since a read needs fewer rights.
func (b *backend) probeCounts(ctx context.Context) error {
	_, err := b.Add(ctx, store.Change{Key: "probe", By: -1})
	return err
}

// Add implements [store.Counter], which every store here does.
func (b *backend) Add(ctx context.Context, changes ...store.Change) ([]int64, error) {
	return b.Store.(store.Counter).Add(ctx, changes...)
}

func (b *backend) close() error {
	client := b.client
	if b.client = nil; client == nil {
		return nil
	}
	return client.Close()
}
