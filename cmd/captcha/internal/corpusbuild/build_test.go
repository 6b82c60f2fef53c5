package corpusbuild

import (
	"bytes"
	"context"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"math/rand/v2"
	"slices"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/cmd/captcha/internal/ink"
	"github.com/captcha/captcha/internal/corpus"
)

func Example() {
	stroke := ink.NewPlane(40, 60)
	for y := 10; y < 50; y++ {
		copy(stroke.Pix[y*40+18:], []byte{255, 255, 255})
	}
	builder := New(Options{})
	builder.AddSample("l.png", 'l', stroke)
	builder.AddSample("empty.png", 'l', ink.NewPlane(40, 60))
	result, _ := builder.Finish(context.Background())
	fmt.Println(len(result.Samples), "kept;", result.Rejected[0].Source, "is", result.Rejected[0].Reason)
	// Output: 1 kept; empty.png is blank or too small
}

func build(t testing.TB, options Options, files fstest.MapFS) *Result {
	builder := New(options)
	require.NoError(t, builder.AddFolder(t.Context(), Folder{FS: files, Path: "."}))
	result, err := builder.Finish(t.Context())
	require.NoError(t, err)
	return result
}

func withReferences(t testing.TB) Options {
	references, err := corpus.Builtin()
	require.NoError(t, err)
	return Options{References: references}
}

func reasons(result *Result) map[string]Reason {
	bySource := map[string]Reason{}
	for _, r := range result.Rejected {
		bySource[r.Source] = r.Reason
	}
	return bySource
}

func TestFoldersAreCleanedAndJudged(t *testing.T) {
	hands, files := hands(t), fstest.MapFS{}
	put := func(name string, picture image.Image) { files[name] = &fstest.MapFile{Data: pngOf(t, picture)} }
	for _, char := range "abikx" {
		for n, sample := range hands[char][:8] {
			put(fmt.Sprintf("%c/%d.png", char, n), written(t, sample))
		}
	}
	blot := written(t, hands['b'][0])
	draw.Draw(blot, image.Rect(3, 24, 24, 48), image.Black, image.Point{}, draw.Src)
	put("b/blot.png", blot)
	put("a/wrong.png", written(t, hands['x'][9]))
	put("a/twice.png", written(t, hands['a'][0]))
	put("i/dotless.png", written(t, hands['l'][0]))
	put("k/blank.png", image.NewGray(image.Rect(0, 0, 30, 30)))
	put("misc/stray.png", written(t, hands['a'][9]))
	files["k/scan.heic"] = &fstest.MapFile{}

	result := build(t, Options{}, files)
	assert.Equal(t, map[string]Reason{
		"b/blot.png": Blot, "a/wrong.png": Ambiguous, "a/twice.png": Duplicate, "i/dotless.png": Broken,
		"k/blank.png": Blank, "misc/stray.png": Unlabelled, "k/scan.heic": Unread,
	}, reasons(result))
	require.Len(t, result.Samples, 40)
	for _, sample := range result.Samples {
		assert.Zero(t, sample.Bounds().Max.Y, "%c stands on the baseline", sample.Char)
		assert.Equal(t, sample.Char == 'a' || sample.Char == 'x', sample.Bounds().Dy() == corpus.XHeight)
	}
	assert.Equal(t, result, build(t, Options{}, files), "a build repeats")

	var sheet bytes.Buffer
	require.NoError(t, result.DrawSheet(&sheet))
	config, err := png.DecodeConfig(&sheet)
	require.NoError(t, err)
	assert.Equal(t, 6*cellHeight, config.Height)
}

func TestInkOfAnyColourGivesTheSameShape(t *testing.T) {
	sample := hands(t)['k'][0]
	gray := written(t, sample)
	for name, paint := range map[string]func(ink uint8) color.NRGBA{
		"chalk":          func(ink uint8) color.NRGBA { return color.NRGBA{ink, ink, ink, 255} },
		"pencil":         func(ink uint8) color.NRGBA { return color.NRGBA{230 - ink/4, 225 - ink/4, 200 - ink/4, 255} },
		"blue on clear":  func(ink uint8) color.NRGBA { return color.NRGBA{0, 0, 200, ink} },
		"white on clear": func(ink uint8) color.NRGBA { return color.NRGBA{255, 255, 255, ink} },
	} {
		picture := image.NewNRGBA(gray.Rect)
		for i, v := range gray.Pix {
			picture.SetNRGBA(i%gray.Stride, i/gray.Stride, paint(255-v))
		}
		result := build(t, Options{}, fstest.MapFS{"U+006B/1.png": {Data: pngOf(t, picture)}})
		require.Len(t, result.Samples, 1, name)
		assert.Equal(t, 'k', result.Samples[0].Char)
		assert.Less(t, ink.Sqrt(shapeOf(sample.Strokes).squaredDistance(shapeOf(result.Samples[0].Strokes))), 70, name)
	}
}

func TestMisnamedFolderIsCaughtByTheReferences(t *testing.T) {
	files := fstest.MapFS{}
	for n, sample := range hands(t)['x'][:8] {
		files[fmt.Sprintf("o/%d.png", n)] = &fstest.MapFile{Data: pngOf(t, written(t, sample))}
	}
	assert.Empty(t, build(t, withReferences(t), files).Samples)
}

func TestCorporaMergeWithoutLoss(t *testing.T) {
	hands := hands(t)
	result := build(t, Options{MaxPerChar: 1}, fstest.MapFS{
		"1.corpus": {Data: corpus.Encode(slices.Concat(hands['a'], hands['b']))},
		"2.corpus": {Data: corpus.Encode(slices.Concat(hands['b'], hands['c']))},
	})
	assert.Len(t, result.Samples, len(hands['a'])+len(hands['b'])+len(hands['c']))
	assert.Len(t, result.Rejected, len(hands['b']))
}

func TestDamagedFileStopsTheBuildUnlessToldOtherwise(t *testing.T) {
	files := fstest.MapFS{"a/1.png": {Data: []byte("\x89PNG\r\n\x1a\nrest")}}
	assert.ErrorContains(t, New(Options{}).AddFolder(t.Context(), Folder{FS: files}), `"a/1.png"`)
	assert.Equal(t, map[string]Reason{"a/1.png": Damaged}, reasons(build(t, Options{KeepGoing: true}, files)))

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	assert.ErrorIs(t, New(Options{KeepGoing: true}).AddFolder(ctx, Folder{FS: files}), context.Canceled)
}

func TestCompetitionFindsThreeStyles(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	truth := [corpus.Styles]style{{-3 * unit, 0, unit, 0}, {0, 3 * unit, 0, 0}, {3 * unit, 0, 0, -unit}}
	var patterns []style
	for i := range 300 {
		pattern := truth[min(i/80, 2)]
		for trait := range pattern {
			pattern[trait] += rng.IntN(unit) - unit/2
		}
		patterns = append(patterns, pattern)
	}
	for i, centre := range compete(patterns) {
		assert.Less(t, centre.squaredDistance(truth[i]), unit*unit/4)
	}
}

func TestLoneStyleIsDropped(t *testing.T) {
	builder := New(Options{})
	for i := range 13 {
		lean := int16(i%2*10 + i/12*40)
		builder.candidates = append(builder.candidates, &candidate{source: fmt.Sprint(i),
			Sample: corpus.Sample{Char: 'l', Strokes: []corpus.Stroke{{{X: lean, Y: -100}, {}}}}})
	}
	builder.cluster()
	assert.Equal(t, map[string]Reason{"12": TinyCluster}, reasons(&builder.result))
}
