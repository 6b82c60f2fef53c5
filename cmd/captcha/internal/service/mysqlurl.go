package service

import (
	"cmp"
	"context"
	"database/sql"
	"database/sql/driver"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"net"
	"net/url"
	"slices"
	"strings"

	"github.com/go-sql-driver/mysql"

	"github.com/captcha/captcha/store/sqlstore"
)

func (b *backend) useMySQL(u storeURL) error {
	password, _ := u.user.Password()
	user, password := cmp.Or(u.take("user"), u.user.Username()), cmp.Or(u.take("password"), password)
	u.take("reconnect", "connection_limit", "pool_timeout") // for other clients' pools
	host, err := url.PathUnescape(u.hosts[0])
	if err != nil {
		return errNotAURL
	}
	if host = cmp.Or(u.take("socket"), host); host == "" || u.path == "/" || len(u.hosts) > 1 {
		return errors.New("want mysql://USER:PASSWORD@HOST:PORT/DATABASE, with one host")
	}
	trust, err := loadStoreTLS(u.take("ssl-ca", "ssl_ca"), u.take("ssl-cert", "ssl_cert"), u.take("ssl-key", "ssl_key"))
	if err != nil {
		return err
	}
	mode := takeMySQLMode(u)
	config, err := mysql.ParseDSN(u.path + "?interpolateParams=true&" + u.encodedQuery())
	if err != nil {
		return withoutMySQLValue(err)
	}
	config.Net, config.Addr, config.User, config.Passwd = "tcp", host, user, password
	config.Logger = &mysql.NopLogger{} // its failures come back as errors too
	if strings.HasPrefix(host, "/") {
		config.Net = "unix"
	}
	if err := secureMySQL(config, mode, trust); err != nil {
		return err
	}
	connector, err := mysql.NewConnector(config)
	b.useSQL(sqlstore.MySQL, func() (*sql.DB, error) { return sql.OpenDB(discreetConnector{connector, config}), nil })
	return err
}

// withoutMySQLValue cuts off what the driver's errors quote after a colon.
func withoutMySQLValue(err error) error {
	what, _, _ := strings.Cut(err.Error(), ":")
	if strings.HasPrefix(what, "unknown time zone") {
		what = "unknown time zone"
	}
	return errors.New("a parameter of the MySQL driver is wrong: " + what)
}

// takeMySQLMode turns the ways in which providers ask for TLS into MySQL's own ssl-mode.
func takeMySQLMode(u storeURL) string {
	mode := strings.ToUpper(strings.ReplaceAll(u.take("ssl-mode", "ssl_mode", "sslmode"), "-", "_"))
	other := strings.ToLower(u.take("sslaccept", "ssl", "useSSL"))
	var node struct{ RejectUnauthorized *bool }
	switch isJSON := json.Unmarshal([]byte(other), &node) == nil; {
	case mode != "" || other == "":
		return mode
	case other == "false":
		return "DISABLED"
	case other == "accept_invalid_certs", isJSON && node.RejectUnauthorized != nil && !*node.RejectUnauthorized:
		return "REQUIRED"
	case other == "strict", other == "true", isJSON:
		return "VERIFY_IDENTITY"
	}
	return other
}

// secureMySQL gives each mode the meaning that it has to MySQL's own client.
func secureMySQL(config *mysql.Config, mode string, trust storeTLS) error {
	host, _, err := net.SplitHostPort(config.Addr)
	if err != nil {
		host = strings.Trim(config.Addr, "[]")
		config.Addr = host // the driver adds the port, and brackets of its own
	}
	switch {
	case mode == "" && trust.isZero(): // as the driver's parameter tls says
		config.TLS = nil // it was made before the host was known
		return nil
	case config.TLSConfig != "":
		return errors.New("give either tls or the ssl- parameters")
	case trust.roots != nil && (mode == "" || mode == "REQUIRED"):
		mode = "VERIFY_CA"
	}
	switch mode {
	case "DISABLED":
	case "PREFERRED":
		config.TLS, config.AllowFallbackToPlaintext = trust.unverified(host), true
	case "", "REQUIRED":
		config.TLS = trust.unverified(host)
	case "VERIFY_CA":
		if trust.roots == nil { // anyone can get a certificate from a public CA
			return errors.New("ssl-mode=VERIFY_CA needs ssl-ca=FILE")
		}
		config.TLS = trust.verified(host, "")
	case "VERIFY_IDENTITY":
		config.TLS = trust.verified(host, host)
	default:
		return errors.New("ssl-mode: want DISABLED, PREFERRED, REQUIRED, VERIFY_CA or VERIFY_IDENTITY")
	}
	return nil
}

// discreetConnector is for the parameters that the driver does not know, which it
// sends in a SET statement. The server's complaint would quote their values.
type discreetConnector struct {
	driver.Connector
	config *mysql.Config
}

func (c discreetConnector) Connect(ctx context.Context) (driver.Conn, error) {
	conn, err := c.Connector.Connect(ctx)
	refusal, refused := errors.AsType[*mysql.MySQLError](err)
	if !refused || len(c.config.Params) == 0 {
		return conn, err
	}
	// If the server takes a connection without them, they were at fault.
	bare := c.config.Clone()
	bare.Params = nil
	connector, err := mysql.NewConnector(bare)
	if err == nil {
		conn, err = connector.Connect(ctx)
	}
	if err != nil {
		return nil, err
	}
	_ = conn.Close()
	return nil, fmt.Errorf("the server refuses to set %q as system variables (error %d); correct them, or take them out of the URL",
		slices.Sorted(maps.Keys(c.config.Params)), refusal.Number)
}
