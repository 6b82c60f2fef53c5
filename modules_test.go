package captcha_test

import (
	"encoding/json"
	"os"
	"os/exec"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// requirements maps each module that a go.mod file requires, directly or not, to its version.
func requirements(t *testing.T, file string) map[string]string {
	_, err := os.Stat(file) // so that "go test" does not answer from its cache once the file changes
	require.NoError(t, err)
	output, err := exec.Command("go", "mod", "edit", "-json", file).Output()
	require.NoError(t, err)
	var parsed struct {
		Require []struct{ Path, Version string }
	}
	require.NoError(t, json.Unmarshal(output, &parsed))
	require.NotEmpty(t, parsed.Require, file)
	versions := map[string]string{}
	for _, required := range parsed.Require {
		versions[required.Path] = required.Version
	}
	return versions
}

// Go raises an importer's versions to those in go.mod, whether it imports the packages or not.
func TestTheLibraryRequiresLittle(t *testing.T) {
	required := requirements(t, "go.mod")
	assert.LessOrEqual(t, len(required), 15)
	for path := range required {
		assert.NotRegexp(t, "sql|jackc|lib/pq|modernc|prometheus|opentelemetry|toml|esbuild", path, "it belongs in cmd or store/drivertest")
	}
}

// .ci/oldest relies on this to try the oldest go-redis against real servers.
func TestTheDriverTestsRequireTheOldestRedisClient(t *testing.T) {
	const client = "github.com/redis/go-redis/v9"
	library := requirements(t, "go.mod")
	require.Contains(t, library, client)
	assert.Equal(t, library[client], requirements(t, "store/drivertest/go.mod")[client])
}

// The build cache holds SQLite once for each version of it and of what it imports.
func TestEveryModuleSharesOneBuildOfSQLite(t *testing.T) {
	command := requirements(t, "cmd/go.mod")
	for _, folder := range []string{"store/drivertest", "e2e", "bench"} {
		other := requirements(t, folder+"/go.mod")
		for _, path := range []string{"modernc.org/sqlite", "modernc.org/libc", "golang.org/x/sys"} {
			assert.Equal(t, command[path], other[path], "%s in cmd and in %s", path, folder)
		}
	}
}
