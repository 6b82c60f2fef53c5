package storeurl

import (
	"net/url"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// Parse opens no connection, so the URLs in this file are only parsed.
func TestNoErrorQuotesAPassword(t *testing.T) {
	for text, want := range map[string]string{
		"redis://127.0.0.1:6379?hunter2@127.0.0.1":                  "percent-encode",
		"redis://u:12?hunter2=x@127.0.0.1":                          "percent-encode",
		"redis://u:p#hunter2@127.0.0.1":                             "percent-encode",
		"redis://u:hunter2%@127.0.0.1":                              "percent-encode",
		"redis://u:hunter2":                                         "percent-encode",
		"redis://u:hunter2@127.0.0.1 x":                             "percent-encode",
		"redis://127.0.0.1?hunter2":                                 "percent-encode",
		"redis://127.0.0.1/hunter2":                                 "database's number",
		"redis://127.0.0.1?db=hunter2":                              "database number",
		"redis://127.0.0.1?password=hunter2":                        "unexpected option: password",
		"redis://127.0.0.1,127.0.0.2:6379":                          "redis+sentinel://",
		"redis://127.0.0.1?ssl_cert_reqs=none":                      "need rediss://",
		"rediss://127.0.0.1?ssl_cert_reqs=hunter2":                  "want required or none",
		"rediss://127.0.0.1?ssl_ca_certs=doc.go":                    "no certificate in PEM form",
		"redis+ring://:hunter2@127.0.0.1":                           "want memory",
		"redis+cluster://127.0.0.1?addr=hunter2":                    "HOST:PORT",
		"redis+sentinel://h?master_name=m&password=p&hunter2=x":     "percent-encode",
		"127.0.0.1:6380,password=hunter2,ssl=True":                  "want memory",
		"host=127.0.0.1 password=hunter2":                           "want memory",
		"postgres://u:hunter2":                                      "percent-encode",
		"postgres://u:p?hunter2@127.0.0.1/db":                       "percent-encode",
		"postgres://127.0.0.1/db?password=hunter2&sslmode=x&port=y": "invalid",
		"postgres://u:hunter2@127.0.0.1/db?connect_timeout=hunter2": "connect_timeout",
		"mysql://127.0.0.1?password=hunter2":                        "DATABASE",
		"mysql://127.0.0.1/db?parseTime=hunter2":                    "invalid bool value",
		"mysql://127.0.0.1/db?loc=hunter2":                          "time zone",
		"mysql://127.0.0.1/db?ssl-mode=hunter2":                     "VERIFY_IDENTITY",
		"mysql://127.0.0.1/db?ssl-mode=VERIFY_CA":                   "needs ssl-ca",
		"mysql://127.0.0.1/db?ssl-mode=REQUIRED&tls=true":           "either tls or",
	} {
		_, err := Parse(text)
		if assert.ErrorContains(t, err, want, text) {
			assert.NotContains(t, err.Error(), "hunter", text)
		}
	}
}

func TestPostgreSQLReadsTheURLAsItWasMeant(t *testing.T) {
	for text, password := range map[string]string{
		"postgres://u:p@ss@127.0.0.1/db":           "p@ss",
		"postgres://u:a%2Fb+c,d:e@127.0.0.1/db":    "a/b+c,d:e",
		"postgres://127.0.0.1?password=a+b@c%20d;": "a+b@c d;",
	} {
		u, err := splitURL(text)
		require.NoError(t, err)
		config, err := pgx.ParseConfig(u.String())
		require.NoError(t, err)
		assert.Equal(t, []string{"127.0.0.1", password}, []string{config.Host, config.Password})
	}
}

func FuzzStoreURL(f *testing.F) {
	f.Add("postgres://u@%2Ftmp,[::1]:5/db?sslmode=disable")
	f.Add("p@ss?a=b&c")
	f.Fuzz(func(t *testing.T, text string) {
		if u, err := splitURL(text); err == nil {
			again, err := splitURL(u.String())
			require.NoError(t, err)
			assert.Equal(t, u.String(), again.String())
		}
		for _, scheme := range []string{"redis", "postgres", "mysql"} {
			u, err := splitURL(scheme + "://" + url.UserPassword("u", text).String() + "@127.0.0.1/1")
			require.NoError(t, err)
			password, _ := u.user.Password()
			assert.Equal(t, text, password)

			if strings.Contains(strings.ToLower(text), "ssl") || strings.Contains(text, "file") || strings.Contains(text, "hunter") {
				continue // such parameters name files to read
			}
			if _, err := Parse(scheme + "://u:" + text + "hunter2@127.0.0.1/1"); err != nil {
				assert.NotContains(t, err.Error(), "hunter")
			}
		}
	})
}
