package lettering

import (
	"bytes"
	"os"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/image/font/gofont/gobold"
	"golang.org/x/image/font/gofont/goitalic"
	"golang.org/x/image/font/gofont/gomono"
	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/image/font/gofont/gosmallcaps"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/raster"
)

func sampleFont(t *testing.T, name string) []byte {
	data, err := os.ReadFile("testdata/" + name)
	require.NoError(t, err)
	return data
}

func folderOf(files map[string][]byte) fstest.MapFS {
	folder := fstest.MapFS{}
	for name, data := range files {
		folder[name] = &fstest.MapFile{Data: data}
	}
	return folder
}

// stemOf measures the upright of an L half way up, in hundredths of an em.
func stemOf(t *testing.T, face raster.Face) (width int) {
	outline, err := face.Outline('L')
	require.NoError(t, err)
	mask := outline.Mask(raster.Scale(raster.Int(100), raster.Int(100)))
	for x := mask.Rect.Min.X; x < mask.Rect.Max.X; x++ {
		width += int(mask.AlphaAt(x, -40).A)
	}
	return width / 255
}

func TestThinFacesAreThickenedAndBoldOnesKept(t *testing.T) {
	for name, want := range map[string][2]int{"thin.ttf": {2, 11}, "bold.ttf": {15, 15}} {
		data := gobold.TTF
		if name == "thin.ttf" {
			data = sampleFont(t, name)
		}
		given, err := raster.ParseFont(data)
		require.NoError(t, err)
		used, err := FacesFor(folderOf(map[string][]byte{name: data}), "LT", false)
		require.NoError(t, err)
		assert.InDelta(t, want[0], stemOf(t, given[0]), 1, name)
		assert.InDelta(t, want[1], stemOf(t, used[0]), 1, name)
	}
}

func TestOrdinaryFontsKeepEveryCharacter(t *testing.T) {
	const alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789АБВГДЕабвгдеΓΔΩγδωäÄ"
	for i, data := range [][]byte{goregular.TTF, gobold.TTF, goitalic.TTF, gomono.TTF} {
		_, err := FacesFor(folderOf(map[string][]byte{"a.ttf": data}), alphabet, true)
		assert.NoError(t, err, i)
	}
}

func TestAnUnusableFontIsBlamedAloneAndPassedOverBesideAGoodOne(t *testing.T) {
	for want, data := range map[string][]byte{
		"its outline cannot be read":               sampleFont(t, "flex1.otf"),
		"it is a colour font":                      bytes.Replace(gobold.TTF, []byte("glyf"), []byte("CBDT"), 1),
		"it draws capital and small letters alike": gosmallcaps.TTF,
	} {
		files := map[string][]byte{"bad.otf": data}
		_, err := FacesFor(folderOf(files), "LTa", true)
		assert.ErrorContains(t, err, `"bad.otf" cannot show`)
		assert.ErrorContains(t, err, want)

		files["good.ttf"] = goregular.TTF
		faces, err := FacesFor(folderOf(files), "LTa", true)
		require.NoError(t, err)
		_, err = NewGlyphs(faces, "LTa", 40, 1)
		assert.NoError(t, err, want)
	}
	_, err := FacesFor(folderOf(map[string][]byte{"caps.ttf": gosmallcaps.TTF}), DefaultAlphabet(false), false)
	assert.NoError(t, err, "capitals do for small letters unless case counts")
}

// remapped shows another character for each.
type remapped struct {
	raster.Face
	to func(rune) rune
}

func (f remapped) Outline(char rune) (*raster.Outline, error) { return f.Face.Outline(f.to(char)) }

func TestGlyphsThatAreNotTheirCharacterAreLeftOut(t *testing.T) {
	faces, err := raster.ParseFont(gobold.TTF)
	require.NoError(t, err)
	symbols := []rune("☺☻☼♀♂♠♣♥♦♪♫←↑→↓↔↕■□▲►▼◄◊○●◘◙")
	for want, c := range map[string]struct {
		alphabet string
		to       func(rune) rune
	}{
		"symbols or ornaments":       {DefaultAlphabet(false), func(char rune) rune { return symbols[int(char)%len(symbols)] }},
		"it draws 'Ж' and 'Я' alike": {"ЖЯ", func(rune) rune { return '□' }},
	} {
		outlines, faults := readable(remapped{faces[0], c.to}, c.alphabet, challenge.Matcher{})
		assert.Empty(t, outlines)
		assert.ErrorContains(t, faults[[]rune(c.alphabet)[0]], want)
	}
}

func TestWOFF2IsNamed(t *testing.T) {
	for _, name := range []string{"web.woff2", "renamed.ttf"} {
		_, err := FacesFor(folderOf(map[string][]byte{name: sampleFont(t, "web.woff2")}), "LT", false)
		assert.ErrorContains(t, err, name)
		assert.ErrorContains(t, err, "WOFF2")
	}
}
