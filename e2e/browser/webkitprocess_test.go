package browser

import (
	"bufio"
	"bytes"
	"fmt"
	"net"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

// supervisor runs a command, and ends its whole process group once standard input
// closes. That happens even when the test is killed or runs out of time.
const supervisor = `{ "$@"; kill 0; } 3>&1 >&2 & exec >&-; read -r _; kill 0`

// startGroup runs a program, and all that it starts, until the test ends. It
// returns what the program writes to descriptor 3, which closes when it stops.
func startGroup(t testing.TB, env []string, command ...string) *bufio.Reader {
	var log bytes.Buffer
	process := exec.Command("sh", append([]string{"-c", supervisor, "sh"}, command...)...)
	process.Env, process.Stderr = append(env, "PATH="+os.Getenv("PATH")), &log
	process.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	lifeline, err := process.StdinPipe()
	require.NoError(t, err)
	output, err := process.StdoutPipe()
	require.NoError(t, err)
	require.NoError(t, process.Start())
	t.Cleanup(func() {
		_ = lifeline.Close()
		overdue := time.AfterFunc(patience, func() { _ = syscall.Kill(-process.Process.Pid, syscall.SIGKILL) })
		defer overdue.Stop()
		_ = process.Wait() // until the last child has let go of the log
		if t.Failed() {
			t.Logf("%s wrote:\n%s", command[0], &log)
		}
	})
	return bufio.NewReader(output)
}

// startXvfb returns the name of a new display, which the server itself picks from the free ones.
func startXvfb(t testing.TB, path string) string {
	number, err := startGroup(t, nil, path, "-displayfd", "3", "-screen", "0", "1280x1200x24", "-nolisten", "tcp", "-noreset").ReadString('\n')
	require.NoError(t, err, "Xvfb did not start")
	return ":" + strings.TrimSpace(number)
}

// startWebKitDriver returns the address that the driver listens on.
func startWebKitDriver(t testing.TB, path, display string) string {
	home := t.TempDir()
	// Compositing stays on: without it, a screenshot of a still page never comes.
	env := []string{
		"DISPLAY=" + display, "HOME=" + home, "XDG_RUNTIME_DIR=" + home, "TMPDIR=" + home,
		// With no bus it starts no daemon, and asks nothing of the desktop's.
		"DBUS_SESSION_BUS_ADDRESS=disabled:", "DBUS_SYSTEM_BUS_ADDRESS=disabled:", "NO_AT_BRIDGE=1", "GSETTINGS_BACKEND=memory",
	}
	// The driver cannot report a port of its own choosing.
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	require.NoError(t, err)
	address := listener.Addr().(*net.TCPAddr)
	require.NoError(t, listener.Close())
	startGroup(t, append(env, fontEnv(t)...), path, "--host=127.0.0.1", fmt.Sprint("--port=", address.Port))
	require.Eventually(t, func() bool {
		conn, err := net.Dial("tcp", address.String())
		return err == nil && conn.Close() == nil
	}, patience, 20*time.Millisecond, "WebKitWebDriver does not listen")
	return address.String()
}
