package click

import (
	"image"
	"io"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/captchatest"
	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/puzzle"
	"github.com/captcha/captcha/internal/scene"
	"github.com/captcha/captcha/internal/testkit"
)

func TestAFingerPassesAndAnotherOrderDoesNot(t *testing.T) {
	kind := testkit.Must(New(nil))(t)
	for i := range 100 {
		seed := testkit.Seed(i)
		places := kind.pickAnswer(seed)
		for j := range places {
			places[j] = places[j].Add(image.Pt(17, -17))
		}
		require.NoError(t, kind.Verify(seed, puzzle.Numbers(puzzle.Coordinates(places...)...)))
		places = kind.pickAnswer(seed)
		slices.Reverse(places[i%3:][:2])
		require.ErrorIs(t, kind.Verify(seed, puzzle.Numbers(puzzle.Coordinates(places...)...)), challenge.ErrWrong)
	}
}

// With no decoys, the objects are all that two pictures of one ground can differ in.
func TestEveryPixelOfAnObjectIsNearItsPoint(t *testing.T) {
	kind := testkit.Must(New(&Options{Decoys: challenge.Off}))(t)
	for i := range 40 {
		picture, places := testkit.Picture(kind, testkit.Seed(i)), kind.pickAnswer(testkit.Seed(i))
		studio := testkit.Must(scene.NewStudio(kind.options.Width, kind.options.Height, nil))(t).WithLook(challenge.Look{Scale: 1})
		ground := studio.Begin(testkit.Seed(i), kind.field.View).Image()
		const shadow = 7
		covered := make([]int, len(places))
		for at := rowHeight * picture.Stride; at < len(picture.Pix); at++ {
			if p := image.Pt(at%picture.Stride, at/picture.Stride); picture.Pix[at] != ground.Pix[at] {
				owner := slices.IndexFunc(places, func(place image.Point) bool {
					return challenge.MatchPoints(puzzle.Numbers(p.X, p.Y), kind.options.Tolerance+shadow, place) == nil
				})
				require.GreaterOrEqual(t, owner, 0, "seed %d, at %v", i, p)
				covered[owner]++
			}
		}
		require.Greater(t, slices.Min(covered), 300, "seed %d", i)
	}
}

func TestDecoysFitOrAreRefused(t *testing.T) {
	_, err := New(&Options{Decoys: 16})
	assert.EqualError(t, err, "click: Options.Decoys: a picture of 320x296 has room for 7 beside the 4 to find")
	for _, options := range []Options{{Decoys: 7}, {Width: 280, Height: 240, Count: 5}} {
		kind := testkit.Must(New(&options))(t)
		for i := range 300 {
			want := kind.options.Count + kind.options.Decoys
			require.Len(t, kind.field.Fill(testkit.Seed(i).Rand("picture"), kind.pickAnswer(testkit.Seed(i)), want), want)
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
