package classic

import (
	"image"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/lettering"
	"github.com/captcha/captcha/internal/testkit"
)

func TestOwnTextIsDrawnAsAChallengeWouldBe(t *testing.T) {
	g := mustNew(t, Options{MinLength: 5, MaxLength: 5})
	want := g.Generate(testkit.Seed(3)).(challenge.Picture)
	got, err := Draw(testkit.Seed(3), want.Solution(), nil)
	require.NoError(t, err)
	assert.Equal(t, want.Image(), got.Image())

	for text, solution := range map[string]string{"7": "7", "0O": "0O", " 12 -\t3 = ?\n": "12 - 3 = ?", strings.Repeat("W", 32): strings.Repeat("W", 32)} {
		picture, err := Draw(testkit.Seed(0), text, nil)
		require.NoError(t, err)
		assert.Equal(t, solution, picture.Solution())
		pixels := picture.Image().(*image.Paletted)
		testkit.RequireBareEdge(t, pixels, uint8(firstInk(pixels)))
	}
}

func TestOwnTextIsRefusedWithTheCause(t *testing.T) {
	for text, want := range map[string]string{
		" ": "it has 0 characters", strings.Repeat("a", 33): "it has 33", "a\xff": "not UTF-8", "\x01\x02": "not one visible character", "aЖ": "no font covers 'Ж'",
	} {
		_, err := Draw(testkit.Seed(0), text, nil)
		assert.ErrorContains(t, err, want)
	}
	_, err := Draw(testkit.Seed(0), "abc", &Options{MaxLength: 4})
	assert.ErrorContains(t, err, "your own text has no")
}

func TestHebrewStartsAtTheRight(t *testing.T) {
	// A yod is half as high as a final nun, so the ink shows which end it is at.
	heightsAtEnds := func(text string) (left, right int) {
		picture, err := Draw(testkit.Seed(0), text, &Options{Fonts: testkit.DejaVu(t), Lines: -1, Tilt: -1, Warp: -1})
		require.NoError(t, err)
		pixels := picture.Image().(*image.Paletted)
		heights := make([]int, pixels.Stride)
		for i, entry := range pixels.Pix {
			if int(entry) >= firstInk(pixels) {
				heights[i%pixels.Stride]++
			}
		}
		heights = slices.DeleteFunc(heights, func(height int) bool { return height == 0 })
		return slices.Max(heights[:5]), slices.Max(heights[len(heights)-5:])
	}
	left, right := heightsAtEnds("יאבן")
	assert.Greater(t, left, right*3/2, "the last letter is on the left")
	left, right = heightsAtEnds("ןאבי")
	assert.Greater(t, right, left*3/2, "the first letter is on the right")

	g := mustNew(t, Options{Alphabet: "אבגדה", Fonts: testkit.DejaVu(t)})
	assert.Zero(t, g.options.Dots+g.options.Decoys)
	backwards := []rune(g.solution(testkit.Seed(0)))
	assert.NoError(t, g.Verify(testkit.Seed(0), string(backwards)))
	slices.Reverse(backwards)
	assert.ErrorIs(t, g.Verify(testkit.Seed(0), string(backwards)), challenge.ErrWrong)
}

func TestDigitsAmongHebrewPassBothWays(t *testing.T) {
	g := mustNew(t, Options{Alphabet: "אב23", Fonts: testkit.DejaVu(t)})
	g.pickAnswer = func(challenge.Seed) answer { a, _, _ := parseText("א23ב"); return a }
	assert.NoError(t, g.Verify(challenge.Seed{}, "א23ב"))
	assert.NoError(t, g.Verify(challenge.Seed{}, "א32ב"))
	assert.ErrorIs(t, g.Verify(challenge.Seed{}, "ב23א"), challenge.ErrWrong)
}

func TestTheBroadAlphabetHasThirtyOneSymbols(t *testing.T) {
	for alphabet, want := range map[string]int{BroadAlphabet: 31, lettering.DefaultAlphabet(false): 23} {
		symbols := []rune(mustNew(t, Options{Alphabet: alphabet}).matcher.Normalize(alphabet))
		slices.Sort(symbols)
		assert.Len(t, slices.Compact(symbols), want)
	}
}
