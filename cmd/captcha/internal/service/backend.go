package service

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"io"
	"net/url"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/go-sql-driver/mysql"
	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/stdlib"
	"github.com/redis/go-redis/v9"
	_ "modernc.org/sqlite" // registers the driver, which needs no cgo

	"github.com/captcha/captcha/store"
	"github.com/captcha/captcha/store/redisstore"
	"github.com/captcha/captcha/store/sqlstore"
)

const (
	// storeTimeout lets siteverify answer within the 3 s that some clients wait.
	storeTimeout   = 2 * time.Second
	connectTimeout = 15 * time.Second
	sqlConnections = 16
	// probeKey is shorter than any key of a manager.
	probeKey = "healthz"
)

// backend is the store that a URL names. Its Store is nil until connect.
type backend struct {
	store.Store
	name   string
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
	} else if u, malformed := url.Parse(cmp.Or(rawURL, "memory")); malformed != nil || strings.Contains(u.Path, "@") || u.Fragment != "" {
		err = errors.New("not a URL; percent-encode any of / ? # % in a password")
	} else {
		if b.name = u.Scheme; u.Scheme == "" && u.Path == "memory" {
			b.name = u.Path
		}
		switch b.name {
		case "memory":
			err = b.useMemory(u.Query())
		case "redis", "rediss", "redis+cluster", "rediss+cluster", "redis+sentinel", "rediss+sentinel":
			err = b.useRedis(*u)
		case "postgres", "postgresql":
			err = b.usePostgres(rawURL)
		case "mysql", "mariadb":
			err = b.useMySQL(u)
		default:
			err = errors.New("want memory, sqlite:FILE, or a redis://, postgres:// or mysql:// URL")
		}
	}
	if err != nil {
		return nil, fmt.Errorf("store: %w", err)
	}
	return b, nil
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

func (b *backend) useRedis(u url.URL) error {
	var topology string
	u.Scheme, topology, _ = strings.Cut(u.Scheme, "+")
	switch topology {
	case "cluster":
		return openRedis(b, u, redis.ParseClusterURL, redis.NewClusterClient)
	case "sentinel":
		if !u.Query().Has("master_name") {
			return errors.New("a sentinel's URL needs ?master_name=NAME")
		}
		return openRedis(b, u, redis.ParseFailoverURL, redis.NewFailoverClient)
	default:
		return openRedis(b, u, redis.ParseURL, redis.NewClient)
	}
}

func openRedis[O any, C redis.UniversalClient](b *backend, u url.URL, parse func(string) (O, error), newClient func(O) C) error {
	options, err := parse(u.String())
	b.open = func(context.Context) (store.Store, error) {
		client := newClient(options)
		b.client = client
		return redisstore.New(client, &redisstore.Options{Timeout: storeTimeout})
	}
	return err
}

func (b *backend) usePostgres(rawURL string) error {
	config, err := pgx.ParseConfig(rawURL)
	if err != nil {
		return cmp.Or(errors.Unwrap(err), errors.New("not a PostgreSQL URL")) // the outer error quotes it
	}
	b.useSQL(sqlstore.PostgreSQL, func() (*sql.DB, error) { return stdlib.OpenDB(*config), nil })
	return nil
}

func (b *backend) useMySQL(u *url.URL) error {
	config, err := mysql.ParseDSN("tcp(" + u.Host + ")" + cmp.Or(u.EscapedPath(), "/") + "?interpolateParams=true&" + u.RawQuery)
	if err != nil {
		return err
	}
	if u.Host == "" || config.DBName == "" {
		return errors.New("want mysql://USER:PASSWORD@HOST:PORT/DATABASE")
	}
	config.User, config.Logger = u.User.Username(), &mysql.NopLogger{} // its failures come back as errors too
	config.Passwd, _ = u.User.Password()
	b.useSQL(sqlstore.MySQL, func() (*sql.DB, error) {
		connector, err := mysql.NewConnector(config)
		if err != nil {
			return nil, err
		}
		return sql.OpenDB(connector), nil
	})
	return nil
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
		return sqlstore.New(ctx, db, dialect, &sqlstore.Options{Timeout: storeTimeout})
	}
}

func (b *backend) connect(ctx context.Context) (err error) {
	ctx, cancel := context.WithTimeout(ctx, connectTimeout)
	defer cancel()
	if b.Store, err = b.open(ctx); err == nil {
		err = b.probe(ctx)
	}
	if err != nil {
		return fmt.Errorf("the %s store does not work: %w", b.name, err)
	}
	return nil
}

func (b *backend) probe(ctx context.Context) error {
	if b.memory != nil {
		return nil // it cannot fail, and a write to a full one would evict a challenge
	}
	if err := b.Put(ctx, probeKey, []byte{1}, time.Minute); err != nil {
		return err
	}
	_, err := b.Get(ctx, probeKey)
	return err
}

// Add implements [store.Counter], which every store here does.
func (b *backend) Add(ctx context.Context, changes ...store.Change) ([]int64, error) {
	return b.Store.(store.Counter).Add(ctx, changes...)
}

func (b *backend) close() error {
	if b.client == nil {
		return nil
	}
	return b.client.Close()
}
