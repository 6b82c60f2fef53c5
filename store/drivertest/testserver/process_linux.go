package testserver

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"os/user"
	"strconv"
	"strings"
	"syscall"
	"time"
)

func (n *Node) prepare(command []string) (*exec.Cmd, error) {
	cmd := exec.Command(command[0], command[1:]...)
	cmd.Dir = n.dir
	cmd.Env = []string{"PATH=" + os.Getenv("PATH"), "TMPDIR=" + n.dir, "HOME=" + n.dir, "LC_ALL=C"}
	cmd.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL} // a test that panics leaves no server
	if n.account == "" || os.Geteuid() != 0 {
		return cmd, nil
	}
	account, err := user.Lookup(n.account)
	if err != nil {
		return nil, err
	}
	uid, uidErr := strconv.Atoi(account.Uid)
	gid, gidErr := strconv.Atoi(account.Gid)
	if err := errors.Join(uidErr, gidErr); err != nil {
		return nil, err
	}
	cmd.SysProcAttr.Credential = &syscall.Credential{Uid: uint32(uid), Gid: uint32(gid)}
	return cmd, os.Chown(n.dir, uid, gid)
}

// Freeze stops the process and its children. Their connections stay open and silent.
func (n *Node) Freeze() { n.signalFamily(syscall.SIGSTOP) }

// Thaw undoes [Node.Freeze].
func (n *Node) Thaw() { n.signalFamily(syscall.SIGCONT) }

func (n *Node) end(signal syscall.Signal) {
	if !n.running() {
		return
	}
	n.Freeze() // so that it starts no child that would be missed
	children := n.signalFamily(signal)
	n.Thaw()
	<-n.exited
	// PostgreSQL will not start again while an old child holds its shared memory.
	for _, pid := range children {
		_ = poll(nil, func(context.Context) error {
			if state := statusOf(pid).state; state != "" && state != "Z" {
				return errors.New("still running")
			}
			return nil
		})
	}
}

// signalFamily goes by parent, not by process group: each of PostgreSQL's children has its own.
func (n *Node) signalFamily(signal syscall.Signal) (children []int) {
	if !n.running() {
		return nil
	}
	if signal == syscall.SIGSTOP {
		_ = n.process.Signal(signal)
	}
	children = n.children()
	for _, pid := range children {
		_ = syscall.Kill(pid, signal)
	}
	_ = n.process.Signal(signal)
	return children
}

func (n *Node) children() (pids []int) {
	entries, _ := os.ReadDir("/proc")
	for _, entry := range entries {
		if pid, err := strconv.Atoi(entry.Name()); err == nil && statusOf(pid).parent == n.process.Pid {
			pids = append(pids, pid)
		}
	}
	return pids
}

func (n *Node) cpuTime() (total time.Duration) {
	if !n.running() {
		return 0
	}
	for _, pid := range append(n.children(), n.process.Pid) {
		total += statusOf(pid).cpuTime
	}
	return total
}

type status struct {
	state   string
	parent  int
	cpuTime time.Duration // with that of children that have ended
}

// statusOf reads /proc/PID/stat, whose fields proc(5) lists. It is zero for a process that is gone.
func statusOf(pid int) (s status) {
	const tick = 10 * time.Millisecond
	stat, _ := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid))
	fields := strings.Fields(string(stat[bytes.LastIndexByte(stat, ')')+1:]))
	if len(fields) < 15 {
		return s
	}
	s.state = fields[0]
	s.parent, _ = strconv.Atoi(fields[1])
	for _, field := range fields[11:15] {
		ticks, _ := strconv.Atoi(field)
		s.cpuTime += time.Duration(ticks) * tick
	}
	return s
}
