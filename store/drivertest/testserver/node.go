package testserver

import (
	"context"
	"fmt"
	"math/rand/v2"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"time"
)

// patience is long because tests share busy machines. Nothing waits for it when all is well.
const patience = 90 * time.Second

// Node is one server process. Its methods are for one goroutine at a time.
type Node struct {
	// Addr is where it listens, also after a restart.
	Addr string

	dir        string
	account    string // to run as, if we are root
	command    []string
	ready      func(context.Context) error
	stopSignal syscall.Signal

	process *os.Process
	exited  chan struct{}
}

// Start runs the process, again after [Node.Kill], and waits until it answers.
func (n *Node) Start() error {
	log, err := os.Create(filepath.Join(n.dir, "log"))
	if err != nil {
		return err
	}
	defer func() { _ = log.Close() }()
	cmd, err := n.prepare(n.command)
	if err != nil {
		return err
	}
	cmd.Stdout, cmd.Stderr = log, log
	if err := cmd.Start(); err != nil {
		return err
	}
	exited := make(chan struct{})
	n.process, n.exited = cmd.Process, exited
	go func() {
		_ = cmd.Wait()
		close(exited)
	}()
	if err := poll(exited, n.ready); err != nil {
		output, _ := os.ReadFile(log.Name())
		return fmt.Errorf("%s did not start: %w\n%s", n.command[0], err, output)
	}
	return nil
}

// Kill ends the process and its children as a crash would.
func (n *Node) Kill() { n.end(syscall.SIGKILL) }

// Restart stops the process, and starts it with more arguments.
func (n *Node) Restart(arguments ...string) error {
	n.stop()
	n.command = append(n.command, arguments...)
	return n.Start()
}

// Port is the port of Addr.
func (n *Node) Port() string { return strings.TrimPrefix(n.Addr, "127.0.0.1:") }

// Dir is the process's own folder, and its working directory.
func (n *Node) Dir() string { return n.dir }

// accepts is ready as soon as the port is open.
func (n *Node) accepts(context.Context) error {
	conn, err := net.Dial("tcp", n.Addr)
	if err != nil {
		return err
	}
	return conn.Close()
}

func (n *Node) stop() { n.end(n.stopSignal) }

func (n *Node) running() bool {
	select {
	case <-n.exited:
		return false
	default:
		return n.process != nil
	}
}

// run runs a program that sets up the node's files.
func (n *Node) run(command ...string) error {
	cmd, err := n.prepare(command)
	if err != nil {
		return err
	}
	if output, err := cmd.CombinedOutput(); err != nil {
		return fmt.Errorf("%s: %w\n%s", command[0], err, output)
	}
	return nil
}

// addNode gives a node its folder and its address.
func (s *Server) addNode(account string) (n *Node, port string, err error) {
	n = &Node{dir: filepath.Join(s.dir, fmt.Sprint(len(s.Nodes))), account: account, stopSignal: syscall.SIGKILL}
	s.Nodes = append(s.Nodes, n)
	if err := os.Mkdir(n.dir, 0o700); err != nil {
		return nil, "", err
	}
	if err := os.Chmod(s.dir, 0o711); err != nil { // lets account reach its own folder
		return nil, "", err
	}
	port, err = freePort()
	n.Addr = "127.0.0.1:" + port
	return n, port, err
}

// freePort picks below the range that the kernel hands to port 0 and to
// outgoing connections, so that nothing takes the port while its server is down.
func freePort() (port string, err error) {
	for range 100 {
		port = fmt.Sprint(10_000 + rand.IntN(20_000))
		var listener net.Listener
		if listener, err = net.Listen("tcp", "127.0.0.1:"+port); err == nil {
			return port, listener.Close()
		}
	}
	return "", err
}

// poll waits until check succeeds, unless giveUp is closed first.
func poll(giveUp <-chan struct{}, check func(context.Context) error) error {
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	for {
		err := check(ctx)
		if err == nil {
			return nil
		}
		select {
		case <-time.After(20 * time.Millisecond):
		case <-giveUp:
			return err
		case <-ctx.Done():
			return err
		}
	}
}

// program finds a program on PATH, or else where Debian keeps it.
func program(name, debianFolder string) (string, error) {
	if path, err := exec.LookPath(name); err == nil {
		return path, nil
	}
	if matches, _ := filepath.Glob(filepath.Join(debianFolder, name)); len(matches) > 0 {
		return matches[len(matches)-1], nil
	}
	return "", fmt.Errorf("%s is %w", name, ErrUnavailable)
}
