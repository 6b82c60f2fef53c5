package service

import (
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/image/font/gofont/gobold"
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

	r := newRig(t, config)
	assert.Equal(t, []string{"vro+pow", "hard"}, r.byKey["shop"].manager.Kinds(""))
	assert.Equal(t, []string{"pow"}, r.byKey["blog"].manager.Kinds(""))
	issued := r.call("POST", "/challenges", `{"language": "de"}`)
	assert.EqualValues(t, 6, issued.json["attempts_left"])
	assert.Subset(t, issued.json["prompt"], map[string]any{"width": 300.0, "height": 100.0, "instruction": "Tippe die großen Zeichen nach ihren Zahlen. Groß- und Kleinschreibung spielt keine Rolle."})
	assert.Equal(t, true, r.verify(shopSecret, r.token()).json["success"])
}

func TestPathsStartFromTheFile(t *testing.T) {
	path := writeConfig(t, "\ufeffstore = 'sqlite:live.db'\r\nkinds = ['vro']\r\noptions.vro.fonts = 'own.ttf'\r\n")
	require.NoError(t, os.WriteFile(filepath.Join(filepath.Dir(path), "own.ttf"), gobold.TTF, 0o600))
	config, err := Load(path, nil, nil)
	require.NoError(t, err)
	newRig(t, config)
	assert.FileExists(t, filepath.Join(filepath.Dir(path), "live.db"))
}

// Neither Load nor New opens a connection, so the URLs here are only parsed.
func TestFaultsAreNamed(t *testing.T) {
	const site = "[[sites]]\nkey = 'a'\nsecret = 'hunter2-hunter2-hunter2'\n"
	for text, want := range map[string]string{
		"adress = 'x'":                             `unknown key "adress"`,
		"\n":                                       "the file is empty",
		"Addr = 'x'":                               `unknown key "Addr"`,
		"test_seed = 'x'":                          `unknown key "test_seed"`,
		site + "orgins = []":                       `unknown key "sites.orgins"`,
		"sites = [{kye = 'a'}]":                    `unknown key "sites.kye"`,
		"[options.vro]\nwidht = 1":                 `unknown option "widht"`,
		"[options]\ndark = true":                   `unknown key "options.dark"`,
		"[options.vor]":                            `unknown kind "vor"`,
		"[options.vro]\nwidth = 1":                 "Options.Width",
		"[options.vro]\nname = 'x'":                `unknown key "name"`,
		"lifetime = 300":                           `"300" is not a length of time`,
		"lifetime = '48h'":                         "lifetime: 48h",
		"attempts = 'many'":                        "attempts",
		"media_limit = -2":                         "media_limit: -2",
		"kinds = []":                               "kinds: at least one",
		"kinds = ['vro', 'vro']":                   "twice",
		"field = 'a b'":                            "field: ",
		"secret = 'hunter2'":                       "secret: want 16",
		"secret = hunter2":                         "line 1",
		"secret_env = 'UNSET'":                     `"UNSET" is not set`,
		"[[sites]]\nkey = 'a'":                     `site "a": secret`,
		"[[sites]]\nkey = 'a/b'":                   "key: want",
		site + site:                                "shares its key or its secret",
		"origins = ['shop.example']":               "origins: ",
		"trusted_proxies = ['proxy']":              "trusted_proxies: ",
		"addr = '8080'":                            "addr: want HOST:PORT",
		"tls_cert = 'cert.pem'":                    "go together",
		"log_level = 'loud'":                       "log_level: ",
		"idle_timeout = '-5s'":                     "idle_timeout: -5s is outside",
		"store = 'mongodb://u:hunter2@127.0.0.1'":  "store: want memory",
		"store = 'redis://u:hunter2/@127.0.0.1'":   "percent-encode",
		"store = 'redis://u:12/hunter2@127.0.0.1'": "percent-encode",
		"store = 'redis://u:hunter2@127.0.0.1?colour=red'":      "colour",
		"store = 'postgres://u:hunter2@127.0.0.1?sslmode=some'": "sslmode",
		"store = 'mysql://u:hunter2@127.0.0.1'":                 "DATABASE",
		"store = 'sqlite::memory:'":                             "sqlite:FILE",
		"store = 'memory?size=1'":                               `"size"`,
	} {
		config, err := Load(writeConfig(t, text), nil, nil)
		if err == nil {
			_, err = New(config, io.Discard)
		}
		if assert.ErrorContains(t, err, want, text) {
			assert.NotContains(t, err.Error(), "hunter", text)
		}
	}
	for _, variable := range []string{"CAPTCHA_SECERT=x", "CAPTCHA_SECRET=", "CAPTCHA_TEST_SEED=x", "CAPTCHA_ATTEMPTS=x", `CAPTCHA_SITES=[{"kye": 1}]`} {
		name, _, _ := strings.Cut(variable, "=")
		_, err := Load("", []string{variable}, nil)
		assert.ErrorContains(t, err, name)
	}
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
