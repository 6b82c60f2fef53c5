package rotate

import (
	"image/color"
	"io"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/captchatest"
	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/picturebank"
	"github.com/captcha/captcha/internal/puzzle"
	"github.com/captcha/captcha/internal/scene"
	"github.com/captcha/captcha/internal/testkit"
	"github.com/captcha/captcha/raster"
)

func TestAFingerPassesAndDoingNothingDoesNot(t *testing.T) {
	strict, lax := testkit.Must(New(&Options{Tolerance: 4}))(t), testkit.Must(New(&Options{Tolerance: 19, Discs: 1}))(t)
	for i := range 2000 {
		turns := strict.pickAnswer(testkit.Seed(i))
		require.NoError(t, strict.Verify(testkit.Seed(i), puzzle.Numbers(turns[0]+4, turns[1]-4-360)))
		require.ErrorIs(t, lax.Verify(testkit.Seed(i), "0"), challenge.ErrWrong)
	}
}

func TestEveryUprightObjectIsInTheBank(t *testing.T) {
	for _, id := range uprightObjects() {
		assert.True(t, slices.ContainsFunc(picturebank.Builtin().Objects, func(o picturebank.Object) bool { return o.ID == id }), id)
	}
}

// A tractor's wheels are its darkest part.
func TestTheSolutionTurnsClockwiseToUpright(t *testing.T) {
	kind := testkit.Must(New(&Options{Discs: 1, Clutter: challenge.Off}))(t)
	kind.objects = scene.NewObjects("tractor")
	for i := range 30 {
		picture, center := testkit.Picture(kind, testkit.Seed(i)), scene.RectOf(kind.discs[0]).Center()
		back := raster.Rotate(raster.Int(-kind.pickAnswer(testkit.Seed(i))[0])).Then(raster.Translate(center))
		above, below := 0, 0
		for n := range 80 * 80 {
			p := back.Apply(raster.Pt(n%80-40, n/80-40))
			if c := picture.At(p.X.Floor(), p.Y.Floor()).(color.RGBA); max(c.R, c.G, c.B) < 90 && n/80 < 40 {
				above++
			} else if max(c.R, c.G, c.B) < 90 {
				below++
			}
		}
		require.Greater(t, below, above, "seed %d", i)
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
