package kinds

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/image/font/gofont/gobold"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/optionmap"
	"github.com/captcha/captcha/tgc"
)

func mediaOf(t *testing.T, kind challenge.Kind, err error) []byte {
	t.Helper()
	require.NoError(t, err)
	var media bytes.Buffer
	require.NoError(t, kind.Generate(challenge.SeedOf("media")).Render(&media))
	return media.Bytes()
}

func TestNames(t *testing.T) {
	for _, c := range []struct{ kind, options, want string }{
		{"vro", "null", "vro"},
		{"vro+pow", `{"width": 300.0}`, "vro+pow"},
		{"tgc", `{"pow": true}`, "tgc+pow"},
		{"tgc", `{"pow": false}`, "tgc"},
		{"audio", `{"pow": {}, "name": "loud"}`, "loud"},
	} {
		kind, err := Builtin().New(c.kind, c.options)
		require.NoError(t, err)
		assert.Equal(t, c.want, kind.Name())
	}
}

func TestFaultsAreNamed(t *testing.T) {
	for _, c := range []struct{ kind, options, want string }{
		{"vor", "", `unknown kind "vor"; the kinds are classic, vro`},
		{"vro", `{"widht": 300}`, `unknown option "widht"`},
		{"vro", `{"voices": "."}`, `unknown option "voices"`},
		{"twostep", `{"preset": "paper"}`, `unknown option "preset"`},
		{"vro", `{"width": "wide"}`, "option width: want a whole number"},
		{"vro", `{"width": 1e99}`, "option width: want a whole number"},
		{"vro", `{"width": 5}`, "Options.Width"},
		{"vro", `{"fonts": 5}`, "option fonts: want the path"},
		{"vro", `{"fonts": ""}`, "option fonts: want the path"},
		{"vro", `{"fonts": "absent.ttf"}`, "absent.ttf"},
		{"vro", `{"pow": {"hash": 1}}`, `option pow: unknown option "hash"`},
		{"vro", `{"pow": 5}`, "option pow: want an object"},
		{"vro", "{\n\"dark\": yes}", "line 2"},
		{"vro", `{} {}`, "more text follows"},
		{"vro", `[]`, "want an object"},
		{"tgc", `{"preset": "easy"}`, `"easy" is not one of paper`},
		{"pow+pow", "", "itself"},
		{"audio", `{"spoken": "nl"}`, `no built-in voice speaks "nl"`},
	} {
		kind, err := Builtin().New(c.kind, c.options)
		assert.ErrorContains(t, err, c.want)
		assert.True(t, kind == nil)
	}
}

func TestPaperPreset(t *testing.T) {
	direct, err := tgc.New(tgc.Paper())
	want := mediaOf(t, direct, err)
	preset, err := Builtin().New("tgc", `{"preset": "paper"}`)
	assert.Equal(t, want, mediaOf(t, preset, err))
}

func TestLanguagePicksTheVoices(t *testing.T) {
	speech := func(options string) string {
		kind, err := Builtin().New("audio", options)
		return string(mediaOf(t, kind, err))
	}
	assert.True(t, speech(`{"language": "de-AT"}`) == speech(`{"spoken": "de"}`))
	assert.True(t, speech(`{"language": "de"}`) != speech(""))
	assert.True(t, speech(`{"language": "de", "spoken": "en"}`) == speech(`{"language": "ja"}`))
}

func TestFilesAreGivenByPath(t *testing.T) {
	dir := t.TempDir()
	for name, data := range map[string][]byte{"a.ttf": gobold.TTF, "b.TTF": gobold.TTF, "broken.ttf": []byte("no font"), "words": []byte("apple\n"), "bank.txt": nil} {
		require.NoError(t, os.WriteFile(filepath.Join(dir, name), data, 0o600))
	}
	own, ownErr := Builtin().NewFromMap("classic", map[string]any{"fonts": filepath.Join(dir, "a.ttf")})
	builtIn, err := Builtin().NewFromMap("classic", nil)
	assert.NotEqual(t, mediaOf(t, builtIn, err), mediaOf(t, own, ownErr))
	_, err = Builtin().NewFromMap("classic", map[string]any{"fonts": dir})
	assert.ErrorContains(t, err, "broken.ttf")
	_, err = Builtin().NewFromMap("classic", map[string]any{"fonts": []string{filepath.Join(dir, "a.ttf"), filepath.Join(dir, "bank.txt")}})
	assert.ErrorContains(t, err, `bank.txt" is not a type of file`)
}

func FuzzOptions(f *testing.F) {
	f.Add(`{"hashes": 10, "messages": {"nl": {"instruction": "x"}}}`, "messages.nl.instruction", "y")
	f.Add(`{"pow": true}`, "targets", "3")
	f.Fuzz(func(t *testing.T, text, key, value string) {
		settings, err := optionmap.Parse(text)
		if err != nil {
			return
		}
		settings.Set(key, value)
		kind, err := Builtin().NewFromMap("pow", settings)
		assert.NotEqual(t, err == nil, kind == nil)
	})
}
