package service

import (
	"crypto/tls"
	"fmt"
	"net/url"
	"strings"
	"testing"
	"time"

	"github.com/redis/go-redis/v9"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/store/drivertest/testserver"
)

func TestRedisURLsWithTLS(t *testing.T) {
	t.Parallel()
	ca := testserver.NewAuthority(t)
	// Neither certificate holds the other host's name.
	primary := testserver.NewTLSRedis(t, ca, "127.0.0.1", "requirepass hunter2")
	sentinel := testserver.NewTLSRedis(t, ca, "localhost", fmt.Sprintf(
		"requirepass hunter3\nsentinel monitor captcha 127.0.0.1 %s 1\nsentinel auth-pass captcha hunter2\n", primary.Port()), "--sentinel")
	direct, trusting := "://:hunter2@"+primary.Addr, "ssl_ca_certs="+ca.File
	watched := "rediss+sentinel://:hunter3@localhost:" + sentinel.Port() + "?master_name=captcha&" + trusting

	works(t, watched+"&password=hunter2")
	assert.Contains(t, refusal(t, watched), "the sentinels and the primary each have their own")
	works(t, "valkeys"+direct+"/0?"+trusting)
	works(t, "rediss"+direct+"?ssl_cert_reqs=CERT_NONE")
	assert.Contains(t, refusal(t, "rediss"+direct), "the certificate of the server's CA")
	assert.Contains(t, refusal(t, "rediss://:hunter2@localhost:"+primary.Port()+"?"+trusting), "localhost")

	// One certificate for all, in the first host's name, on a primary that wants the client's.
	cert, key := ca.Issue("localhost")
	require.NoError(t, primary.Restart("--tls-cert-file", cert, "--tls-key-file", key, "--tls-auth-clients", "yes"))
	works(t, watched+"&password=hunter2&ssl_certfile="+cert+"&ssl_keyfile="+key)
}

func TestVisitorsPassOnRedisOverTLSAfterAQuietSpell(t *testing.T) {
	t.Parallel()
	ca := testserver.NewAuthority(t)
	node := testserver.NewTLSRedis(t, ca, "127.0.0.1", "timeout 2")
	s := serveShop(t, "idle", "--auto", "--store", "rediss://"+node.Addr+"?ssl_ca_certs="+ca.File)
	id := s.issue()
	answer := s.rightAnswer(id)

	observer := redis.NewClient(&redis.Options{Addr: node.Addr, TLSConfig: &tls.Config{RootCAs: ca.Pool}})
	defer func() { _ = observer.Close() }()
	require.Eventually(t, func() bool {
		return strings.Contains(observer.Info(t.Context(), "clients").Val(), "connected_clients:1\r")
	}, patience, 100*time.Millisecond)
	assert.Equal(t, true, s.verify(s.call("POST", "/challenges/"+id+"/answer", answer).text("token")).json["success"])
	assert.NotEmpty(t, s.issue())
	assert.Contains(t, string(s.call("GET", "/metrics", "").body), "captcha_faults_total 0\n")
}

func TestMySQLURLs(t *testing.T) {
	t.Parallel()
	ca, server := testserver.NewAuthority(t), testserver.New(t, testserver.MariaDB)
	cert, key := ca.Issue("127.0.0.1")
	node := server.Nodes[0]
	assert.Contains(t, refusal(t, "mysql://root@"+node.Addr+"/captcha?ssl-mode=REQUIRED"), "does not support TLS")
	works(t, "mysql://root@"+node.Addr+"/captcha?ssl-mode=PREFERRED&reconnect=true")
	require.NoError(t, node.Restart("--ssl-cert="+cert, "--ssl-key="+key))
	server.Execute(t, "CREATE USER app@'127.0.0.1' IDENTIFIED BY 'hunter2' REQUIRE SSL", "GRANT ALL ON captcha.* TO app@'127.0.0.1'",
		"CREATE USER nodelete@'127.0.0.1'", "GRANT SELECT, INSERT, UPDATE ON captcha.* TO nodelete@'127.0.0.1'")
	app, misnamed := "mysql://app:hunter2@"+node.Addr+"/captcha?", "mysql://app:hunter2@localhost:"+node.Port()+"/captcha?ssl-ca="+ca.File

	for _, store := range []string{
		app + "ssl-mode=REQUIRED",
		app + "tls=skip-verify&charset=utf8mb4,utf8&time_zone=%27%2B00:00%27",
		app + "sslaccept=strict&ssl-ca=" + ca.File,
		misnamed + "&ssl-mode=VERIFY_CA",
		"mysql://" + node.Addr + "/captcha?user=app&password=hunter2&sslMode=required",
		"mysql://root@localhost/captcha?socket=" + node.Dir() + "/data/socket",
	} {
		works(t, store)
	}
	for store, want := range map[string]string{
		app + "ssl-mode=DISABLED":                    "check the user and the password",
		app + `ssl={"rejectUnauthorized":true}`:      "the certificate of the server's CA",
		misnamed + "&ssl-mode=VERIFY_IDENTITY":       "localhost",
		app + "ssl-mode=REQUIRED&pwd=a%20hunter2":    `refuses to set ["pwd"]`,
		app + "ssl-mode=REQUIRED&time_zone=hunter2":  `refuses to set ["time_zone"]`,
		"mysql://nodelete@" + node.Addr + "/captcha": "trying DELETE",
	} {
		assert.Contains(t, refusal(t, store), want, store)
	}
}

func TestPostgreSQLURLs(t *testing.T) {
	t.Parallel()
	server, standby := testserver.New(t, testserver.PostgreSQL), testserver.New(t, testserver.PostgreSQL).Nodes[0]
	node := server.Nodes[0]
	require.NoError(t, node.Restart("-c", "unix_socket_directories="+node.Dir()))
	require.NoError(t, standby.Restart("-c", "default_transaction_read_only=on"))

	works(t, "postgres://postgres@"+url.PathEscape(node.Dir())+":"+node.Port()+"/postgres")
	works(t, "postgresql:///postgres?user=postgres&host="+node.Dir()+"&port="+node.Port()+"&schema=public")
	works(t, "postgres://postgres@"+standby.Addr+","+node.Addr+"/postgres")
	assert.Contains(t, refusal(t, "postgres://postgres:hunter2@"+standby.Addr+"/postgres"), "connect to the primary")
	standby.Kill()
	works(t, "postgres://postgres@"+standby.Addr+","+node.Addr+"/postgres?target_session_attrs=primary")

	server.Execute(t, "CREATE USER nodelete", "GRANT SELECT, INSERT, UPDATE ON captcha_v1 TO nodelete")
	assert.Contains(t, refusal(t, "postgres://nodelete:hunter2@"+node.Addr+"/postgres"), "trying DELETE")
	assert.Contains(t, refusal(t, "postgres://postgres@"+node.Addr+"/postgres?password=a&hunter2=b"), "percent-encode")
}
