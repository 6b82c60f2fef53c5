package install

import (
	"debug/elf"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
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
	// With online, other modules come from the usual proxy. With offline they come
	// from the cache, and nothing can reach a network. Git reads files only in both.
	online, offline []string
}

func newUser(t *testing.T) *user {
	testkit.Program(t, "git")
	checkout, err := filepath.Abs("../..")
	require.NoError(t, err)
	testkit.File(t, "the git repository", filepath.Join(checkout, ".git"))
	u := &user{t: t, dir: t.TempDir(), checkout: checkout}
	u.online = append(os.Environ(),
		"GIT_ALLOW_PROTOCOL=file", "GIT_CONFIG_COUNT=1",
		"GIT_CONFIG_KEY_0=url.file://"+checkout+".insteadOf", "GIT_CONFIG_VALUE_0=https://"+module,
		"GONOPROXY="+module, "GONOSUMDB="+module, "GOWORK=off", "GOBIN="+u.dir)
	cache := filepath.Join(u.runWith(u.online, "go", "env", "GOMODCACHE"), "cache", "download")
	u.offline = append(slices.Clone(u.online), "GOPROXY=file://"+cache, "GOSUMDB=off")
	u.commit = u.run("git", "-C", checkout, "rev-parse", "HEAD")
	u.runWith(u.online, "go", "-C", checkout, "mod", "download")
	return u
}

func (u *user) run(program string, args ...string) string {
	u.t.Helper()
	return u.runWith(u.offline, program, args...)
}

func (u *user) runWith(environ []string, program string, args ...string) string {
	u.t.Helper()
	var stderr strings.Builder
	command := exec.Command(program, args...)
	command.Dir, command.Env, command.Stderr = u.dir, environ, &stderr
	stdout, err := command.Output()
	require.NoError(u.t, err, "%s %q: %s", program, args, &stderr)
	return strings.TrimSpace(string(stdout))
}

func (u *user) write(name, text string) {
	require.NoError(u.t, os.WriteFile(filepath.Join(u.dir, name), []byte(text), 0o600))
}

func (u *user) readmeProgram() string {
	readme := u.run("git", "-C", u.checkout, "show", u.commit+":README.md")
	block := regexp.MustCompile("(?s)```go\n(package main\n.*?)```").FindStringSubmatch(readme)
	require.NotNil(u.t, block, "the README has no complete program")
	return block[1]
}

func TestReadmeProgramBuildsInAScratchModule(t *testing.T) {
	u := newUser(t)
	u.write("main.go", u.readmeProgram())
	u.run("go", "mod", "init", "scratch")
	u.run("go", "get", module+"@"+u.commit)
	u.run("go", "build", "-mod=mod", "-o", "program")

	linked := u.run("go", "version", "-m", "program")
	assert.Contains(t, linked, module)
	assert.NotRegexp(t, "redis|pgx|mysql|sqlite|prometheus", linked)
}

func TestBinaryInstallsAndRuns(t *testing.T) {
	u := newUser(t)
	u.runWith(u.online, "go", "-C", filepath.Join(u.checkout, "cmd"), "mod", "download")
	u.run("go", "install", module+"/cmd/captcha@HEAD")
	captcha := filepath.Join(u.dir, "captcha")
	linked := u.run("go", "version", "-m", captcha)
	assert.Contains(t, linked, "mod\t"+module+"/cmd\tv")
	assert.Contains(t, linked, "dep\t"+module+"\tv")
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
