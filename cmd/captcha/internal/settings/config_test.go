package settings

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const (
	shopSecret = "the secret of the shop"
	blogSecret = "the secret of the blog"
)

func writeConfig(t *testing.T, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "captcha.toml")
	require.NoError(t, os.WriteFile(path, []byte(text), 0o600))
	return path
}

func TestFlagsOverrideEnvironmentOverridesFile(t *testing.T) {
	config, err := Load("", []string{
		"CAPTCHA_CONFIG=testdata/v1.toml", "CAPTCHA_SHOP_SECRET=" + shopSecret + "\n", "CAPTCHA_ATTEMPTS=5", "CAPTCHA_ISSUE_LIMIT=7",
		`CAPTCHA_OPTIONS={"vro": {"width": 300}}`, "CAPTCHA_PORT=tcp://captcha:80", "CAPTCHA_SERVICE_HOST=captcha", "HOME=/",
	}, []Flag{{"attempts", "6"}, {"option", "vro.height=100"}})
	require.NoError(t, err)
	assert.Equal(t, []any{3 * time.Minute, 7, 6}, []any{config.Lifetime.Duration, config.IssueLimit, config.Attempts})
}

func FuzzConfig(f *testing.F) {
	sample, err := os.ReadFile("testdata/v1.toml")
	require.NoError(f, err)
	f.Add(string(sample))
	f.Fuzz(func(t *testing.T, text string) {
		var c Config
		if c.decode(text) == nil {
			assert.Empty(t, c.TestSeed)
			assert.False(t, c.AllowRemoteTestSeed)
		}
	})
}
