package install

import (
	"io"
	"net"
	"net/http"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const importsOfTheApplication = `package main

import (
	_ "github.com/go-sql-driver/mysql"
	_ "github.com/jackc/pgx/v5/stdlib"
	_ "github.com/prometheus/client_golang/prometheus"
)
`

func TestAnApplicationKeepsItsVersions(t *testing.T) {
	versions := map[string]string{
		"github.com/go-sql-driver/mysql":      "v1.8.1",
		"github.com/jackc/pgx/v5":             "v5.7.1",
		"github.com/prometheus/client_golang": "v1.20.5",
	}
	u := newUser(t)
	u.run("go", "mod", "init", "application")
	u.write("clients.go", importsOfTheApplication)
	for path, version := range versions {
		u.run("go", "mod", "edit", "-require", path+"@"+version)
	}
	u.runWith(u.online, "go", "mod", "tidy")

	const readmeAddress = "127.0.0.1:8080"
	program, address := u.readmeProgram(), freeAddress(t)
	require.Contains(t, program, readmeAddress)
	u.write("main.go", strings.Replace(program, readmeAddress, address, 1))
	// Not "go get", which would also ask the proxy about each prefix of the module's path.
	u.run("go", "mod", "edit", "-require", module+"@"+u.run("go", "list", "-m", "-f", "{{.Version}}", module+"@"+u.commit))
	u.runWith(u.online, "go", "mod", "tidy")
	u.run("go", "build", "-o", "application")

	linked := u.run("go", "version", "-m", "application")
	for path, version := range versions {
		assert.Contains(t, linked, "dep\t"+path+"\t"+version+"\t")
	}
	assert.NotRegexp(t, "modernc|toml", u.run("go", "mod", "edit", "-print"))

	site := "http://" + address
	serve(t, filepath.Join(u.dir, "application"), address)
	status, page := reply(t)(http.Get(site))
	require.Equal(t, http.StatusOK, status)
	script := regexp.MustCompile(`<script [^>]*src="(/captcha/[^"]+)"`).FindStringSubmatch(page)
	require.NotNil(t, script, "the page has no widget: %s", page)
	status, _ = reply(t)(http.Get(site + script[1]))
	assert.Equal(t, http.StatusOK, status)
	status, page = reply(t)(http.PostForm(site, url.Values{"name": {"Ada"}}))
	assert.Equal(t, http.StatusForbidden, status, "the form has no token")
	assert.NotContains(t, page, "Welcome!")
}

func freeAddress(t *testing.T) string {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	require.NoError(t, err)
	require.NoError(t, listener.Close())
	return listener.Addr().String()
}

// serve runs a program until the test ends, and waits until it listens.
func serve(t *testing.T, program, address string) {
	command := exec.CommandContext(t.Context(), program)
	command.Stderr = os.Stderr
	require.NoError(t, command.Start())
	t.Cleanup(func() { _ = command.Wait() })
	require.Eventually(t, func() bool {
		conn, err := net.Dial("tcp", address)
		return err == nil && conn.Close() == nil
	}, time.Minute, 20*time.Millisecond, "the program does not listen")
}

// reply returns a function that reads the status and body of an HTTP call's result.
func reply(t *testing.T) func(*http.Response, error) (int, string) {
	return func(response *http.Response, err error) (int, string) {
		require.NoError(t, err)
		defer func() { _ = response.Body.Close() }()
		body, err := io.ReadAll(response.Body)
		require.NoError(t, err)
		return response.StatusCode, string(body)
	}
}
