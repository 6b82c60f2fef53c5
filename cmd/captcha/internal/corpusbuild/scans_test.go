package corpusbuild

import (
	"bytes"
	"image"
	"image/color"
	"image/draw"
	"image/jpeg"
	"image/png"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
	xdraw "golang.org/x/image/draw"
	"golang.org/x/image/math/f64"

	"github.com/captcha/captcha/internal/corpus"
	"github.com/captcha/captcha/raster"
)

// hands holds the built-in samples by character. The tests write with them.
func hands(t testing.TB) map[rune][]corpus.Sample {
	samples, err := corpus.Builtin()
	require.NoError(t, err)
	byChar := map[rune][]corpus.Sample{}
	for _, sample := range samples {
		byChar[sample.Char] = append(byChar[sample.Char], sample)
	}
	return byChar
}

// written returns a sample in black on white, with a narrow margin at its sides.
func written(t testing.TB, sample corpus.Sample) *image.Gray {
	palette, err := raster.NewPalette(color.RGBA{255, 255, 255, 255}, nil, []color.RGBA{{A: 255}})
	require.NoError(t, err)
	canvas, err := raster.NewCanvas(sample.Bounds().Dx()*3/8+6, 66, 1, palette)
	require.NoError(t, err)
	for _, stroke := range sample.Strokes {
		var points []raster.Point
		for _, p := range stroke {
			points = append(points, raster.Point{X: raster.Ratio(3*int(p.X)+24, 8), Y: raster.Ratio(3*int(p.Y)+368, 8)})
		}
		canvas.Polyline(points, 3*raster.One, palette.Ink(0))
		if len(points) == 1 {
			canvas.Dot(points[0], 5*raster.One/2, palette.Ink(0))
		}
	}
	gray := image.NewGray(canvas.Image().Rect)
	draw.Draw(gray, gray.Rect, canvas.Image(), image.Point{}, draw.Src)
	return gray
}

func pngOf(t testing.TB, picture image.Image) []byte {
	var file bytes.Buffer
	require.NoError(t, png.Encode(&file, picture))
	return file.Bytes()
}

// paper is the state of a page and of its scan.
type paper struct {
	degrees float64
	shade   float64 // the share of light lost in the darkest corner
	specks  int     // a line
	rule    uint8   // the grey of ruled lines and the margin; 0 for none
	ruleAt  int     // from the top of a line
	gap     int     // between letters
}

// scan pastes lines of letters, nil for a space, on paper and returns a JPEG of it.
func (p paper) scan(t testing.TB, rng *rand.Rand, lines [][]*image.Gray) []byte {
	const margin = 70
	width, pitch := 0, lines[0][0].Rect.Dy()
	page := image.NewGray(image.Rect(0, 0, 4000, len(lines)*pitch+2*margin))
	draw.Draw(page, page.Rect, image.White, image.Point{}, draw.Src)
	darken := func(x, y int, grey uint8) { page.SetGray(x, y, color.Gray{min(grey, page.GrayAt(x, y).Y)}) }
	for row, letters := range lines {
		x := margin
		for _, letter := range letters {
			if letter == nil {
				x += pitch / 2
				continue
			}
			top := margin + row*pitch + rng.IntN(5) - 2
			for i, grey := range letter.Pix {
				darken(x+i%letter.Stride, top+i/letter.Stride, max(grey, 45))
			}
			x += letter.Rect.Dx() + p.gap + rng.IntN(4)
		}
		width = max(width, x+margin)
	}
	height := page.Rect.Dy()
	for i := 0; p.rule > 0 && i < 2*max(width, height); i++ {
		darken(margin/2+i%2, i/2, p.rule)
		for row := range lines {
			darken(i/2, margin+row*pitch+p.ruleAt+i%2, p.rule)
		}
	}
	for range p.specks * len(lines) {
		x, y, side := rng.IntN(width), rng.IntN(height), 1+rng.IntN(2)
		for i := range side * side {
			darken(x+i%side, y+i/side, 60)
		}
	}

	sin, cos := math.Sincos(p.degrees * math.Pi / 180)
	dx, dy := math.Abs(sin)*float64(height), math.Abs(sin)*float64(width)
	scanned := image.NewGray(image.Rect(0, 0, width+int(dx), height+int(dy)))
	draw.Draw(scanned, scanned.Rect, image.White, image.Point{}, draw.Src)
	turn := f64.Aff3{cos, -sin, max(0, sin) * float64(height), sin, cos, max(0, -sin) * float64(width)}
	xdraw.ApproxBiLinear.Transform(scanned, turn, page, image.Rect(0, 0, width, height), draw.Src, nil)
	for i, grey := range scanned.Pix {
		across, down := float64(i%scanned.Stride)/float64(scanned.Stride), float64(i)/float64(len(scanned.Pix))
		scanned.Pix[i] = uint8(max(0, float64(grey)*(0.96-p.shade*(across*across+down)/2)+float64(rng.IntN(17)-8)))
	}
	var file bytes.Buffer
	require.NoError(t, jpeg.Encode(&file, scanned, &jpeg.Options{Quality: 60}))
	return file.Bytes()
}
