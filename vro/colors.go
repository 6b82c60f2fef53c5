package vro

import (
	"image/color"

	"github.com/captcha/captcha/internal/lettering"
	"github.com/captcha/captcha/raster"
)

// The inks of the palette: cracks and labels share a grey, and hues follow.
const (
	inkGrey = iota
	firstHue
)

// minHues leaves the colours of a short text as varied as those of a long one.
const minHues = 10

// inkContrast is what WCAG asks of large text.
const inkContrast = 3 * raster.One

// newPalette keeps all but the characters grey, which is how [Segment] tells them apart.
func newPalette(hues int, dark bool) *raster.Palette {
	grey := func(v uint8) color.RGBA { return color.RGBA{v, v, v, 255} }
	paper, inks, saturation, value := grey(255), []color.RGBA{grey(24)}, 92, 88
	if dark {
		paper, inks, saturation, value = grey(24), []color.RGBA{grey(240)}, 62, 100
	}
	badge := raster.Mix(paper, inks[inkGrey], raster.One/8) // just visible, so that a label keeps its contrast
	for i := range hues {
		inks = append(inks, raster.Legible(raster.HSV(lettering.Hue(i, hues), saturation, value), badge, inkContrast))
	}
	palette, _ := raster.NewPalette(paper, []color.RGBA{badge}, inks) // at most 53 entries
	return palette
}
