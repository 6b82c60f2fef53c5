package motion

import (
	"bytes"
	"image/color"
	"image/gif"
	"maps"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/image/font/gofont/gobold"

	"github.com/captcha/captcha/captchatest"
	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/lettering"
	"github.com/captcha/captcha/internal/testkit"
	"github.com/captcha/captcha/raster"
)

func mustNew(t testing.TB, o Options) *Generator { return testkit.Must(New(&o))(t) }

func decode(t *testing.T, puzzle challenge.Puzzle) *gif.GIF {
	var file bytes.Buffer
	require.NoError(t, puzzle.Render(&file))
	return testkit.Must(gif.DecodeAll(&file))(t)
}

func TestKind(t *testing.T) {
	fonts := fstest.MapFS{"bold.ttf": {Data: gobold.TTF}}
	for _, o := range []Options{{}, {Alphabet: "БДЖ47", Fonts: fonts, Dark: true, Cell: 1, Frames: 16}} {
		g := mustNew(t, o)
		assert.NoError(t, captchatest.CheckKind(g, &captchatest.CheckOptions{Seeds: 8}))
		testkit.AssertLanguages(t, g)
	}
}

func TestEveryLanguageHasAnInstructionAndALabel(t *testing.T) {
	tags := strings.Fields("en es fr de pt ru zh ja zh-Hant it nl pl tr uk ko id ar")
	assert.ElementsMatch(t, tags, slices.Collect(maps.Keys(messages())))
	g := mustNew(t, Options{})
	for _, tag := range tags {
		assert.Equal(t, tag, g.Generate(testkit.Seed(0)).(challenge.Localized).PromptIn(tag).Language)
		assert.Equal(t, label()[tag], g.Label(tag))
	}
}

func TestAnswers(t *testing.T) {
	g, lengths, chars := mustNew(t, Options{}), map[int]int{}, map[rune]bool{}
	for i := range 4000 {
		text := g.pickAnswer(testkit.Seed(i))
		require.False(t, lettering.Offends(text))
		require.NoError(t, g.Verify(testkit.Seed(i), strings.ToLower(string(text))))
		lengths[len(text)]++
		for _, r := range text {
			chars[r] = true
		}
	}
	assert.Equal(t, 4000, lengths[4]+lengths[5])
	assert.InDelta(t, 2000, lengths[4], 120)
	assert.Len(t, chars, 18)
}

func TestOtherScripts(t *testing.T) {
	g, seed := mustNew(t, Options{}), challenge.SeedOf("example")
	assert.NoError(t, g.Verify(seed, "UN\u0425R\u0422"), "Cyrillic letters that look the same")

	g.alphabet = []rune("א23") // to verify takes no font
	seed = testkit.Seed(0)
	for i := 1; g.solution(seed) != "אא23"; i++ {
		seed = testkit.Seed(i)
	}
	assert.NoError(t, g.Verify(seed, "אא23"))
	assert.NoError(t, g.Verify(seed, "אא32"))
	assert.ErrorIs(t, g.Verify(seed, "23אא"), challenge.ErrWrong)
}

func TestTheLoopPlaysForEverAt25FramesASecond(t *testing.T) {
	loop := decode(t, mustNew(t, Options{}).Generate(testkit.Seed(0)))
	assert.Equal(t, 0, loop.LoopCount)
	assert.Equal(t, slices.Repeat([]int{4}, 26), loop.Delay)
	assert.Equal(t, [2]int{270, 80}, [2]int{loop.Config.Width, loop.Config.Height})
}

func TestLooksDifferInColourAlone(t *testing.T) {
	puzzle := mustNew(t, Options{}).Generate(testkit.Seed(0))
	adapted := puzzle.(challenge.Adaptable).Adapt(challenge.Look{Dark: true, Scale: 3})
	light, dark := decode(t, puzzle), decode(t, adapted)
	for i, frame := range light.Image {
		require.Equal(t, frame.Pix, dark.Image[i].Pix)
	}
	assert.NotEqual(t, light.Config.ColorModel, dark.Config.ColorModel)
	assert.Equal(t, light, decode(t, adapted.(challenge.Adaptable).Adapt(challenge.Look{})))
	assert.Equal(t, dark, decode(t, mustNew(t, Options{Dark: true}).Generate(testkit.Seed(0)).(challenge.Adaptable).Adapt(challenge.Look{})))

	for _, loop := range []*gif.GIF{light, dark} {
		palette := loop.Image[0].Palette
		require.Len(t, palette, 2)
		contrast := raster.Contrast(palette[0].(color.RGBA), palette[1].(color.RGBA))
		assert.True(t, 3*raster.One <= contrast && contrast < 7*raster.One/2, "contrast %d", contrast)
	}
}

func TestOptionsAreRefusedByName(t *testing.T) {
	for want, o := range map[string]Options{
		"Width: 271 is not a multiple of Cell, 2": {Width: 271},
		"Height: 100 is not a multiple of Cell":   {Height: 100, Cell: 3},
		"Width: 200 is outside 220 to":            {Width: 200},
		"Frames: 25 is not even":                  {Frames: 25},
		"Delay: 1 is outside":                     {Delay: 1},
		"Cell: 5 is outside":                      {Cell: 5},
		"Alphabet: no font covers":                {Alphabet: "БД"},
		"Fonts: ":                                 {Fonts: fstest.MapFS{}},
	} {
		_, err := New(&o)
		assert.ErrorContains(t, err, "motion: Options."+want)
	}
}

func TestAnyOptionsKeepTheTextInside(t *testing.T) {
	testkit.RandomOptions(t, 200, New, func(g *Generator, seed challenge.Seed) {
		testkit.RequireBareEdge(t, g.artist.stencil(g.pickAnswer(seed), seed).Image(), 1)
	})
}

func TestCost(t *testing.T) { testkit.AssertCost(t, mustNew(t, Options{}), 60_000, 12) }

func BenchmarkMotion(b *testing.B) { testkit.Benchmark(b, mustNew(b, Options{})) }
