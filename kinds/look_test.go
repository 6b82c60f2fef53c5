package kinds

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"io"
	"io/fs"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/image/font/gofont/gobold"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/classic"
	"github.com/captcha/captcha/click"
	"github.com/captcha/captcha/handwritten"
	"github.com/captcha/captcha/internal/testkit"
	"github.com/captcha/captcha/raster"
	"github.com/captcha/captcha/rotate"
	"github.com/captcha/captcha/slide"
	"github.com/captcha/captcha/twostep"
	"github.com/captcha/captcha/vro"
)

// pictureKinds returns the names of the registry's kinds that draw a picture.
func pictureKinds(t testing.TB) (names []string) {
	for _, name := range Builtin().Names() {
		if _, ok := testkit.Must(Builtin().New(name, ""))(t).Generate(testkit.Seed(0)).(challenge.Picture); ok {
			names = append(names, name)
		}
	}
	require.NotEmpty(t, names)
	return names
}

// lookSubjects returns every picture kind as it comes, and then with a user's
// files, which are gone once New has returned.
func lookSubjects(t *testing.T) map[string]challenge.Kind {
	subjects := map[string]challenge.Kind{}
	for _, name := range pictureKinds(t) {
		subjects[name] = testkit.Must(Builtin().New(name, ""))(t)
	}
	noise := image.NewNRGBA(image.Rect(0, 0, 600, 300)) // finer than a pixel, and partly clear
	_, _ = rand.NewChaCha8([32]byte{}).Read(noise.Pix)
	var photo bytes.Buffer
	require.NoError(t, png.Encode(&photo, noise))
	files := fstest.MapFS{"bold.ttf": {Data: gobold.TTF}, "photo.png": {Data: photo.Bytes()}}
	defer clear(files)
	bank := &struct{ fs.FS }{os.DirFS("../twostep/testdata/shapes")}
	defer func() { bank.FS = nil }()
	subjects["classic with files"] = testkit.Must(classic.New(&classic.Options{Fonts: files, Backgrounds: files}))(t)
	subjects["vro with files"] = testkit.Must(vro.New(&vro.Options{Fonts: files, MixColors: true}))(t)
	subjects["handwritten with files"] = testkit.Must(handwritten.New(&handwritten.Options{Fonts: files}))(t)
	subjects["twostep with files"] = testkit.Must(twostep.New(&twostep.Options{Fonts: files, Pictures: bank, Columns: 2, Rows: 2}))(t)
	subjects["click with files"] = testkit.Must(click.New(&click.Options{Backgrounds: files}))(t)
	subjects["slide with files"] = testkit.Must(slide.New(&slide.Options{Backgrounds: files}))(t)
	subjects["rotate with files"] = testkit.Must(rotate.New(&rotate.Options{Backgrounds: files}))(t)
	return subjects
}

func adapted(kind challenge.Kind, seed int, look challenge.Look) challenge.Puzzle {
	return kind.Generate(testkit.Seed(seed)).(challenge.Adaptable).Adapt(look)
}

func pixels(kind challenge.Kind, seed int, look challenge.Look) *image.Paletted {
	return adapted(kind, seed, look).(challenge.Picture).Image().(*image.Paletted)
}

func TestALookAddsToTheKindsOwn(t *testing.T) {
	for _, name := range pictureKinds(t) {
		for _, c := range []struct {
			own    string
			wanted challenge.Look
			equals string
		}{
			{`{}`, challenge.Look{}, `{}`},
			{`{}`, challenge.Look{Dark: true, Scale: math.MinInt}, `{"dark": true}`},
			{`{"dark": true}`, challenge.Look{Scale: 2}, `{"dark": true, "scale": 2}`},
			{`{"scale": 3}`, challenge.Look{Scale: 2}, `{"scale": 3}`},
			{`{"width": 1024}`, challenge.Look{Scale: 3}, `{"width": 1024, "scale": 2}`},
			{`{"width": 1025}`, challenge.Look{Scale: 2}, `{"width": 1025}`},
		} {
			for _, name := range []string{name, name + "+pow"} {
				own, equal := testkit.Must(Builtin().New(name, c.own))(t), testkit.Must(Builtin().New(name, c.equals))(t)
				assert.True(t, assert.ObjectsAreEqual(testkit.Picture(equal, testkit.Seed(0)), pixels(own, 0, c.wanted)), "%s %+v", name, c)
			}
		}
		kind := testkit.Must(Builtin().New(name, ""))(t)
		largest := adapted(kind, 0, challenge.Look{Dark: true, Scale: math.MaxInt})
		assert.Equal(t, 4*largest.Prompt().Width, largest.(challenge.Picture).Image().Bounds().Dx(), name)
		again := largest.(challenge.Adaptable).Adapt(challenge.Look{}).(challenge.Picture)
		assert.True(t, assert.ObjectsAreEqual(testkit.Picture(kind, testkit.Seed(0)), again.Image()), "%s: looks do not add up", name)
	}
}

// regrouped returns the share of pixels whose colour in a does not tell their
// colour in b. It is 0 if b is a in other colours.
func regrouped(a, b *image.Paletted, prompt challenge.Prompt) float64 {
	var cells image.Rectangle
	if grid := prompt.Grid; grid != nil {
		first, last := grid.Cells[0].Box, grid.Cells[len(grid.Cells)-1].Box
		cells = image.Rect(first.X, first.Y, last.X+last.Width, last.Y+last.Height)
	}
	var groupOf [256]int // entries of one colour are one group
	for entry, c := range a.Palette {
		groupOf[entry] = slices.Index(a.Palette, c)
	}
	scale, strays := a.Rect.Dx()/prompt.Width, 0
	var inFrame, inCells [256][256]int // cells keep their colours when the frame changes
	for i, entry := range a.Pix {
		if !image.Pt(i%a.Stride, i/a.Stride).Div(scale).In(cells) {
			inFrame[groupOf[entry]][b.Pix[i]]++
		} else if entry != 0 && b.Pix[i] != 0 { // the paper doubles as an object's white, or black
			inCells[groupOf[entry]][b.Pix[i]]++
		}
	}
	for _, partners := range slices.Concat(inFrame[:], inCells[:]) {
		for _, count := range partners {
			strays += count
		}
		strays -= slices.Max(partners[:])
	}
	return float64(strays) / float64(len(a.Pix))
}

func TestDarkIsTheSamePictureInOtherColours(t *testing.T) {
	for name, kind := range lookSubjects(t) {
		prompt, allowed := kind.Generate(testkit.Seed(0)).Prompt(), 0.0
		if prompt.Grid != nil {
			allowed = 0.005 // round corners blend with the paper
		}
		for seed := range 8 {
			look := challenge.Look{Dark: true, Scale: 1 + seed%4}
			light, dark := pixels(kind, seed, challenge.Look{Scale: look.Scale}), pixels(kind, seed, look)
			assert.Greater(t, raster.Contrast(light.Palette[0].(color.RGBA), dark.Palette[0].(color.RGBA)), 7*raster.One, "%s is no darker", name)
			assert.LessOrEqual(t, regrouped(light, dark, prompt), allowed, "%s, seed %d", name, seed)
			assert.LessOrEqual(t, regrouped(dark, light, prompt), allowed, "%s, seed %d", name, seed)
			assert.Greater(t, regrouped(light, pixels(kind, seed+1, look), prompt), 0.05, "%s, the control", name)
		}
	}
}

// worstPatch reduces large to the size of small, and returns the most that the
// two differ in one channel, 0 to 255, on average over any 3 by 3 pixels.
func worstPatch(small, large *image.Paletted) (worst int) {
	const side = 3
	width, height, scale := small.Rect.Dx(), small.Rect.Dy(), large.Rect.Dx()/small.Rect.Dx()
	excess := make([][3]int, width*height)
	for i, entry := range large.Pix {
		at := i/large.Stride/scale*width + i%large.Stride/scale
		a, b := small.Palette[small.Pix[at]].(color.RGBA), large.Palette[entry].(color.RGBA)
		excess[at][0] += int(a.R) - int(b.R)
		excess[at][1] += int(a.G) - int(b.G)
		excess[at][2] += int(a.B) - int(b.B)
	}
	for corner := range width*(height-side+1) - side + 1 {
		for channel := range 3 {
			sum := 0
			for i := range side * side {
				sum += excess[corner+i/side*width+i%side][channel]
			}
			worst = max(worst, sum, -sum)
		}
	}
	return worst / (side * side * scale * scale)
}

func TestEveryScaleReducesToTheSamePicture(t *testing.T) {
	const smoothing = 120 // crossing hairlines come near it, and a stroke out of place goes far beyond
	for name, kind := range lookSubjects(t) {
		for seed := range 6 {
			small := pixels(kind, seed, challenge.Look{Dark: seed%2 == 1})
			for scale := 2; scale <= 4; scale++ {
				look := challenge.Look{Dark: seed%2 == 1, Scale: scale}
				large := pixels(kind, seed, look)
				require.Equal(t, small.Rect.Size().Mul(scale), large.Rect.Size(), name)
				assert.Less(t, worstPatch(small, large), smoothing, "%s, seed %d, scale %d", name, seed, scale)
				assert.Greater(t, worstPatch(small, pixels(kind, seed+1, look)), smoothing, "%s, the control", name)
			}
		}
	}
}

func BenchmarkLooks(b *testing.B) {
	for _, name := range pictureKinds(b) {
		kind := testkit.Must(Builtin().New(name, ""))(b)
		for scale := 1; scale <= 4; scale++ {
			b.Run(fmt.Sprint(name, "/", scale), func(b *testing.B) {
				const seeds = 200
				var files bytes.Buffer
				for seed := range seeds { // this also makes the glyphs' masks
					require.NoError(b, adapted(kind, seed, challenge.Look{Scale: scale}).Render(&files))
				}
				for i := 0; b.Loop(); i++ {
					_ = adapted(kind, i%seeds, challenge.Look{Scale: scale}).Render(io.Discard)
				}
				b.ReportMetric(float64(files.Len()/seeds), "bytes")
			})
		}
	}
}
