package pointing

import (
	"image"
	"math"
	"strconv"
	"strings"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/puzzle"
)

// A disc is sampled where rings cross spokes, so that turning it only shifts the samples.
const spokes, rings = 60, 5

type template [spokes][3 * rings]int16

// sampleDisc starts at the spoke that a clockwise turn would bring to the top.
func sampleDisc(picture *image.Paletted, disc challenge.Box, turn int) (t template) {
	radius := float64(disc.Width) / 2
	for spoke := range spokes {
		sin, cos := math.Sincos(float64(spoke*360/spokes-turn) * math.Pi / 180)
		for ring := range rings {
			reach := radius * float64(ring+1) / 8
			c := colorAt(picture, image.Pt(disc.X+int(radius+reach*sin), disc.Y+int(radius-reach*cos)))
			copy(t[spoke][3*ring:], []int16{int16(c.R), int16(c.G), int16(c.B)})
		}
	}
	return t
}

// LearnTemplates returns a solver of rotate. It keeps the upright discs of puzzles
// that it makes itself, and turns each new disc to match the nearest of them.
func LearnTemplates(kind challenge.Kind, seeds []challenge.Seed) Solver {
	var upright []template
	for _, seed := range seeds {
		known := kind.Generate(seed)
		picture := pictureOf(known)
		for i, text := range strings.Fields(known.Solution()) {
			upright = append(upright, sampleDisc(picture, known.Prompt().Angles.Discs[i], challenge.Must(strconv.Atoi(text))))
		}
	}
	return func(picture *image.Paletted, prompt challenge.Prompt) string {
		turns := make([]int, len(prompt.Angles.Discs))
		for i, disc := range prompt.Angles.Discs {
			seen, least := sampleDisc(picture, disc, 0), math.MaxInt
			for n := range len(upright) * spokes {
				if d := upright[n/spokes].distance(&seen, n%spokes, least); d < least {
					least, turns[i] = d, n%spokes*360/spokes
				}
			}
		}
		return puzzle.Numbers(turns...)
	}
}

// distance compares t with other turned by some spokes, and gives up at limit.
func (t *template) distance(other *template, shift, limit int) (sum int) {
	for spoke := 0; spoke < spokes && sum < limit; spoke++ {
		for i, sample := range &t[(spoke+shift)%spokes] {
			sum += abs(int(sample - other[spoke][i]))
		}
	}
	return sum
}
