package settings

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestSecretsComeFromFiles(t *testing.T) {
	path := writeConfig(t, "store_file = 'url'\nmetrics_token_file = 'token'\nsecret = 'overridden'\n[[sites]]\nkey = 'blog'\nsecret_file = 'blog'\n")
	beside := func(name string) string { return filepath.Join(filepath.Dir(path), name) }
	for name, content := range map[string]string{
		"url": "memory?capacity=5000\n", "token": "\xff\xfet\x00\r\x00\n\x00", "blog": "\ufeff" + blogSecret + "\r\n\r\n", "shop": shopSecret,
		"blank": " \n", "two": "hunter2\nhunter3\n",
	} {
		require.NoError(t, os.WriteFile(beside(name), []byte(content), 0o600))
	}
	config, err := Load(path, []string{"CAPTCHA_SECRET_FILE=" + beside("shop")}, nil)
	require.NoError(t, err)
	assert.Equal(t, []string{"memory?capacity=5000", "t", shopSecret, blogSecret}, []string{config.Store, config.MetricsToken, config.Secret, config.Sites[0].Secret})

	config, err = Load(path, []string{"CAPTCHA_SECRET_FILE=" + beside("absent")}, []Flag{{"secret", "from the flag"}, {"store", "memory"}})
	require.NoError(t, err)
	assert.Equal(t, []string{"from the flag", "memory"}, []string{config.Secret, config.Store})

	for want, environ := range map[string][]string{
		"secret_file: stat " + beside("absent"):               {"CAPTCHA_SECRET_FILE=" + beside("absent")},
		"store_file: " + beside("blank") + " must hold one":   {"CAPTCHA_STORE_FILE=" + beside("blank")},
		"secret_file: " + beside("two") + " must hold one":    {"CAPTCHA_SECRET_FILE=" + beside("two")},
		"CAPTCHA_SECRET and CAPTCHA_SECRET_FILE are both set": {"CAPTCHA_SECRET=hunter2", "CAPTCHA_SECRET_FILE=" + beside("shop")},
		"store and store_file are both set":                   {"CAPTCHA_CONFIG=" + writeConfig(t, "store = 'hunter2'\nstore_file = 'url'")},
	} {
		_, err := Load("", environ, nil)
		if assert.ErrorContains(t, err, want) {
			assert.NotContains(t, err.Error(), "hunter")
		}
	}
}
