package classic

import (
	"image/color"
	"math/rand/v2"

	"github.com/captcha/captcha/internal/lettering"
	"github.com/captcha/captcha/raster"
)

// With the paper and three stripes, four inks fill a 16-colour palette.
const inkCount, stripeCount = 4, 3

// leastContrast is WCAG's 3:1 for large text. The inks that we pick add a margin
// for the thin strokes of hollow characters.
const leastContrast, inkContrast = 3 * raster.One, 7 * raster.One / 2

// newPalette picks a paper and inks that are legible on the worst part of it. It
// also returns the number of inks.
func (a *artist) newPalette(rng *rand.Rand) (*raster.Palette, int) {
	hue, start := rng.IntN(360), rng.IntN(360)
	paper, tones := a.shade(hue, 0), a.photoTones
	if tones == nil {
		tones = []color.RGBA{a.shade(hue, 1), a.shade(hue, 2), a.shade(hue, stripeCount)}
	} else {
		// Photos were reduced on the kind's own paper, so it fades as their colours do.
		paper = raster.Mix(plainPaper(a.look.Dark), plainPaper(a.options.Dark), photoStrength)
	}
	var buf [inkCount]color.RGBA
	inks := a.appendInks(buf[:0], start, deepest(paper, tones, a.look.Dark))
	palette, _ := raster.NewPalette(paper, tones, inks) // at most 138 entries
	return a.colors.Finish(palette), len(inks)
}

// shade makes each stripe a little deeper than the last: enough to spoil one
// threshold, too little to read as ink.
func (a *artist) shade(hue, depth int) color.RGBA {
	switch {
	case a.colors != nil:
		return a.colors.Shade(raster.Ratio(3*depth, 100))
	case a.look.Dark:
		return raster.HSV(hue+12*depth, 40, 11+4*depth)
	default:
		return raster.HSV(hue+12*depth, 3+4*depth, 100-2*depth)
	}
}

// appendInks takes the site's inks, or hues from start on, in degrees.
func (a *artist) appendInks(inks []color.RGBA, start int, ground color.RGBA) []color.RGBA {
	if a.colors.HasInks() {
		own := a.colors.Inks
		for i := range min(len(own), inkCount) {
			inks = append(inks, own[(start+i)%len(own)])
		}
		return inks
	}
	// Inks start vivid, or pastel on dark, and move only as far as the contrast needs.
	saturation, value := 88, 80
	if a.look.Dark {
		saturation, value = 55, 100
	}
	for i := range inkCount {
		inks = append(inks, raster.Legible(raster.HSV(lettering.Hue(start+i*360/inkCount, 360), saturation, value), ground, inkContrast))
	}
	return inks
}

// deepest returns the part of a background that comes nearest to ink.
func deepest(paper color.RGBA, tones []color.RGBA, dark bool) color.RGBA {
	for _, tone := range tones {
		if raster.Contrast(tone, plainPaper(dark)) > raster.Contrast(paper, plainPaper(dark)) {
			paper = tone
		}
	}
	return paper
}

func plainPaper(dark bool) color.RGBA {
	if dark {
		return color.RGBA{A: 255}
	}
	return color.RGBA{255, 255, 255, 255}
}
