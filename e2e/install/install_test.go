package install

import (
	"debug/elf"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/internal/testkit"
)

const module = "github.com/captcha/captcha"

// user works in an empty folder, where the module's URL leads to this checkout.
type user struct {
	t                     *testing.T
	dir, checkout, commit string
	environ               []string
}

func newUser(t *testing.T) *user {
	testkit.Program(t, "git")
	checkout, err := filepath.Abs("../..")
	require.NoError(t, err)
	testkit.File(t, "the git repository", filepath.Join(checkout, ".git"))
	u := &user{t: t, dir: t.TempDir(), checkout: checkout, environ: os.Environ()}
	u.commit = u.run("git", "-C", checkout, "rev-parse", "HEAD")
	u.run("go", "mod", "download", "-C", checkout)
	// From here nothing can reach a network: git reads files only, and other modules come from the cache.
	u.environ = append(u.environ,
		"GIT_ALLOW_PROTOCOL=file", "GIT_CONFIG_COUNT=1",
		"GIT_CONFIG_KEY_0=url.file://"+checkout+".insteadOf", "GIT_CONFIG_VALUE_0=https://"+module,
		"GOPROXY=file://"+filepath.Join(u.run("go", "env", "GOMODCACHE"), "cache", "download"),
		"GONOPROXY="+module, "GOSUMDB=off", "GOWORK=off", "GOBIN="+u.dir)
	return u
}

func (u *user) run(program string, args ...string) string {
	u.t.Helper()
	var stderr strings.Builder
	command := exec.Command(program, args...)
	command.Dir, command.Env, command.Stderr = u.dir, u.environ, &stderr
	stdout, err := command.Output()
	require.NoError(u.t, err, "%s %q: %s", program, args, &stderr)
	return strings.TrimSpace(string(stdout))
}

func TestReadmeProgramBuildsInAScratchModule(t *testing.T) {
	u := newUser(t)
	readme := u.run("git", "-C", u.checkout, "show", u.commit+":README.md")
	block := regexp.MustCompile("(?s)```go\n(package main\n.*?)```").FindStringSubmatch(readme)
	require.NotNil(t, block, "the README has no complete program")
	require.NoError(t, os.WriteFile(filepath.Join(u.dir, "main.go"), []byte(block[1]), 0o600))
	u.run("go", "mod", "init", "scratch")
	u.run("go", "get", module+"@"+u.commit)
	u.run("go", "build", "-mod=mod", "-o", "program")

	linked := u.run("go", "version", "-m", "program")
	assert.Contains(t, linked, module)
	assert.NotRegexp(t, "redis|pgx|mysql|sqlite|prometheus", linked)
}

func TestBinaryInstallsAndRuns(t *testing.T) {
	u := newUser(t)
	u.run("go", "install", module+"/cmd/captcha@"+u.commit)
	captcha := filepath.Join(u.dir, "captcha")
	assert.Regexp(t, `^captcha v\d`, u.run(captcha, "version"))
	for row := range strings.Lines(u.run(captcha, "kinds")) {
		kind := strings.Fields(row)[0]
		var made struct{ Seed, Solution, File string }
		require.NoError(t, json.Unmarshal([]byte(u.run(captcha, "generate", "--kind", kind, "--out", kind)), &made))
		assert.FileExists(t, filepath.Join(u.dir, made.File))
		assert.Equal(t, "passed", u.run(captcha, "check", "--kind", kind, "--seed", made.Seed, made.Solution))
	}
	// Set CGO_ENABLED=0 to check this. Forcing it here would compile SQLite once more, for over a minute.
	if runtime.GOOS == "linux" && u.run("go", "env", "CGO_ENABLED") == "0" {
		file, err := elf.Open(captcha)
		require.NoError(t, err)
		assert.Nil(t, file.Section(".interp"), "the binary is static")
		assert.NoError(t, file.Close())
	}
}
