package optionmap

import (
	"io/fs"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/userfile"
)

func TestFlagTextTakesItsFieldsType(t *testing.T) {
	type sample struct {
		Text     string             `json:"text"`
		Number   int                `json:"max_number,omitempty"`
		On       bool               `json:"on"`
		Messages challenge.Messages `json:"messages"`
	}
	settings := Map{}
	for key, value := range map[string]string{"text": "2345", "max-number": "-1", "on": "true", "messages.pt-BR.instruction": "7"} {
		settings.Set(key, value)
	}
	var got sample
	require.NoError(t, settings.Fill(&got))
	assert.Equal(t, sample{"2345", -1, true, challenge.Messages{"pt-BR": {"instruction": "7"}}}, got)
}

func TestMaterial(t *testing.T) {
	dir := t.TempDir()
	for name, data := range map[string][]byte{"a.ttf": nil, "b.TTF": nil, "broken.ttf": []byte("no font"), "words": []byte("apple\n"), "bank.txt": nil} {
		require.NoError(t, os.WriteFile(filepath.Join(dir, name), data, 0o600))
	}
	open := func(key string, value any) fs.FS {
		settings := Map{key: value}
		settings.Rebase(dir)
		fsys, err := openMaterial(key, settings[key])
		require.NoError(t, err)
		return fsys
	}
	listed := func(fsys fs.FS, extension string) []string {
		listing, err := userfile.Survey(fsys, extension)
		require.NoError(t, err)
		require.NoError(t, listing.Faults().Err())
		return listing.Names
	}
	assert.Equal(t, []string{"a.ttf", "b.TTF", "broken.ttf"}, listed(open("fonts", "."), ".ttf"))
	assert.Equal(t, []string{"a.ttf", "b.TTF"}, listed(open("fonts", []any{"b.TTF", "a.ttf"}), ".ttf"))
	assert.Len(t, listed(open("pictures", "bank.txt"), ".ttf"), 3)
	text, err := userfile.ReadText(open("words", "words"), "words.txt")
	assert.NoError(t, err)
	assert.Equal(t, "apple\n", text)
}

func TestKeysIgnoreCaseAndOneTextMakesAList(t *testing.T) {
	type sample struct {
		Colors []string `json:"ink_colors"`
	}
	want := sample{[]string{"#036", "rgb(1, 2, 3)"}}
	for _, value := range []any{"#036, rgb(1, 2, 3)", flagText("#036,rgb(1, 2, 3)"), flagText(`["#036", "rgb(1, 2, 3)"]`), want.Colors} {
		var got sample
		require.NoError(t, Map{"Ink_Colors": value}.Fill(&got))
		assert.Equal(t, want, got)
	}
	assert.EqualError(t, Map{"INK_COLORS": "a", "ink_colors": "b"}.Fill(&sample{}), `the options "INK_COLORS" and "ink_colors" are the same`)
}
