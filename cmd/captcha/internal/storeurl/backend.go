package storeurl

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"math"
	"net"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	_ "modernc.org/sqlite" // registers the driver, which needs no cgo

	"github.com/captcha/captcha/store"
	"github.com/captcha/captcha/store/sqlstore"
)

// Timeout limits each call to a store. It lets siteverify answer within the 3 s that some clients wait.
const Timeout = 2 * time.Second

const (
	connectTimeout    = 15 * time.Second
	sqlConnections    = 16
	connectRetryDelay = 250 * time.Millisecond
	// sqlIdleTime closes a connection before a load balancer silently forgets it.
	sqlIdleTime = time.Minute
)

// Backend is the store that a URL names. Its Store is nil until [Backend.Connect].
// Between Connect and Close it is safe for concurrent use.
type Backend struct {
	store.Store
	name   string
	url    urlParts
	memory *store.Memory
	open   func(context.Context) (store.Store, error)
	client io.Closer

	unpaidCapacity int
	log            *slog.Logger // that of Connect
	noMarksLog     sync.Once
}

// Parse checks a store's URL, of which "" means memory. It opens no connection.
// Its errors never quote the URL, which may hold a password.
func Parse(rawURL string) (*Backend, error) {
	b := &Backend{name: "sqlite"}
	var err error
	if file, ok := SQLiteFile(rawURL); ok {
		err = b.useSQLite(file)
	} else if b.url, err = splitURL(cmp.Or(rawURL, "memory")); err == nil {
		err = b.url.redact(b.use(b.url))
	}
	if err != nil {
		return nil, fmt.Errorf("store: %w", err)
	}
	return b, nil
}

// Name returns the URL's scheme, for logs.
func (b *Backend) Name() string { return b.name }

// Memory returns the store if it is this process's memory, or else nil.
func (b *Backend) Memory() *store.Memory { return b.memory }

// SetUnpaidCapacity bounds a shared store's [store.Unpaid] entries. 0 means the default,
// and -1 no bound. Call it before [Backend.Connect].
func (b *Backend) SetUnpaidCapacity(capacity int) error {
	switch {
	case capacity != 0 && b.memory != nil:
		return errors.New("it applies only to Redis and SQL stores; bound the memory store with memory?capacity=N")
	case capacity < -1 || capacity > math.MaxInt32:
		return fmt.Errorf("%d is outside 1 to %d, and is not -1 for no bound", capacity, math.MaxInt32)
	}
	b.unpaidCapacity = capacity
	return nil
}

func (b *Backend) use(u urlParts) error {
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
	return errUnknownScheme
}

func (b *Backend) useMemory(query url.Values) (err error) {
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

// SQLiteFile returns the path in sqlite:file.db, sqlite://file.db or sqlite:///path/file.db,
// and false for any other URL.
func SQLiteFile(rawURL string) (string, bool) {
	file, ok := strings.CutPrefix(rawURL, "sqlite:")
	return strings.TrimPrefix(file, "//"), ok
}

func (b *Backend) useSQLite(file string) error {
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

func (b *Backend) useSQL(dialect sqlstore.Dialect, openDB func() (*sql.DB, error)) {
	b.open = func(ctx context.Context) (store.Store, error) {
		db, err := openDB()
		if err != nil {
			return nil, err
		}
		b.client = db
		db.SetMaxOpenConns(sqlConnections)
		db.SetMaxIdleConns(sqlConnections)
		db.SetConnMaxIdleTime(sqlIdleTime)
		return sqlstore.New(ctx, db, dialect, &sqlstore.Options{Timeout: Timeout, UnpaidCapacity: b.unpaidCapacity})
	}
}

// Connect opens the store and probes it. It retries for up to 15 seconds while the
// server is starting or waking, and fails at once on any other error.
func (b *Backend) Connect(ctx context.Context, log *slog.Logger) error {
	ctx, cancel := context.WithTimeout(ctx, connectTimeout)
	defer cancel()
	b.log = log
	var cause error
	for ctx.Err() == nil {
		err := b.connectOnce(ctx)
		switch {
		case err == nil:
			return nil
		case !isTransient(err):
			return fmt.Errorf("the %s store does not work: %w", b.name, b.url.redactNames(err))
		case cause == nil:
			log.Warn("waiting for the store", "limit", connectTimeout, "error", b.url.redactNames(err))
			cause = err
		case ctx.Err() == nil: // the deadline cuts the last attempt short, so its error says less
			cause = err
		}
		select {
		case <-time.After(connectRetryDelay):
		case <-ctx.Done():
		}
	}
	return fmt.Errorf("the %s store does not work after a wait of up to %v: %w", b.name, connectTimeout, b.url.redactNames(cmp.Or(cause, ctx.Err())))
}

func (b *Backend) connectOnce(ctx context.Context) (err error) {
	if b.Store, err = b.open(ctx); err == nil {
		err = b.Probe(ctx)
	}
	if err != nil {
		_ = b.Close()
	}
	return err
}

// isTransient reports the errors of a server that is not up yet.
func isTransient(err error) bool {
	if network, ok := errors.AsType[*net.OpError](err); ok && network.Op != "remote error" { // that is a TLS alert
		return true
	}
	return errors.Is(err, context.DeadlineExceeded) || slices.ContainsFunc([]string{
		"EOF", "bad connection", "invalid connection", "no such host", "i/o timeout",
		"SQLSTATE 57P03", // PostgreSQL is starting up
		"LOADING", "CLUSTERDOWN", "MASTERDOWN",
	}, func(text string) bool { return strings.Contains(err.Error(), text) })
}

// Probe is the health check: see [store.Probe].
func (b *Backend) Probe(ctx context.Context) error {
	if b.memory != nil {
		return nil // it cannot fail, and a write to a full one would evict a challenge
	}
	return store.Probe(ctx, b.Store)
}

// ProbeCounter checks that the store can count. It writes, since a read needs fewer privileges.
func (b *Backend) ProbeCounter(ctx context.Context) error {
	_, err := b.Add(ctx, store.Change{Key: "probe", By: -1})
	return err
}

// Add implements [store.Counter], which every store here does.
func (b *Backend) Add(ctx context.Context, changes ...store.Change) ([]int64, error) {
	return b.Store.(store.Counter).Add(ctx, changes...)
}

// Close closes the connections, if there are any.
func (b *Backend) Close() error {
	client := b.client
	if b.client = nil; client == nil {
		return nil
	}
	return client.Close()
}
