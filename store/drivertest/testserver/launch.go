package testserver

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// Launch runs any other server until the test ends, and waits until its port is
// open. The config goes into the file "config" in its working directory, with
// {port} replaced by the port on which it must listen. It runs without root's rights.
func Launch(t testing.TB, config, name string, arguments ...string) *Node {
	t.Helper()
	path, err := program(name, "/usr/sbin")
	check(t, err)
	dir, err := os.MkdirTemp("", "testserver")
	check(t, err)
	s := &Server{dir: dir}
	t.Cleanup(s.Stop)
	n, port, err := s.addNode("nobody")
	check(t, err)
	file := filepath.Join(n.dir, "config")
	check(t, os.WriteFile(file, []byte(strings.ReplaceAll(config, "{port}", port)), 0o600))
	check(t, os.Chmod(file, 0o666)) // a sentinel writes to it; the folder keeps others out
	n.command, n.ready = append([]string{path}, arguments...), n.accepts
	check(t, n.Start())
	return n
}

// NewPgBouncer puts a PgBouncer in transaction mode before a PostgreSQL server.
// It takes its few server sessions in turn, so a client seldom has the same one twice.
func NewPgBouncer(t testing.TB, postgres *Server) (*Node, Target) {
	t.Helper()
	n := Launch(t, `[databases]
postgres = host=127.0.0.1 port=`+postgres.Nodes[0].Port()+` user=postgres
[pgbouncer]
listen_addr = 127.0.0.1
listen_port = {port}
unix_socket_dir =
auth_type = any
pool_mode = transaction
default_pool_size = 3
server_round_robin = 1
`, "pgbouncer", "config")
	return n, Target{Backend: PostgreSQL, Addrs: []string{n.Addr}, DSN: strings.Replace(postgres.DSN, postgres.Addrs[0], n.Addr, 1)}
}

// NewTLSRedis runs a Redis that speaks only TLS, with a certificate for the host
// and more lines of configuration.
func NewTLSRedis(t testing.TB, ca *Authority, host, config string, flags ...string) *Node {
	t.Helper()
	certFile, keyFile := ca.Issue(host)
	return Launch(t, `bind 127.0.0.1
port 0
tls-port {port}
save ""
tls-auth-clients no
tls-replication yes
tls-ca-cert-file `+ca.File+`
tls-cert-file `+certFile+`
tls-key-file `+keyFile+"\n"+config, "redis-server", append([]string{"./config"}, flags...)...)
}
