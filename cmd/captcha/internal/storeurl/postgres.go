package storeurl

import (
	"database/sql"
	"errors"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/stdlib"

	"github.com/captcha/captcha/store/sqlstore"
)

func (b *Backend) usePostgres(u urlParts) error {
	// Providers print these for Prisma and other clients, and the server would refuse them.
	u.take("pgbouncer", "supa", "connection_limit", "pool_timeout")
	if schema := u.take("schema"); schema != "" && schema != "public" {
		u.query.Set("search_path", pgx.Identifier{schema}.Sanitize())
	}
	if u.query.Get("sslmode") == "no-verify" { // node-postgres's name for it
		u.query.Set("sslmode", "require")
	}
	config, err := pgx.ParseConfig(u.String())
	if parse, ok := errors.AsType[*pgconn.ParseConfigError](err); ok {
		parse.ConnString = ""
		return errors.New(strings.TrimPrefix(parse.Error(), "cannot parse ``: "))
	} else if err != nil {
		return errors.New("not a PostgreSQL URL")
	}
	if hasSeveralHosts(config) {
		if config.ValidateConnect == nil { // the store writes, so a standby is of no use
			config.ValidateConnect = pgconn.ValidateConnectTargetSessionAttrsReadWrite
		}
		if config.ConnectTimeout == 0 { // so that a silent host leaves time for the next
			config.ConnectTimeout = Timeout / 2
		}
	}
	b.useSQL(sqlstore.PostgreSQL, func() (*sql.DB, error) { return stdlib.OpenDB(*config), nil })
	return nil
}

// hasSeveralHosts passes over the fallbacks that only try one host without TLS.
func hasSeveralHosts(config *pgx.ConnConfig) bool {
	return slices.ContainsFunc(config.Fallbacks, func(other *pgconn.FallbackConfig) bool {
		return other.Host != config.Host || other.Port != config.Port
	})
}
