//go:build linux

package ssh

import (
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/internal/testkit"
)

// passwordHash is "openssl passwd -6 -salt captcha" of the password.
const passwordHash = "$6$captcha$pdQW/ZDZ9LUx8a/Dls0pTAmMYVs.3fOiQl9MA7AEigMTUZw55VBeJsjC/h1lIiKay4QpdLUSOiYD4zrxEAk65."

// nobody is whom sshd runs as when the tests run as root.
const nobody = 65534

// site is a folder with all that a private sshd needs. Through pam_wrapper and
// nss_wrapper it has PAM files and accounts of its own, and it never runs as root.
type site struct {
	dir, sshd, preload string
	module, binary     string
	uid, gid           int
}

func newSite(t *testing.T) *site {
	t.Helper()
	library := func(name string) string { return testkit.File(t, name, "/usr/lib/*/"+name, "/usr/lib64/"+name) }
	s := &site{
		sshd:    testkit.Program(t, "sshd", "/usr/sbin/sshd"),
		preload: library("libpam_wrapper.so") + ":" + library("libnss_wrapper.so"),
		uid:     os.Getuid(), gid: os.Getgid(),
	}
	testkit.File(t, "the PAM headers", "/usr/include/security/pam_ext.h")
	testkit.Program(t, "cc")
	if s.uid == 0 {
		s.uid, s.gid = nobody, nobody
	}
	var err error
	s.dir, err = os.MkdirTemp("", "captcha-sshd") // t.TempDir is closed to other users
	require.NoError(t, err)
	t.Cleanup(func() { _ = os.RemoveAll(s.dir) })
	require.NoError(t, os.Chown(s.dir, s.uid, s.gid))

	s.module, s.binary = filepath.Join(s.dir, "pam_captcha.so"), build(t, s.dir, "./cmd/captcha")
	output, err := exec.Command(testkit.Program(t, "make"), "-C", "../../bindings/pam", "OUT="+s.module, "CPPFLAGS=-Werror").CombinedOutput()
	require.NoError(t, err, "%s", output)
	for _, built := range []string{s.module, s.binary} {
		require.NoError(t, os.Chown(built, s.uid, s.gid))
	}
	return s
}

// write makes a file in a new folder, and returns its path.
func (s *site) write(t *testing.T, name, text string) string {
	t.Helper()
	dir, err := os.MkdirTemp(s.dir, name)
	require.NoError(t, err)
	path := filepath.Join(dir, name)
	require.NoError(t, os.WriteFile(path, []byte(text), 0o700))
	require.NoError(t, os.Chown(dir, s.uid, s.gid))
	require.NoError(t, os.Chown(path, s.uid, s.gid))
	return path
}

// start serves sshd with the given PAM lines before pam_unix. Each connection
// gets its own sshd in inetd mode, so there is no port to race for.
func (s *site) start(t *testing.T, pamLines string) (port string) {
	t.Helper()
	// PasswordAuthentication is on to show that it is no way round the module.
	config := s.write(t, "sshd_config", fmt.Sprintf(`
HostKey %s
AuthorizedKeysFile %s
StrictModes no
UsePAM yes
KbdInteractiveAuthentication yes
PasswordAuthentication yes
ForceCommand echo %s
`, s.write(t, "key", newKey(t, "host").file), s.write(t, "authorized", newKey(t, "user").public()), welcome))
	pam := s.write(t, "sshd", pamLines+`
auth [success=1 default=ignore] pam_unix.so nullok nodelay
auth requisite pam_deny.so
auth required pam_permit.so
account required pam_permit.so
session required pam_permit.so
`)
	env := []string{
		"LD_PRELOAD=" + s.preload, "PAM_WRAPPER=1", "PAM_WRAPPER_SERVICE_DIR=" + filepath.Dir(pam),
		"NSS_WRAPPER_PASSWD=" + s.write(t, "passwd", fmt.Sprintf("%s:%s:%d:%d::%s:/bin/sh\n", userName, passwordHash, s.uid, s.gid, s.dir)),
		"NSS_WRAPPER_GROUP=" + s.write(t, "group", fmt.Sprintf("%s:x:%d:\n", userName, s.gid)),
	}
	log := s.write(t, "log", "")
	t.Cleanup(func() {
		if text, _ := os.ReadFile(log); t.Failed() {
			t.Logf("sshd's log:\n%s", text)
		}
	})
	return listen(t, func(conn *net.TCPConn) {
		socket, err := conn.File()
		if err != nil {
			t.Error(err)
			return
		}
		defer func() { _ = socket.Close() }()
		cmd := exec.Command(s.sshd, "-i", "-f", config, "-E", log)
		cmd.Stdin, cmd.Stdout, cmd.Env, cmd.Dir = socket, socket, env, s.dir
		if s.uid != os.Getuid() {
			cmd.SysProcAttr = &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: nobody, Gid: nobody}}
		}
		if err := cmd.Start(); err != nil {
			t.Error(err)
			return
		}
		defer time.AfterFunc(patience, func() { _ = cmd.Process.Kill() }).Stop()
		_ = cmd.Wait() // a refused login is a failure to sshd
	})
}
