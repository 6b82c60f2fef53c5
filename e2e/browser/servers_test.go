package browser

import (
	"bufio"
	"io"
	"net/http"
	"net/http/httptest"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/challenge"
)

var usedOrigins sync.Map

// onNewOrigin starts servers until one has a port that no test has had. The system hands
// ports out again, and the browser would take an earlier site's scripts from its cache.
func onNewOrigin(start func() (url string)) string {
	for {
		url := start()
		if _, isUsed := usedOrigins.LoadOrStore(url, true); !isUsed {
			return url
		}
	}
}

// asSite turns a server's address into a name, which makes its pages insecure contexts.
func asSite(url string) string { return strings.Replace(url, "127.0.0.1", "site.test", 1) }

// serve returns the URL of a server that ends with the test.
func serve(t testing.TB, handler http.Handler) string {
	return onNewOrigin(func() string {
		server := httptest.NewServer(handler)
		t.Cleanup(server.Close)
		return server.URL
	})
}

// startProgram builds and runs a folder of the repository, and returns the URL in its first line.
func startProgram(t *testing.T, folder string, pipe func(*exec.Cmd) (io.ReadCloser, error), args ...string) string {
	binary := filepath.Join(t.TempDir(), filepath.Base(folder))
	output, err := exec.Command("go", "build", "-C", "../../"+folder, "-o", binary).CombinedOutput()
	require.NoError(t, err, "%s", output)
	return onNewOrigin(func() string {
		server := exec.CommandContext(t.Context(), binary, args...)
		messages := challenge.Must(pipe(server))
		require.NoError(t, server.Start())
		t.Cleanup(func() { _ = server.Wait() })
		greeting, err := bufio.NewReader(messages).ReadString('\n')
		require.NoError(t, err)
		url := regexp.MustCompile(`http://127\.0\.0\.1:\d+`).FindString(greeting)
		require.NotEmpty(t, url, greeting)
		return url
	})
}

func startExample(t *testing.T, name string, args ...string) string {
	return asSite(startProgram(t, "examples/"+name, (*exec.Cmd).StderrPipe, append(args, "-addr", "127.0.0.1:0")...))
}

func startService(t *testing.T, args ...string) (local string) {
	return startProgram(t, "cmd/captcha", (*exec.Cmd).StdoutPipe, append([]string{"serve", "--addr", "127.0.0.1:0"}, args...)...)
}

func TestNoTwoServersShareAnOrigin(t *testing.T) {
	origins := map[string]bool{}
	for range 500 { // among so many, the system nearly always repeats a port
		t.Run("", func(t *testing.T) { origins[serve(t, http.NotFoundHandler())] = true })
	}
	assert.Len(t, origins, 500)
}
