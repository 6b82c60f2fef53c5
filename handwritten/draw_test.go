package handwritten

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/corpus"
	"github.com/captcha/captcha/internal/testkit"
	"github.com/captcha/captcha/raster"
)

const firstInkEntry = 2 // after the paper and its rules

func TestInkStaysInsideAndLegible(t *testing.T) {
	check := func(g *Generator, seed challenge.Seed) {
		picture := testkit.Picture(g, seed)
		testkit.RequireBareEdge(t, picture, firstInkEntry)
		testkit.RequireContrast(t, picture.Palette, firstInkEntry)
	}
	for _, o := range []Options{
		{},
		{Dark: true, Width: 126, Height: 64, Warp: 25, Tilt: 25, Lines: 5},
		{Width: 360, Height: 64, Warp: 25, Tilt: 25, Fonts: fonts(), Words: text("m\nщущущу\nmmmmmmmmmmwwwwwwwwww"), MinLength: 1, MaxLength: 20},
	} {
		g := mustNew(t, o)
		for i := range 300 {
			check(g, testkit.Seed(i))
		}
	}
	large := mustNew(t, Options{Width: 2048, Height: 2048, Lines: 5})
	for i := range 4 {
		check(large, testkit.Seed(i))
	}
	testkit.RandomOptions(t, 300, New, check)
}

func TestScaleShowsTheSameDistortion(t *testing.T) {
	small, large := mustNew(t, Options{}), mustNew(t, Options{Scale: 2})
	for i := range 10 {
		testkit.AssertSameAtTwice(t, testkit.Picture(small, testkit.Seed(i)), testkit.Picture(large, testkit.Seed(i)), firstInkEntry)
	}
}

func TestColorsGoRoundTheQueue(t *testing.T) {
	g, starts := mustNew(t, Options{Lines: -1, Dots: -1, MaxLength: 4, MaxDigits: 4}), map[int]bool{}
	for i := range 100 {
		var used [queueLength]bool
		for _, entry := range testkit.Picture(g, testkit.Seed(i)).Pix {
			if entry >= firstInkEntry {
				used[(entry-firstInkEntry)/3] = true
			}
		}
		// Eight characters take eight colours in a row, so the two left over are neighbours.
		var spare []int
		for ink := range used {
			if !used[ink] {
				spare = append(spare, ink)
			}
		}
		require.Len(t, spare, 2)
		require.Contains(t, []int{1, queueLength - 1}, spare[1]-spare[0])
		starts[spare[0]+spare[1]*queueLength] = true
	}
	assert.Len(t, starts, queueLength)

	rng, steps := rand.New(rand.NewPCG(1, 1)), map[int]bool{}
	for range 20 {
		q := newColorQueue(rng, queueLength)
		steps[(queueLength-q.next()+q.next())%queueLength] = true
	}
	assert.Equal(t, map[int]bool{1: true, queueLength - 1: true}, steps, "clockwise and anticlockwise")
}

func TestWritingsNeverShareABaseline(t *testing.T) {
	rng, area, beside := rand.New(rand.NewPCG(1, 1)), raster.Rect{Max: raster.Pt(260, 88)}, 0
	size := func() raster.Point { return raster.Pt(200+rng.IntN(350), 80+rng.IntN(90)) }
	for range 2000 {
		l := arrange(rng, area, raster.One/3, size(), size())
		a, b := l.boxes[0], l.boxes[1]
		if a.Max.Y > b.Min.Y || a.Max.X < b.Min.X {
			require.Less(t, a.Max.X, b.Min.X, "they do not overlap")
		}
		if a.Max.Y > b.Min.Y {
			beside++
		}
		require.Greater(t, (a.Center().Y - b.Center().Y).Abs(), xHeight.Mul(l.scale)*3/4)
	}
	assert.InDelta(t, 1000, beside, 700, "both arrangements are common")
}

func TestHebrewRunsFromTheRight(t *testing.T) {
	dot, bar := []corpus.Stroke{{{}}}, []corpus.Stroke{{{}, {Y: -9}}}
	g := mustNew(t, Options{Words: text("אב"), Corpus: corpusOf(corpus.Sample{Char: 'א', Strokes: dot}, corpus.Sample{Char: 'ב', Strokes: bar})})
	var w writing
	w.write(rand.New(rand.NewPCG(1, 1)), "אב", g.artist.samples, g.options)
	assert.Equal(t, []int{2, 1}, []int{len(w.strokes[0]), len(w.strokes[1])})
}

func TestCost(t *testing.T) {
	testkit.AssertCost(t, mustNew(t, Options{}), 6000, 4)
	testkit.AssertCost(t, mustNew(t, Options{Width: 240, Height: 80, Fonts: fonts()}), 6000, 4)
}

func BenchmarkRender(b *testing.B) {
	b.Run("default", func(b *testing.B) { testkit.Benchmark(b, mustNew(b, Options{})) })
	b.Run("240x80", func(b *testing.B) { testkit.Benchmark(b, mustNew(b, Options{Width: 240, Height: 80})) })
}

func BenchmarkCorpusSize(b *testing.B) {
	builtin, err := corpus.Builtin()
	require.NoError(b, err)
	for _, times := range []int{1, 10, 100} {
		o := Options{Corpus: fstest.MapFS{"x.corpus": {Data: corpus.Encode(slices.Repeat(builtin, times))}}}
		b.Run(fmt.Sprintf("New/%dx", times), func(b *testing.B) {
			for b.Loop() {
				mustNew(b, o)
			}
		})
		b.Run(fmt.Sprintf("Render/%dx", times), func(b *testing.B) { testkit.Benchmark(b, mustNew(b, o)) })
	}
}
