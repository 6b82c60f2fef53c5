package raster

import (
	"image"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/image/font/gofont/gobold"
)

// strayUnits counts the units that are solid at scale 1 and mostly bare at a larger scale, or the reverse.
func strayUnits(t *testing.T, scale int, draw func(*Canvas)) (strays int) {
	const side = 64
	small, large := blankCanvas(t, side, side, 1), blankCanvas(t, side, side, scale)
	draw(small)
	draw(large)
	var weights [side * side]int
	for i, entry := range large.pix {
		weights[i/large.width/scale*side+i%large.width/scale] += int(large.palette.weight[entry])
	}
	for i, entry := range small.pix {
		if excess := int(small.palette.weight[entry])*scale*scale - weights[i]; 2*max(excess, -excess) > solid*scale*scale {
			strays++
		}
	}
	return strays
}

func TestAWarpBendsEveryScaleAlike(t *testing.T) {
	square := image.NewAlpha(image.Rect(0, 0, 80, 80))
	for i := range square.Pix {
		square.Pix[i] = 255
	}
	for seed := range uint64(10) {
		for scale := 2; scale <= 4; scale++ {
			assert.Zero(t, strayUnits(t, scale, func(c *Canvas) {
				warp := Elastic{Seed: seed, Spacing: 14 * One, Amplitude: 3 * One}
				c.DrawMask(Soften(square), Scale(half, half).Then(Translate(Pt(12, 12))), warp, c.palette.Ink(0))
			}), "seed %d, scale %d", seed, scale)
		}
	}
}

func TestAPlateCoversTheSameUnitsAtEveryScale(t *testing.T) {
	for scale := 2; scale <= 4; scale++ {
		assert.Zero(t, strayUnits(t, scale, func(c *Canvas) {
			plate := Rect{Pt(8, 8), Pt(56, 56)}.Grow(Point{One / 8, One / 8})
			c.Invert(plate, 6*One, Point{}, 0, c.palette.Ink(0), c.palette.Background())
		}))
	}
}

func TestAHollowGlyphIsAsBoldAtTwiceTheSize(t *testing.T) {
	faces, err := ParseFont(gobold.TTF)
	require.NoError(t, err)
	area := func(size, scale int) float64 {
		set, err := NewGlyphSet(faces, "H", size*scale)
		require.NoError(t, err)
		c := blankCanvas(t, 80, 80, scale)
		glyph := set.Pick(rand.New(rand.NewPCG(1, 1)), 'H').Hollow()
		c.DrawGlyph(glyph, Scale(Int(size), Int(size)).Then(Rotate(10*One)).Then(Translate(Pt(40, 64))), nil, c.palette.Ink(0))
		covered, _ := inked(c)
		return covered
	}
	for size := 30; size <= 60; size += 2 {
		assert.InEpsilon(t, area(size, 1), area(size, 2), 0.05, "size %d", size)
	}
}
