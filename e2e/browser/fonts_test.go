package browser

import (
	"bytes"
	_ "embed"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/internal/testkit"
)

//go:embed testdata/fonts.conf
var fontconfigFile []byte

const (
	fontRoot = "/usr/share/fonts/truetype/"
	// decoyFamily is installed as a font of the browsers' user, and they must not see it.
	decoyFamily = "Decoys Sans Mono"
)

// allowedFonts has the files of the font packages that .ci/run installs. It names
// files, because other packages add theirs to the same folders.
var allowedFonts = map[string][]string{
	"fonts-dejavu-core": {
		"dejavu/DejaVuSans.ttf", "dejavu/DejaVuSans-Bold.ttf",
		"dejavu/DejaVuSansMono.ttf", "dejavu/DejaVuSansMono-Bold.ttf",
		"dejavu/DejaVuSerif.ttf", "dejavu/DejaVuSerif-Bold.ttf",
	},
	"fonts-wqy-microhei": {"wqy/wqy-microhei.ttc"},
}

// fontFolder is made by the first test that starts a browser, and removed by TestMain.
var fontFolder struct {
	once sync.Once
	path string
	err  error
}

// fontEnv returns the variables that limit a browser to allowedFonts, so that
// what else is on the machine cannot change a layout.
func fontEnv(t testing.TB) []string {
	t.Helper()
	for debianPackage, files := range allowedFonts {
		for _, file := range files {
			testkit.File(t, debianPackage, fontRoot+file)
		}
	}
	fontFolder.once.Do(func() {
		if fontFolder.path, fontFolder.err = os.MkdirTemp("", "captcha-fonts"); fontFolder.err == nil {
			fontFolder.err = errors.Join(writeFontconfig(fontFolder.path), installDecoyFont(fontFolder.path))
		}
	})
	require.NoError(t, fontFolder.err)
	return []string{
		"FONTCONFIG_FILE=" + filepath.Join(fontFolder.path, "fonts.conf"),
		"XDG_CACHE_HOME=" + filepath.Join(fontFolder.path, "cache"),
		"XDG_DATA_HOME=" + filepath.Join(fontFolder.path, "user"),
	}
}

func writeFontconfig(folder string) error {
	links := filepath.Join(folder, "fonts")
	err := errors.Join(os.Mkdir(links, 0o700), os.WriteFile(filepath.Join(folder, "fonts.conf"), fontconfigFile, 0o600))
	for _, files := range allowedFonts {
		for _, file := range files {
			err = errors.Join(err, os.Symlink(fontRoot+file, filepath.Join(links, filepath.Base(file))))
		}
	}
	return err
}

// installDecoyFont puts a renamed copy of a font where the machine's own configuration finds it.
func installDecoyFont(folder string) error {
	font, err := os.ReadFile(fontRoot + "dejavu/DejaVuSansMono.ttf")
	if err != nil {
		return err
	}
	for _, gap := range []string{"", "\x00"} { // a font has its names in ASCII and in UTF-16
		encode := func(name string) []byte { return []byte(strings.Join(strings.Split(name, ""), gap)) }
		font = bytes.ReplaceAll(font, encode("DejaVu"), encode("Decoys"))
	}
	userFonts := filepath.Join(folder, "user", "fonts")
	return errors.Join(os.MkdirAll(userFonts, 0o700), os.WriteFile(filepath.Join(userFonts, "decoy.ttf"), font, 0o600))
}

func TestBrowsersSeeOnlyTheAllowedFonts(t *testing.T) {
	control := exec.Command(testkit.Program(t, "fc-list"), ":", "family")
	control.Env = append(fontEnv(t), "FONTCONFIG_FILE=/etc/fonts/fonts.conf")
	families, err := control.Output()
	require.NoError(t, err)
	require.Contains(t, string(families), decoyFamily, "the machine's own configuration finds the decoy")

	for engine, open := range engines {
		t.Run(engine, func(t *testing.T) {
			b := open(t)
			b.visit(newSite(t, nil).url + "/?none")
			width := func(families string) any {
				return b.eval(fmt.Sprintf(`(() => {
					const text = query('main').appendChild(document.createElement('span'));
					text.textContent = 'Illegible milliliter';
					text.style.font = %q;
					text.style.position = 'absolute';
					return text.offsetWidth;
				})()`, "32px "+families))
			}
			fallback := width("'DejaVu Serif'")
			assert.Equal(t, fallback, width("'"+decoyFamily+"', 'DejaVu Serif'"), "the decoy is seen")
			for _, family := range []string{"DejaVu Sans", "DejaVu Sans Mono", "WenQuanYi Micro Hei"} {
				assert.NotEqual(t, fallback, width("'"+family+"', 'DejaVu Serif'"), "%s is not seen", family)
			}
			for generic, family := range map[string]string{
				"system-ui": "DejaVu Sans", "sans-serif": "DejaVu Sans", "serif": "DejaVu Serif", "monospace": "DejaVu Sans Mono",
			} {
				assert.Equal(t, width("'"+family+"'"), width(generic), generic)
			}
		})
	}
}

func TestCIInstallsTheAllowedFonts(t *testing.T) {
	script, err := os.ReadFile("../../.ci/run")
	require.NoError(t, err)
	for debianPackage := range allowedFonts {
		assert.Contains(t, strings.Fields(string(script)), debianPackage)
	}
}
