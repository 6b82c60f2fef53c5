package motion

import (
	"image"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/internal/testkit"
	"github.com/captcha/captcha/tools/measure/frames"
)

// shown returns the cells of a seed's text, and those of each frame of its GIF.
func shown(t *testing.T, g *Generator, i int) (text *image.Paletted, loop []*image.Paletted) {
	seed := testkit.Seed(i)
	return g.artist.stencil(g.pickAnswer(seed), seed).Image(), testkit.Must(frames.Of(g.Generate(seed), g.options.Cell))(t)
}

// correlation is Pearson's.
func correlation(a, b []uint8) float64 {
	var sumA, sumB, sumAA, sumBB, sumAB float64
	for i := range a {
		x, y := float64(a[i]), float64(b[i])
		sumA, sumB, sumAA, sumBB, sumAB = sumA+x, sumB+y, sumAA+x*x, sumBB+y*y, sumAB+x*y
	}
	n := float64(len(a))
	return (n*sumAB - sumA*sumB) / math.Sqrt((n*sumAA-sumA*sumA)*(n*sumBB-sumB*sumB))
}

// byChance is five standard deviations of the correlation of unrelated samples.
func byChance(samples int) float64 { return 5 / math.Sqrt(float64(samples)) }

func TestNoFrameAndNoMeanShowsTheTextButTwoFramesDo(t *testing.T) {
	g := mustNew(t, Options{})
	for i := range 10 {
		text, loop := shown(t, g, i)
		sum := make([]int, len(text.Pix))
		for at, frame := range loop {
			require.InDelta(t, 0, correlation(frame.Pix, text.Pix), byChance(len(text.Pix)))
			light := 0
			for cell, color := range frame.Pix {
				sum[cell], light = sum[cell]+int(color), light+int(color)
			}
			require.InEpsilon(t, len(sum)/2, light, 0.07, "the brightness is steady")
			next := loop[(at+1)%len(loop)] // from the last frame to the first too: the loop has no jump
			require.Greater(t, correlation(frames.Figure(frame, next).Pix, text.Pix), 0.8)
		}
		require.Equal(t, slices.Repeat([]int{len(loop) / 2}, len(sum)), sum, "the mean is one flat colour")
	}
}

// Noise that repeated down a column, or summed to a set number there, would pass
// the test above. Yet one frame would show the text, where it breaks the pattern.
func TestNoTwoCellsOfAFrameTellWhetherAnEdgePartsThem(t *testing.T) {
	g := mustNew(t, Options{})
	rows := g.options.Height / g.options.Cell
	differ, parted := make([][]uint8, rows), make([][]uint8, rows)
	var imbalance, inked []uint8
	for i := range 30 {
		text, loop := shown(t, g, i)
		frame := loop[i%len(loop)].Pix
		for x := range text.Stride {
			light, ink := 0, uint8(0)
			for y := range rows {
				here := y*text.Stride + x
				light, ink = light+int(frame[here]), ink|text.Pix[here]
				for distance := 1; distance <= y; distance++ {
					above := here - distance*text.Stride
					differ[distance] = append(differ[distance], frame[here]^frame[above])
					parted[distance] = append(parted[distance], text.Pix[here]^text.Pix[above])
				}
			}
			imbalance, inked = append(imbalance, uint8(max(light-rows/2, rows/2-light))), append(inked, ink)
		}
	}
	for distance := 1; distance < rows-2*margin; distance++ {
		assert.InDelta(t, 0, correlation(differ[distance], parted[distance]), byChance(len(differ[distance])), "%d apart", distance)
	}
	assert.InDelta(t, 0, correlation(imbalance, inked), byChance(len(inked)))
}

func TestStemsAreAbout12PixelsWide(t *testing.T) {
	g := mustNew(t, Options{})
	for i := range 20 {
		text, cells := g.artist.stencil([]rune("LLLLL"), testkit.Seed(i)).Image(), 0
		for _, ink := range text.Pix[text.Rect.Dy()/2*text.Stride:][:text.Stride] {
			cells += int(ink)
		}
		assert.InDelta(t, 12.5, float64(cells*g.options.Cell)/5, 1.5)
	}
}
