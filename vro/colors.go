package vro

import (
	"image/color"

	"github.com/captcha/captcha/internal/lettering"
	"github.com/captcha/captcha/raster"
)

// inkGrey is the palette's first ink, for cracks and labels. The hues follow it.
const inkGrey = 0

// minHues leaves the colours of a short text as varied as those of a long one.
const minHues = 10

// inkContrast is what WCAG asks of large text.
const inkContrast = 3 * raster.One

// badgeShade is just visible, so that a label keeps its contrast.
const badgeShade = raster.One / 8

// newPalette keeps all but the characters grey, which is how [Segment] tells them
// apart. A site's inks serve for everything, so they start in the grey's place.
func newPalette(hues int, dark bool, own *lettering.Colors) (palette *raster.Palette, firstHue int) {
	grey := func(v uint8) color.RGBA { return color.RGBA{v, v, v, 255} }
	if own != nil {
		dark = own.IsDark()
	}
	paper, inks, saturation, value := grey(255), []color.RGBA{grey(24)}, 92, 88
	if dark {
		paper, inks, saturation, value = grey(24), []color.RGBA{grey(240)}, 62, 100
	}
	badge := raster.Mix(paper, inks[inkGrey], badgeShade)
	if own != nil {
		paper, badge = own.Paper, own.Shade(badgeShade)
	}
	if own.HasInks() {
		inks = own.Inks
	} else {
		inks[inkGrey], firstHue = raster.Legible(inks[inkGrey], badge, inkContrast), inkGrey+1
		for i := range hues {
			inks = append(inks, raster.Legible(raster.HSV(lettering.Hue(i, hues), saturation, value), badge, inkContrast))
		}
	}
	palette, _ = raster.NewPalette(paper, []color.RGBA{badge}, inks) // at most 53 entries
	return own.Finish(palette), firstHue
}
