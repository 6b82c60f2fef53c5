package twostep

import (
	"image/color"

	"github.com/captcha/captcha/raster"
)

// inkCount inks share a palette with the pictures' colours.
const inkCount = 4

// theme holds the colours: the gamut with its inks, and the ground of each ink's labels.
type theme struct {
	gamut   *raster.Gamut
	grounds [inkCount]color.RGBA
}

func newTheme(dark bool) (t theme) {
	background := color.RGBA{R: 248, G: 250, B: 252, A: 255}
	if dark {
		background = color.RGBA{R: 24, G: 28, B: 37, A: 255}
	}
	var colors [inkCount]color.RGBA
	// Blues to violet, so that the frame does not compete with the pictures.
	for i, hue := range [inkCount]int{204, 218, 240, 268} {
		colors[i], t.grounds[i] = raster.HSV(hue, 62, 46), raster.HSV(hue, 14, 97)
		if dark {
			colors[i], t.grounds[i] = raster.HSV(hue, 20, 96), raster.HSV(hue, 60, 32)
		}
	}
	t.gamut, _ = raster.NewGamut(background, colors[:]...) // it has room for inkCount inks
	return t
}
