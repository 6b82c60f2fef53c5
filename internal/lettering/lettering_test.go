package lettering

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/raster"
)

func TestAnAlphabetIsDistinctVisibleCharacters(t *testing.T) {
	chars, err := ParseAlphabet("abba7", challenge.Matcher{})
	require.NoError(t, err)
	assert.Equal(t, "ab7", string(chars))
	_, err = ParseAlphabet("ab½", challenge.Matcher{})
	assert.EqualError(t, err, "'½' (U+00BD) is not one visible character")
}

func TestEveryListedWordOffends(t *testing.T) {
	for word := range strings.FieldsSeq(offensiveWords) {
		require.True(t, Offends([]rune("x"+strings.ToUpper(word))), word)
	}
	assert.True(t, Offends([]rune("xN4Z1x")))
	assert.False(t, Offends([]rune("K7m2P")))
}

func TestALongRowIsNarrowedToFit(t *testing.T) {
	glyphs, err := raster.NewGlyphSet(BuiltinFaces(), "W", 40)
	require.NoError(t, err)
	style := RowStyle{Glyphs: glyphs, Area: raster.Rect{Max: raster.Pt(100, 50)}, Size: raster.Int(40)}
	row := style.Append(nil, rand.New(rand.NewPCG(1, 2)), []rune("WWWWWW"))
	require.Len(t, row, 6)
	assert.LessOrEqual(t, row[5].Bounds.Max.X, raster.Int(100))
}

func TestARowOnItsBaselineKeepsDescendersBelowIt(t *testing.T) {
	glyphs, err := raster.NewGlyphSet(BuiltinFaces()[:1], "Hxp", 40)
	require.NoError(t, err)
	for _, height := range []int{24, 80} { // too low for the row, and with room to spare
		style := RowStyle{Glyphs: glyphs, Area: raster.Rect{Max: raster.Pt(200, height)}, Size: raster.Int(40), OnBaseline: true}
		for seed := range uint64(50) {
			row := style.Append(nil, rand.New(rand.NewPCG(seed, 2)), []rune("Hxp"))
			capital, small, descender := row[0].Bounds, row[1].Bounds, row[2].Bounds
			require.LessOrEqual(t, (capital.Max.Y - small.Max.Y).Abs(), raster.One/8)
			require.Greater(t, descender.Max.Y, small.Max.Y+raster.Int(3))
			require.GreaterOrEqual(t, capital.Min.Y, raster.Fixed(0))
			require.LessOrEqual(t, descender.Max.Y, raster.Int(height)+raster.One/8)
		}
	}
}

func TestRightToLeftTextIsDisplayedFromTheRight(t *testing.T) {
	for _, c := range [][2]string{{"ab12", "ab12"}, {"אבג", "גבא"}, {"א12בK7", "K7ב12א"}, {"بت٣٤", "٣٤تب"}, {"٣٤", "٣٤"}} {
		text := []rune(c[0])
		Display(text)
		assert.Equal(t, c[1], string(text))
	}
}

func TestAlphabetsThatASpeckWouldChange(t *testing.T) {
	for alphabet, want := range map[string]bool{"אב": true, "بت": true, "aä": true, "ий": true, "かが": true, "山水": false, BroadAlphabet: false} {
		assert.Equal(t, want, HasDots(alphabet), alphabet)
	}
}
