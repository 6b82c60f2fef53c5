package twostep

import (
	"image"
	"image/color"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/raster"
)

func part(m *image.Paletted, box challenge.Box, scale int) *image.Paletted {
	return m.SubImage(image.Rect(box.X*scale, box.Y*scale, (box.X+box.Width)*scale, (box.Y+box.Height)*scale)).(*image.Paletted)
}

func rows(m *image.Paletted) (all [][]uint8) {
	for y := range m.Rect.Dy() {
		all = append(all, m.Pix[y*m.Stride:][:m.Rect.Dx()])
	}
	return all
}

// requireInkInsideBoxes erases the cells, and the labels but for their outermost pixels.
func requireInkInsideBoxes(t *testing.T, p *dealt) {
	t.Helper()
	m, o := p.Image().(*image.Paletted), p.generator.options
	for _, cell := range p.Prompt().Grid.Cells {
		boxes := []challenge.Box{cell.Box}
		for _, label := range cell.Labels {
			boxes = append(boxes, challenge.Box{X: label.X + 1, Y: label.Y + 1, Width: label.Width - 2, Height: label.Height - 2})
		}
		for _, box := range boxes {
			for _, row := range rows(part(m, box, o.Scale)) {
				clear(row)
			}
		}
	}
	for i, entry := range m.Pix {
		if entry != 0 {
			t.Fatalf("ink at %d,%d with %+v", i%m.Stride, i/m.Stride, o)
		}
	}
}

func TestInkStaysInsideAndLabelsHaveContrast(t *testing.T) {
	for _, dark := range []bool{false, true} {
		g := mustNew(t, &Options{Dark: dark})
		for i := range 25 {
			p := nth(g, i)
			requireInkInsideBoxes(t, p)
			m := p.Image().(*image.Paletted)
			for _, box := range g.layout.labels {
				// Beside the frame, a label's two commonest colours are its ink and its ground.
				var counts [256]int
				for _, row := range rows(part(m, box, 1)) {
					for _, entry := range row {
						counts[entry]++
					}
				}
				counts[0] = 0
				commonest := func() color.RGBA {
					best := 0
					for entry, n := range counts {
						if n > counts[best] {
							best = entry
						}
					}
					counts[best] = 0
					return m.Palette[best].(color.RGBA)
				}
				require.GreaterOrEqual(t, raster.Contrast(commonest(), commonest()), 9*one/2)
			}
		}
	}
}

func TestNoTwoTilesAreEqualAndThePaletteNeverChanges(t *testing.T) {
	g, seen := mustNew(t, nil), map[string]bool{}
	palette := nth(g, 0).Image().(*image.Paletted).Palette
	for i := range 40 {
		m := nth(g, i).Image().(*image.Paletted)
		require.Equal(t, palette, m.Palette)
		for _, cell := range g.layout.cells {
			var pixels []byte
			for _, row := range rows(part(m, cell.Box, 1)) {
				pixels = append(pixels, row...)
			}
			seen[string(pixels)] = true
		}
	}
	assert.Len(t, seen, 360)
}

func TestScaleShowsTheSameDistortion(t *testing.T) {
	small, large := nth(mustNew(t, nil), 0).Image(), nth(mustNew(t, &Options{Scale: 2}), 0).Image()
	require.Equal(t, image.Rect(0, 0, 576, 576), large.Bounds())
	far := 0
	for y := range 288 {
		for x := range 288 {
			if raster.Contrast(small.At(x, y).(color.RGBA), large.At(2*x, 2*y).(color.RGBA)) > 3*one {
				far++
			}
		}
	}
	assert.Less(t, far, 288*288/100)
}
