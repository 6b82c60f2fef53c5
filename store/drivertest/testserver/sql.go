package testserver

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"syscall"
)

func (s *Server) startPostgreSQL() error {
	const debianFolder = "/usr/lib/postgresql/*/bin"
	initdb, initdbErr := program("initdb", debianFolder)
	postgres, postgresErr := program("postgres", debianFolder)
	if err := errors.Join(initdbErr, postgresErr); err != nil {
		return err
	}
	n, port, err := s.addNode("nobody") // it refuses to run as root
	if err != nil {
		return err
	}
	if err := n.run(initdb, "--pgdata=data", "--username=postgres", "--auth=trust", "--encoding=UTF8", "--no-sync"); err != nil {
		return err
	}
	s.Addrs, s.DSN = []string{n.Addr}, "postgres://postgres@"+n.Addr+"/postgres?sslmode=disable"
	n.command = []string{
		postgres, "-D", "data", "-h", "127.0.0.1", "-p", port, "-c", "unix_socket_directories=",
		"-c", "fsync=" + s.pick("on", "off"), "-c", "dynamic_shared_memory_type=mmap",
	}
	n.ready, n.stopSignal = s.ping, syscall.SIGQUIT // SIGKILL would leak a shared memory segment
	return n.Start()
}

func (s *Server) startMariaDB() error {
	install, installErr := program("mariadb-install-db", "/usr/bin")
	mariadbd, mariadbdErr := program("mariadbd", "/usr/sbin")
	if err := errors.Join(installErr, mariadbdErr); err != nil {
		return err
	}
	n, port, err := s.addNode("nobody")
	if err != nil {
		return err
	}
	data := filepath.Join(n.dir, "data")
	common := []string{"--no-defaults", "--datadir=" + data, "--skip-name-resolve", "--innodb-log-file-size=" + s.pick("96M", "8M")}
	if !s.durable {
		common = append(common, "--innodb-flush-log-at-trx-commit=2", "--debug-no-sync")
	}
	if err := n.run(append(append([]string{install}, common...), "--auth-root-authentication-method=normal", "--skip-test-db")...); err != nil {
		return err
	}
	setup := filepath.Join(n.dir, "setup.sql")
	if err := os.WriteFile(setup, []byte("CREATE DATABASE IF NOT EXISTS captcha;\n"), 0o644); err != nil {
		return err
	}
	s.Addrs, s.DSN = []string{n.Addr}, "root@tcp("+n.Addr+")/captcha?interpolateParams=true"
	n.command = append(append([]string{mariadbd}, common...), "--bind-address=127.0.0.1", "--port="+port, "--socket=socket", "--init-file="+setup)
	n.ready = s.ping
	return n.Start()
}

func (s *Server) ping(ctx context.Context) error {
	db, err := s.DB()
	if err != nil {
		return err
	}
	return errors.Join(db.PingContext(ctx), db.Close())
}
