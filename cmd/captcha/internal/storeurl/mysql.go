package storeurl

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

func (b *Backend) useMySQL(u urlParts) error {
	password, _ := u.user.Password()
	user, password := cmp.Or(u.take("user"), u.user.Username()), cmp.Or(u.take("password"), password)
	u.take("reconnect", "connection_limit", "pool_timeout") // for other clients' pools
	host, err := url.PathUnescape(u.hosts[0])
	if err != nil {
		return errMalformedURL
	}
	if host = cmp.Or(u.take("socket"), host); host == "" || u.path == "/" || len(u.hosts) > 1 {
		return errors.New("want mysql://USER:PASSWORD@HOST:PORT/DATABASE, with one host")
	}
	files, err := loadTLSFiles(u.take("ssl-ca", "ssl_ca"), u.take("ssl-cert", "ssl_cert"), u.take("ssl-key", "ssl_key"))
	if err != nil {
		return err
	}
	mode := takeSSLMode(u)
	config, err := mysql.ParseDSN(u.path + "?interpolateParams=true&" + u.encodedQuery())
	if err != nil {
		return redactMySQLError(err)
	}
	config.Net, config.Addr, config.User, config.Passwd = "tcp", host, user, password
	config.Logger = &mysql.NopLogger{} // its failures come back as errors too
	if strings.HasPrefix(host, "/") {
		config.Net = "unix"
	}
	if err := configureMySQLTLS(config, mode, files); err != nil {
		return err
	}
	connector, err := mysql.NewConnector(config)
	b.useSQL(sqlstore.MySQL, func() (*sql.DB, error) { return sql.OpenDB(redactingConnector{connector, config}), nil })
	return err
}

// redactMySQLError cuts off what the driver's errors quote after a colon.
func redactMySQLError(err error) error {
	what, _, _ := strings.Cut(err.Error(), ":")
	if strings.HasPrefix(what, "unknown time zone") {
		what = "unknown time zone"
	}
	return errors.New("a parameter of the MySQL driver is wrong: " + what)
}

// takeSSLMode turns the ways in which providers ask for TLS into MySQL's own ssl-mode.
func takeSSLMode(u urlParts) string {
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

// configureMySQLTLS gives each mode the meaning that it has to MySQL's own client.
func configureMySQLTLS(config *mysql.Config, mode string, files tlsFiles) error {
	host, _, err := net.SplitHostPort(config.Addr)
	if err != nil {
		host = strings.Trim(config.Addr, "[]")
		config.Addr = host // the driver adds the port, and brackets of its own
	}
	switch {
	case mode == "" && files.isZero(): // as the driver's parameter tls says
		config.TLS = nil // it was made before the host was known
		return nil
	case config.TLSConfig != "":
		return errors.New("give either tls or the ssl- parameters")
	case files.roots != nil && (mode == "" || mode == "REQUIRED"):
		mode = "VERIFY_CA"
	}
	switch mode {
	case "DISABLED":
	case "PREFERRED":
		config.TLS, config.AllowFallbackToPlaintext = files.unverified(host), true
	case "", "REQUIRED":
		config.TLS = files.unverified(host)
	case "VERIFY_CA":
		if files.roots == nil { // anyone can get a certificate from a public CA
			return errors.New("ssl-mode=VERIFY_CA needs ssl-ca=FILE")
		}
		config.TLS = files.verified(host, "")
	case "VERIFY_IDENTITY":
		config.TLS = files.verified(host, host)
	default:
		return errors.New("ssl-mode: want DISABLED, PREFERRED, REQUIRED, VERIFY_CA or VERIFY_IDENTITY")
	}
	return nil
}

// redactingConnector keeps the values of unknown parameters out of errors. The driver
// sends them in a SET statement, and the server's error would quote them.
type redactingConnector struct {
	driver.Connector
	config *mysql.Config
}

func (c redactingConnector) Connect(ctx context.Context) (driver.Conn, error) {
	conn, err := c.Connector.Connect(ctx)
	serverErr, isServerErr := errors.AsType[*mysql.MySQLError](err)
	if !isServerErr || len(c.config.Params) == 0 {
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
		slices.Sorted(maps.Keys(c.config.Params)), serverErr.Number)
}
