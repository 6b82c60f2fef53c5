package slide

import (
	"bytes"
	"image"
	"image/color"
	"image/png"
	"io"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/captchatest"
	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/puzzle"
	"github.com/captcha/captcha/internal/testkit"
)

func TestAFingerPasses(t *testing.T) {
	kind := testkit.Must(New(&Options{Tolerance: 6}))(t)
	place := kind.pickAnswer(testkit.Seed(0))
	assert.NoError(t, kind.Verify(testkit.Seed(0), puzzle.Numbers(place.X+4, place.Y-4)))
}

// sidesAt reads a piece's outline from its pixels: which of eight spots, on each
// side's knob and in its socket, belong to it.
func sidesAt(middle image.Point, belongs func(image.Point) bool) (sides [8]bool) {
	for i, way := range []image.Point{{1, 0}, {0, 1}, {-1, 0}, {0, -1}} {
		sides[2*i], sides[2*i+1] = belongs(middle.Add(way.Mul(25))), belongs(middle.Add(way.Mul(16)))
	}
	return sides
}

func TestThePieceFitsTheHoleAtTheSolutionAndNoOther(t *testing.T) {
	white := image.NewGray(image.Rect(0, 0, 100, 100))
	for i := range white.Pix {
		white.Pix[i] = 255
	}
	var file bytes.Buffer
	require.NoError(t, png.Encode(&file, white))
	kind := testkit.Must(New(&Options{Backgrounds: fstest.MapFS{"white.png": {Data: file.Bytes()}}}))(t)
	box := kind.options.pieceBox()
	for i := range 100 {
		seed := testkit.Seed(i)
		picture := testkit.Picture(kind, seed)
		at := func(p image.Point) color.RGBA { return picture.At(p.X, p.Y).(color.RGBA) }
		piece := sidesAt(image.Pt(box.X+box.Width/2, box.Y+box.Height/2), func(p image.Point) bool { return at(p).A == 255 })
		holes := kind.field.Fill(seed.Rand("picture"), []image.Point{kind.pickAnswer(seed)}, 4)
		require.Len(t, holes, 4)
		for j, hole := range holes {
			require.Equal(t, j == 0, piece == sidesAt(hole, func(p image.Point) bool { return at(p).G < 128 }), "seed %d, hole %d", i, j)
		}
	}
}

func TestDecoysFitOrAreRefused(t *testing.T) {
	_, err := New(&Options{Decoys: 8})
	assert.EqualError(t, err, "slide: Options.Decoys: a picture of 320x272 has room for 5")
	for _, options := range []Options{{Decoys: 5}, {Width: 240, Height: 220}, {Width: 500, Decoys: 8}} {
		kind := testkit.Must(New(&options))(t)
		for i := range 300 {
			rng, want := testkit.Seed(i).Rand("picture"), 1+kind.options.Decoys
			require.Len(t, kind.field.Fill(rng, []image.Point{kind.pickAnswer(testkit.Seed(i))}, want), want)
			require.Len(t, kind.dealOutlines(rng, want), want)
		}
	}
}

func TestKeepsTheRules(t *testing.T) {
	kind := testkit.Must(New(nil))(t)
	require.NoError(t, captchatest.CheckKind(kind, &captchatest.CheckOptions{Seeds: 8}))
	testkit.AssertLanguages(t, kind)
	testkit.AssertCost(t, kind, 30_000, 16)
	assert.Equal(t, kind.Generate(testkit.Seed(0)).Prompt(), kind.Generate(testkit.Seed(1)).Prompt(), "the prompt tells nothing")
}

func TestRandomOptions(t *testing.T) {
	testkit.RandomOptions(t, 60, New, func(kind *Generator, seed challenge.Seed) {
		require.NoError(t, kind.Generate(seed).Render(io.Discard))
	})
}

func Benchmark(b *testing.B) { testkit.Benchmark(b, testkit.Must(New(nil))(b)) }
