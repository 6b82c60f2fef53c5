package classic

import (
	"image/color"
	"math/rand/v2"

	"github.com/captcha/captcha/internal/lettering"
	"github.com/captcha/captcha/raster"
)

// With the paper and three stripes, four inks fill a 16-colour palette.
const inkCount, stripeCount = 4, 3

// inkContrast is WCAG's 3:1 for large text, and a margin for the thin strokes of hollow characters.
const inkContrast = 7 * raster.One / 2

// newPalette picks a paper and inks that are legible on the worst part of it.
func (a *artist) newPalette(rng *rand.Rand) *raster.Palette {
	hue := rng.IntN(360)
	// Each stripe is a little deeper than the last: enough to spoil one threshold, too little to read as ink.
	shade := func(depth int) color.RGBA {
		if a.look.Dark {
			return raster.HSV(hue+12*depth, 40, 11+4*depth)
		}
		return raster.HSV(hue+12*depth, 3+4*depth, 100-2*depth)
	}
	paper, tones := shade(0), a.photoTones
	if tones == nil {
		tones = []color.RGBA{shade(1), shade(2), shade(stripeCount)}
	} else {
		// Photos were reduced on the kind's own paper, so it fades as their colours do.
		paper = raster.Mix(plainPaper(a.look.Dark), plainPaper(a.options.Dark), photoStrength)
	}
	worst := paper
	for _, tone := range tones {
		if raster.Contrast(tone, plainPaper(a.look.Dark)) > raster.Contrast(worst, plainPaper(a.look.Dark)) {
			worst = tone
		}
	}
	var inks [inkCount]color.RGBA
	// Inks start vivid, or pastel on dark, and move only as far as the contrast needs.
	saturation, value, start := 88, 80, rng.IntN(360)
	if a.look.Dark {
		saturation, value = 55, 100
	}
	for i := range inks {
		inks[i] = raster.Legible(raster.HSV(lettering.Hue(start+i*360/inkCount, 360), saturation, value), worst, inkContrast)
	}
	palette, _ := raster.NewPalette(paper, tones, inks[:]) // at most 138 entries
	return palette
}

func plainPaper(dark bool) color.RGBA {
	if dark {
		return color.RGBA{A: 255}
	}
	return color.RGBA{255, 255, 255, 255}
}
