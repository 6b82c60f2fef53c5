package testkit

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/require"
)

// Program returns the path of a program on PATH, or else the last match of the
// first glob pattern that has one.
func Program(t testing.TB, name string, patterns ...string) string {
	t.Helper()
	if path, err := exec.LookPath(name); err == nil {
		return path
	}
	return File(t, name, patterns...)
}

// File returns the last match of the first glob pattern that has one.
func File(t testing.TB, what string, patterns ...string) string {
	t.Helper()
	for _, pattern := range patterns {
		if matches, _ := filepath.Glob(pattern); len(matches) > 0 {
			return matches[len(matches)-1]
		}
	}
	Missing(t, what+" is not installed")
	return ""
}

// DejaVu returns a folder with one bold font that has Hebrew and Arabic too.
func DejaVu(t testing.TB) fstest.MapFS {
	t.Helper()
	data, err := os.ReadFile(File(t, "fonts-dejavu-core", "/usr/share/fonts/truetype/dejavu/DejaVuSans-Bold.ttf"))
	require.NoError(t, err)
	return fstest.MapFS{"bold.ttf": {Data: data}}
}

// Missing ends a test that cannot run here, for the given reason.
func Missing(t testing.TB, reason string) {
	t.Helper()
	if os.Getenv("CI") == "true" {
		t.Fatal(reason)
	}
	t.Skip(reason)
}
