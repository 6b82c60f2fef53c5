package settings_test

import (
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/image/font/gofont/gobold"

	"github.com/captcha/captcha/cmd/captcha/internal/service"
	"github.com/captcha/captcha/cmd/captcha/internal/settings"
)

func TestPathsStartFromTheFile(t *testing.T) {
	path := settings.WriteConfig(t, "\ufeffstore = 'sqlite:live.db'\r\nkinds = ['vro']\r\noptions.vro.fonts = 'own.ttf'\r\n")
	require.NoError(t, os.WriteFile(filepath.Join(filepath.Dir(path), "own.ttf"), gobold.TTF, 0o600))
	config, err := settings.Load(path, nil, nil)
	require.NoError(t, err)
	s, err := service.New(config, io.Discard)
	require.NoError(t, err)
	require.NoError(t, s.Connect(t.Context()))
	assert.NoError(t, s.Close())
	assert.FileExists(t, filepath.Join(filepath.Dir(path), "live.db"))
}

func TestOnlyKindsAreToldToAddMessages(t *testing.T) {
	for text, want := range map[string]string{
		"language = 'tlh'":             `^site "default": language: no wording for "tlh": choose from [\w-]+(, [\w-]+)+$`,
		"options.vro.language = 'tlh'": `, or add it in Messages$`,
	} {
		config, err := settings.Load(settings.WriteConfig(t, text), nil, nil)
		require.NoError(t, err)
		_, err = service.New(config, io.Discard)
		require.Error(t, err)
		assert.Regexp(t, want, err.Error())
	}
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
		config, err := settings.Load(settings.WriteConfig(t, text), nil, nil)
		if err == nil {
			_, err = service.New(config, io.Discard)
		}
		if assert.ErrorContains(t, err, want, text) {
			assert.NotContains(t, err.Error(), "hunter", text)
		}
	}
	for _, variable := range []string{"CAPTCHA_SECERT=x", "CAPTCHA_SECRET=", "CAPTCHA_TEST_SEED=x", "CAPTCHA_ATTEMPTS=x", `CAPTCHA_SITES=[{"kye": 1}]`} {
		name, _, _ := strings.Cut(variable, "=")
		_, err := settings.Load("", []string{variable}, nil)
		assert.ErrorContains(t, err, name)
	}
}

func TestFaultsOfThePriceAreNamed(t *testing.T) {
	const (
		auto   = "auto = true\n"
		second = auto + "[[price.rules]]\nprefix = '192.0.2.0/24'\ndeny = true\n[[price.rules]]\n"
	)
	for _, c := range [][2]string{
		{second + "prefx = '192.0.2.1'", `price: rules: rule 2: unknown option "prefx"; the options are crowd, deny, exempt, prefix, provider, step`},
		{second + "prefix = '192.0.2.*'", `rule 2: prefix: "192.0.2.*" is not an IP address or a prefix`},
		{second + "prefix = ['192.0.2.1']", "rule 2: option prefix: want text"},
		{second + "prefix = '192.0.2.1'\ncrowd = 'many'", "rule 2: option crowd: want a whole number"},
		{second + "prefix = '192.0.2.1'", "price: rules: rule 2 does nothing"},
		{second + "prefix = '192.0.2.1'\nstep = 6", "rule 2 has step 6"},
		{second + "deny = true", "rule 2 needs either a prefix or a provider"},
		{second + "provider = 'Amazon'", `rule 2: provider: "Amazon" is not the number of an autonomous system`},
		{second + "provider = 0", "rule 2: provider: no provider has the number 0"},
		{second + "provider = 'as16509'\ndeny = true", "rule 2: provider: it needs provider_file"},
		{auto + "[price.rules]\ndeny = true", "[[price.rules]] with two brackets"},
		{auto + "price.rules = ['192.0.2.1']", "rule 1: want a table"},
		{auto + "price.hosting = [16509]", "price: hosting: entry 1: it needs provider_file"},
		{auto + "price.hosting = []", "set hosting_steps to -1"},
		{auto + "price.hosting_steps = 3", "price: hosting_steps: it needs provider_file"},
		{auto + "price.hoard_steps = 0", "price: hoard_steps: write -1 for none"},
		{auto + "price.reserved_fallbacks = 101", "price: reserved_fallbacks: 101"},
		{auto + "price.flood.minrate = 1", `price: flood: unknown option "minrate"`},
		{auto + "price.flood.days = 29", "price: flood.days: 29"},
		{auto + "price.flood = 3", "price: option flood: want an object"},
		{auto + "price.reports.steps = 0", "price: reports: steps: write -1"},
		{auto + "price.reports.days = '7d'", "price: reports: option days: want a whole number"},
		{auto + "[price]\nprovider_file = 'a.csv'", "above the first table"},
		{auto + "provider_file = 'absent.csv'", "provider_file: stat "},
		{auto + "provider_file = 'captcha.toml'", "captcha.toml: line 1: "},
		{auto + "provider_file = []", "want the path of a file"},
		{"provider_file = 'a.csv'", "provider_file: it applies only with auto"},
		{"drawing_limit = -2", "drawing_limit: -2"},
		{"issuing_limit = -2", "issuing_limit: -2"},
		{"wait_limit = '2m'", "wait_limit: 2m"},
		{"unpaid_capacity = 10", "unpaid_capacity: it applies only to Redis and SQL"},
		{"store = 'sqlite:a.db'\nunpaid_capacity = -2", "unpaid_capacity: -2 is outside"},
	} {
		config, err := settings.Load(settings.WriteConfig(t, c[0]), nil, nil)
		if err == nil {
			_, err = service.New(config, io.Discard)
		}
		assert.ErrorContains(t, err, c[1], c[0])
	}
}
