package vro

import (
	"image"
	"maps"
	"slices"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/image/font/gofont/gobold"

	"github.com/captcha/captcha/captchatest"
	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/lettering"
	"github.com/captcha/captcha/internal/testkit"
)

const firstInkEntry = 2 // after the paper and the badge

func mustNew(t testing.TB, o Options) *Generator { return testkit.Must(New(&o))(t) }

func TestKind(t *testing.T) {
	fonts := fstest.MapFS{"bold.TTF": {Data: gobold.TTF}}
	for _, o := range []Options{{}, {Descending: true, CaseSensitive: true, MixColors: true, MaxLabel: 99}, {Alphabet: "бдж47", Fonts: fonts}} {
		g := mustNew(t, o)
		assert.NoError(t, captchatest.CheckKind(g, &captchatest.CheckOptions{Seeds: 8}))
		testkit.AssertLanguages(t, g)
	}
}

func TestAnswerFollowsTheLabels(t *testing.T) {
	for _, o := range []Options{{}, {Descending: true}, {Alphabet: "a7", MaxLength: 3}} {
		g, lengths := mustNew(t, o), map[int]bool{}
		for i := range 1000 {
			a := g.pickAnswer(testkit.Seed(i))
			lengths[a.length] = true
			var want []rune
			for label := range 10 {
				if at := slices.Index(a.labels[:a.length], label); at >= 0 {
					want = append(want, a.shown[at])
				}
			}
			if o.Descending {
				slices.Reverse(want)
			}
			require.Len(t, want, a.length, "labels are distinct")
			require.Equal(t, string(want), a.solution())
			require.ErrorIs(t, g.Verify(testkit.Seed(i), string(a.shown[:a.length])), challenge.ErrWrong)
			require.False(t, lettering.Offends(want) || lettering.Offends(a.shown[:a.length]))
			if o.Alphabet == "" {
				for _, class := range []string{"[0-9]", "[A-Z]", "[a-z]", "^[^0Oo1lIi]{6,8}$"} {
					require.Regexp(t, class, a.solution())
				}
			}
		}
		assert.Len(t, lengths, g.options.MaxLength-g.options.MinLength+1)
	}
}

func TestEveryCharacterSurvivesItsCracks(t *testing.T) {
	for _, dark := range []bool{false, true} {
		cracked, whole := mustNew(t, Options{Dark: dark}), mustNew(t, Options{Dark: dark, Lines: -1, Curves: -1, Dots: -1})
		for i := range 100 {
			seed := testkit.Seed(i)
			picture, clean := testkit.Picture(cracked, seed), testkit.Picture(whole, seed)
			got, want := Segment(picture), Segment(clean)
			require.Len(t, got, cracked.pickAnswer(seed).length, "seed %d", i)
			for _, piece := range want {
				at := slices.IndexFunc(got, func(p Piece) bool { return sameHue(p.Hue, piece.Hue) })
				require.Greater(t, piece.Pixels, 100)
				require.Greater(t, got[at].Pixels*100, piece.Pixels*70, "seed %d", i)
			}
			labels := picture.PixOffset(0, cracked.artist.textBand.Max.Y.Ceil()+1)
			require.Equal(t, clean.Pix[labels:], picture.Pix[labels:], "cracks keep off the labels")
		}
	}
	assert.Empty(t, Segment(image.NewRGBA(image.Rectangle{})))
}

// Both pictures of a seed have the same shapes, so the plain one says which
// character each pixel belongs to.
func TestMixedColorsHideTheCuts(t *testing.T) {
	plain, mixed := mustNew(t, Options{}), mustNew(t, Options{MixColors: true})
	const shades, firstHueEntry = 3, firstInkEntry + 3*(inkGrey+1)
	larger, smaller := 0, 0
	for i := range 50 {
		characters, colors := testkit.Picture(plain, testkit.Seed(i)), testkit.Picture(mixed, testkit.Seed(i))
		pixels := map[uint8]map[uint8]int{} // by character, then by colour
		for at, entry := range characters.Pix {
			if entry >= firstHueEntry && colors.Pix[at] >= firstHueEntry {
				character := (entry - firstHueEntry) / shades
				if pixels[character] == nil {
					pixels[character] = map[uint8]int{}
				}
				pixels[character][(colors.Pix[at]-firstHueEntry)/shades]++
			}
		}
		require.Len(t, pixels, plain.pickAnswer(testkit.Seed(i)).length)
		for _, byColor := range pixels {
			counts := slices.Sorted(maps.Values(byColor))
			require.GreaterOrEqual(t, len(counts), 2, "seed %d: a cut by colour gives a whole character", i)
			larger, smaller = larger+counts[len(counts)-1], smaller+counts[len(counts)-2]
		}
	}
	assert.Less(t, larger, 2*smaller, "a character's main colour has under two thirds of it")
}

func TestInkStaysInsideAndLegible(t *testing.T) {
	check := func(g *Generator, seed challenge.Seed) {
		picture := testkit.Picture(g, seed)
		testkit.RequireBareEdge(t, picture, 1)
		testkit.RequireContrast(t, picture.Palette, firstInkEntry)
	}
	for _, o := range []Options{{}, {Dark: true, Width: 224, Height: 72, Warp: 15, Tilt: 35, MinLength: 8}} {
		g := mustNew(t, o)
		for i := range 300 {
			check(g, testkit.Seed(i))
		}
	}
	testkit.RandomOptions(t, 300, New, check)
}

func TestScaleShowsTheSameDistortion(t *testing.T) {
	small, large := mustNew(t, Options{}), mustNew(t, Options{Scale: 2})
	for i := range 10 {
		testkit.AssertSameAtTwice(t, testkit.Picture(small, testkit.Seed(i)), testkit.Picture(large, testkit.Seed(i)), firstInkEntry)
	}
}

func TestOptionsAreRefusedByName(t *testing.T) {
	for want, o := range map[string]Options{
		"Height: 10 is outside":        {Height: 10},
		"Width: 100 is outside":        {Width: 100, Height: 34},
		"MinLength: -1":                {MinLength: -1},
		"MinLength: 8 is above":        {MinLength: 8, MaxLength: 7},
		"MaxLabel":                     {MaxLabel: 7},
		"Scale: it makes":              {Width: 2000, Scale: 2},
		"Alphabet: it needs two":       {Alphabet: "aA"},
		"Alphabet: no font covers '山'": {Alphabet: "ab山"},
		`Fonts: "x.ttf"`:               {Fonts: fstest.MapFS{"x.ttf": {Data: []byte("not a font")}}},
		"Language":                     {Language: "tlh"},
	} {
		_, err := New(&o)
		assert.ErrorContains(t, err, "vro: Options."+want)
	}
}

func TestCost(t *testing.T) { testkit.AssertCost(t, mustNew(t, Options{}), 6000, 6) }

func BenchmarkRender(b *testing.B) { testkit.Benchmark(b, mustNew(b, Options{})) }
