package raster

import (
	"bytes"
	"image"
	"image/color"
	"image/png"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// whitePainting is 100 units a side, with a ramp of greys.
func whitePainting(t *testing.T, scale int) *Painting {
	pool, err := NewPool(100, 100, scale)
	require.NoError(t, err)
	p := pool.Paint(Ground{})
	p.Wash(p.canvas.Bounds(), 0, 0)
	return p
}

// darkArea is in square units, with a grey pixel counting in part.
func darkArea(p *Painting) (area float64) {
	for _, entry := range p.canvas.pix {
		area += float64(entry-firstGround) / float64(p.lastTone)
	}
	return area / float64(p.canvas.scale*p.canvas.scale)
}

func roundShape() *Shape {
	return NewShape(image.Rect(-14, -14, 14, 14), func(p Point) Fixed { return p.Length() - 10*One })
}

func TestGlazesCoverTheirAreaAtEveryScale(t *testing.T) {
	pose := Rotate(30 * One).Then(Scale(-2*One, 2*One)).Then(Translate(Pt(50, 50)))
	for glaze, want := range map[Glaze]float64{
		{Tone: One}:                math.Pi * 20 * 20,
		{Tone: One, Sheer: half}:   math.Pi * 20 * 20 / 2,
		{Tone: One, Grow: 3 * One}: math.Pi * 23 * 23,
		{Tone: One, Line: 4 * One}: math.Pi * (20*20 - 16*16),
	} {
		for scale := 1; scale <= 4; scale++ {
			shape, disc := whitePainting(t, scale), whitePainting(t, scale)
			shape.Glaze(roundShape(), pose, glaze)
			disc.Disc(Pt(50, 50), 20*One, glaze)
			assert.InEpsilon(t, want, darkArea(shape), 0.02, "%+v at %d", glaze, scale)
			assert.InEpsilon(t, want, darkArea(disc), 0.12, "%+v at %d", glaze, scale) // its distances are exact only at the rim
		}
	}
	ridge := whitePainting(t, 2)
	ridge.Ridge(ridge.canvas.Bounds(), One, One, func(x Fixed) Fixed { return 20*One + x/2 })
	assert.InEpsilon(t, 100*55, darkArea(ridge), 0.001)
}

func TestPaintingOffTheEdgeIsClipped(t *testing.T) {
	rng, shape, everywhere := rand.New(rand.NewPCG(1, 2)), roundShape(), RectOf(image.Rect(-60, -60, 160, 160))
	sticker := NewSticker(NewSprite(image.NewGray(image.Rect(0, 0, 31, 20)), color.NRGBA{}, 0))
	for i := range 400 {
		p, size, at := whitePainting(t, 1+i%4), Between(rng, 0, 4*One), everywhere.RandomPoint(rng)
		pose := Rotate(Int(15 * rng.IntN(24))).Then(Scale(size, size)).Then(Translate(at))
		glaze := Glaze{Tone: Between(rng, -One, 2*One), Grow: Between(rng, -4*One, 4*One), Line: Between(rng, -4*One, 4*One), Shadow: Between(rng, -4*One, 4*One)}
		require.NotPanics(t, func() {
			p.Glaze(shape, pose, glaze)
			p.Disc(at, 10*size, glaze)
			p.Stick(sticker, Scale(10*One, 10*One).Then(pose), One, Tint{})
			p.Ridge(Rect{at, everywhere.Max}, 0, One, func(x Fixed) Fixed { return x })
			p.CutOut(Rect{everywhere.Min, at}, shape, image.Pt(rng.IntN(140)-20, 3), image.Pt(at.X.Floor(), at.Y.Floor()))
		}, "round %d", i)
	}
}

func TestACutOutPieceIsAloneOnTransparency(t *testing.T) {
	p := whitePainting(t, 2)
	p.Disc(Pt(30, 20), 5*One, Glaze{Tone: One})
	p.CutOut(RectOf(image.Rect(0, 60, 100, 100)), roundShape(), image.Pt(30, 20), image.Pt(50, 80))
	var file bytes.Buffer
	require.NoError(t, p.EncodePNG(&file))
	decoded, err := png.Decode(&file)
	require.NoError(t, err)
	for _, picture := range []image.Image{decoded, p.Image()} {
		at := func(x, y int) color.RGBA { return color.RGBAModel.Convert(picture.At(2*x, 2*y)).(color.RGBA) }
		assert.Equal(t, at(30, 20), at(50, 80))
		assert.Equal(t, at(38, 20), at(58, 80))
		assert.NotEqual(t, at(50, 80), at(58, 80))
		assert.Equal(t, color.RGBA{}, at(62, 80))
		assert.EqualValues(t, 255, at(62, 59).A)
	}
}

func TestAPhotoKeepsItsColoursAndNoTwoEntriesAreAlike(t *testing.T) {
	picture := image.NewNRGBA(image.Rect(0, 0, 2, 1)) // the right pixel is clear
	picture.Set(0, 0, color.RGBA{200, 40, 40, 255})
	p := whitePainting(t, 1).canvas.pool.Paint(Ground{Photo: NewPhoto(picture)})
	p.Paste(p.canvas.Bounds(), Scale(One/50, One/50))
	drawn := p.Image()
	assert.Equal(t, color.RGBA{200, 40, 40, 255}, drawn.At(10, 90))
	assert.Less(t, Contrast(drawn.At(90, 90).(color.RGBA), color.RGBA{255, 255, 255, 255}), 101*One/100)
	for entry := firstGround; entry < len(drawn.Palette); entry++ {
		assert.Equal(t, entry, drawn.Palette.Index(drawn.Palette[entry]))
	}
}
