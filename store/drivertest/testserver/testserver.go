// Package testserver runs private Redis, PostgreSQL and MariaDB servers for
// tests and benchmarks: on loopback, in a temporary folder, and without reading
// the machine's own configuration. It needs Linux, and works as root too.
package testserver

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/captcha/captcha/internal/testkit"
)

// Backend is a kind of server.
type Backend string

// The backends.
const (
	Redis             Backend = "redis"
	Sentinel          Backend = "sentinel"           // a primary, a replica and one sentinel
	Cluster           Backend = "cluster"            // three primaries
	ReplicatedCluster Backend = "replicated-cluster" // three primaries, then a replica of the first
	PostgreSQL        Backend = "postgresql"
	MariaDB           Backend = "mariadb"
	SQLite            Backend = "sqlite" // a file and no process
)

// ErrUnavailable reports a server that this machine cannot run.
var ErrUnavailable = errors.New("not available on this machine")

// Server is a running backend.
type Server struct {
	Target
	// Nodes are its processes: primaries, then replicas, then the sentinel.
	Nodes []*Node

	dir     string
	durable bool
}

// New starts a server that stops with the test. It survives a killed process
// but, for speed, does not wait for the disk. A backend that is not installed
// skips the test, or fails it when CI=true.
func New(t testing.TB, backend Backend) *Server {
	t.Helper()
	s, err := start(backend, false)
	check(t, err)
	t.Cleanup(s.Stop)
	return s
}

func check(t testing.TB, err error) {
	t.Helper()
	if errors.Is(err, ErrUnavailable) {
		testkit.Missing(t, err.Error())
	}
	if err != nil {
		t.Fatal(err)
	}
}

// Start starts a server for a benchmark: the SQL ones flush each commit to disk,
// as they do by default. The caller stops it.
func Start(backend Backend) (*Server, error) { return start(backend, true) }

func start(backend Backend, durable bool) (*Server, error) {
	dir, err := os.MkdirTemp("", "testserver")
	if err != nil {
		return nil, err
	}
	s := &Server{Target: Target{Backend: backend}, dir: dir, durable: durable}
	switch backend {
	case Redis:
		err = s.startRedis()
	case Sentinel:
		err = s.startSentinel()
	case Cluster, ReplicatedCluster:
		err = s.startCluster()
	case PostgreSQL:
		err = s.startPostgreSQL()
	case MariaDB:
		err = s.startMariaDB()
	case SQLite:
		s.DSN = "file:" + filepath.Join(dir, "captcha.db") + "?_pragma=journal_mode(wal)&_pragma=synchronous(" + s.pick("full", "off") + ")"
	default:
		err = errors.New("no such backend")
	}
	if err != nil {
		s.Stop()
		return nil, fmt.Errorf("testserver: %s: %w", backend, err)
	}
	return s, nil
}

func (s *Server) pick(durable, quick string) string {
	if s.durable {
		return durable
	}
	return quick
}

// CPUTime is the processor time that the running nodes have used.
func (s *Server) CPUTime() (total time.Duration) {
	for _, node := range s.Nodes {
		total += node.cpuTime()
	}
	return total
}

// Stop ends the processes and removes their files.
func (s *Server) Stop() {
	for _, node := range s.Nodes {
		node.stop()
	}
	_ = os.RemoveAll(s.dir)
}
