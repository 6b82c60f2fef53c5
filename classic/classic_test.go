package classic

import (
	"bytes"
	"fmt"
	"image"
	"image/png"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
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

func mustNew(t testing.TB, o Options) *Generator { return testkit.Must(New(&o))(t) }

func firstInk(picture *image.Paletted) int { return len(picture.Palette) - 3*inkCount }

// noisyPhoto has every colour, and parts that are transparent.
func noisyPhoto(t *testing.T) fstest.MapFS {
	photo := image.NewNRGBA(image.Rect(0, 0, 60, 40))
	_, _ = rand.NewChaCha8([32]byte{}).Read(photo.Pix)
	var file bytes.Buffer
	require.NoError(t, png.Encode(&file, photo))
	return fstest.MapFS{"photo.png": {Data: file.Bytes()}}
}

func TestKind(t *testing.T) {
	for _, o := range []Options{
		{}, {Source: Digits, Difficulty: Hard}, {Source: Sum, Difficulty: Easy}, {CaseSensitive: true, Backgrounds: noisyPhoto(t)},
		{Alphabet: "БГДЖЯ", Fonts: fstest.MapFS{"bold.ttf": {Data: gobold.TTF}}},
	} {
		g := mustNew(t, o)
		assert.NoError(t, captchatest.CheckKind(g, &captchatest.CheckOptions{Seeds: 8}))
		testkit.AssertLanguages(t, g)
	}
}

func TestChineseFromACollection(t *testing.T) {
	path := testkit.File(t, "fonts-wqy-microhei", "/usr/share/fonts/truetype/wqy/wqy-microhei.ttc")
	g := mustNew(t, Options{Alphabet: "山水日月天地", MaxLength: 4, Fonts: os.DirFS(filepath.Dir(path))})
	assert.NoError(t, captchatest.CheckKind(g, nil))
	assert.Regexp(t, "^[山水日月天地]{4}$", g.Generate(testkit.Seed(0)).Solution())
}

func TestText(t *testing.T) {
	random, rude, digits, sum := mustNew(t, Options{}), mustNew(t, Options{Alphabet: "as5"}), mustNew(t, Options{Source: Digits}), mustNew(t, Options{Source: Sum})
	totals := map[string]bool{}
	for i := range 1500 {
		seed := testkit.Seed(i)
		require.Regexp(t, "^[^0Oo1lIi]{5,7}$", random.solution(seed))
		require.Regexp(t, "^[0-9]{5,7}$", digits.solution(seed))
		require.False(t, lettering.Offends([]rune(rude.solution(seed))))

		var a, b int
		text := sum.pickAnswer(seed).shown
		_, err := fmt.Sscanf(string(text[:sumLength]), "%d+%d", &a, &b)
		require.NoError(t, err)
		require.Equal(t, strconv.Itoa(a+b), sum.solution(seed))
		totals[sum.solution(seed)] = true
	}
	assert.Len(t, totals, 80)
}

func TestCaseCountsOnlyWhenAsked(t *testing.T) {
	o := Options{Alphabet: "AB", MinLength: 1, MaxLength: 1}
	lower := string(mustNew(t, o).solution(testkit.Seed(0))[0] + 'a' - 'A')
	assert.NoError(t, mustNew(t, o).Verify(testkit.Seed(0), lower))
	o.CaseSensitive = true
	assert.ErrorIs(t, mustNew(t, o).Verify(testkit.Seed(0), lower), challenge.ErrWrong)
	assert.Contains(t, mustNew(t, o).Generate(testkit.Seed(0)).Prompt().Instruction, "case matter.")
}

func TestInkStaysInsideAndLegible(t *testing.T) {
	check := func(g *Generator, seed challenge.Seed) {
		picture := testkit.Picture(g, seed)
		testkit.RequireBareEdge(t, picture, uint8(firstInk(picture)))
		testkit.RequireContrast(t, picture.Palette, firstInk(picture))
		dark := g.Generate(seed).(challenge.Adaptable).Adapt(challenge.Look{Dark: true}).(challenge.Picture).Image().(*image.Paletted)
		testkit.RequireContrast(t, dark.Palette, firstInk(dark))
	}
	for _, o := range []Options{
		{}, {Dark: true}, {Width: 156, Height: 40, Difficulty: Hard, Warp: 20, Overlap: 20}, {Source: Sum}, {Alphabet: "il1W"},
		{Width: 120, Height: 32, MaxLength: 4}, {Width: 96, Height: 30, MaxLength: 4, Difficulty: Hard, Warp: 20},
		{Backgrounds: noisyPhoto(t)}, {Backgrounds: noisyPhoto(t), Dark: true},
	} {
		g := mustNew(t, o)
		for i := range 150 {
			check(g, testkit.Seed(i))
		}
	}
	testkit.RandomOptions(t, 300, New, check)
}

func TestScaleShowsTheSameDistortion(t *testing.T) {
	small, large := mustNew(t, Options{}), mustNew(t, Options{Scale: 2})
	for i := range 10 {
		testkit.AssertSameAtTwice(t, testkit.Picture(small, testkit.Seed(i)), testkit.Picture(large, testkit.Seed(i)), 1+stripeCount)
	}
}

func TestLinesShareTheTextsPaletteEntries(t *testing.T) {
	entries := func(o Options) map[uint8]bool {
		used := map[uint8]bool{}
		for i := range 10 {
			for _, entry := range testkit.Picture(mustNew(t, o), testkit.Seed(i)).Pix {
				used[entry] = true
			}
		}
		return used
	}
	assert.Equal(t, entries(Options{Lines: -1, Decoys: -1, Dots: -1}), entries(Options{}))
}

func TestOptionsAreRefusedByName(t *testing.T) {
	for want, o := range map[string]Options{
		"Height: 10 is outside":        {Height: 10},
		"Width: 100 is outside":        {Width: 100, Height: 34, Source: Digits},
		"MaxLength: 33":                {MaxLength: 33},
		"Source: \"words\"":            {Source: "words"},
		"Source: a sum":                {Source: Sum, MinLength: 3},
		"Difficulty":                   {Difficulty: "brutal"},
		"Alphabet: it applies":         {Source: Digits, Alphabet: "ab"},
		"Alphabet: ' '":                {Alphabet: "a b"},
		"Alphabet: no font covers 'Ж'": {Alphabet: "abЖ"},
		"Fonts: found no .ttf":         {Fonts: fstest.MapFS{"README": {}}},
		"Backgrounds: pictures take":   {Backgrounds: noisyPhoto(t), Transparent: true},
		"InkColors: where Backgrounds": {Backgrounds: noisyPhoto(t), InkColors: []string{"#777"}},
		"Alphabet: it needs two":       {Alphabet: "0O"},
		`Backgrounds: "x.png"`:         {Backgrounds: fstest.MapFS{"x.png": {Data: []byte("nothing")}}},
	} {
		_, err := New(&o)
		assert.ErrorContains(t, err, "classic: Options."+want)
	}
}

func TestCost(t *testing.T) { testkit.AssertCost(t, mustNew(t, Options{}), 4000, 9) }

func BenchmarkRender(b *testing.B) {
	testkit.Benchmark(b, mustNew(b, Options{MinLength: 6, MaxLength: 6}))
}
