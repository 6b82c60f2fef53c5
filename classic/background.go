package classic

import (
	"image"
	"image/color"
	"io/fs"
	"math/rand/v2"
	"sync"

	"github.com/captcha/captcha/internal/option"
	"github.com/captcha/captcha/internal/userfile"
	"github.com/captcha/captcha/internal/userfile/imagefile"
	"github.com/captcha/captcha/raster"
)

const (
	// photoLevels is the steps of red, green and blue that a picture is reduced to.
	photoLevels = 5
	// photoSlack is how far, in units, a picture can shift under the text.
	photoSlack = 24
	// photoStrength is how much of a picture's colour shows, so that inks keep their contrast on it.
	photoStrength = raster.One / 3
)

// photo is a user's picture by scale. The larger scales repeat the pixels of the
// kind's own, so that every look has the same background.
type photo map[int]func() *image.Paletted

func (a *artist) drawBackground(canvas *raster.Canvas, rng *rand.Rand, palette *raster.Palette) {
	if a.photos != nil {
		canvas.Paste(a.photos[rng.IntN(len(a.photos))][a.look.Scale](), image.Pt(-rng.IntN(photoSlack+1), -rng.IntN(photoSlack+1)))
		return
	}
	if a.colors != nil && a.colors.Transparent {
		return
	}
	width := 3 * a.row.Size / 2 // wider than a character, so that few have an edge behind them
	canvas.Bands(rng, width, palette.Background(), palette.Tone(0), palette.Tone(1), palette.Tone(2), palette.Tone(1), palette.Tone(0))
}

// colorCube returns the colours that a picture is reduced to.
func colorCube() (cube []color.RGBA) {
	for i := range photoLevels * photoLevels * photoLevels {
		level := func(step int) uint8 { return uint8(i / step % photoLevels * 255 / (photoLevels - 1)) }
		cube = append(cube, color.RGBA{level(1), level(photoLevels), level(photoLevels * photoLevels), 255})
	}
	return cube
}

func fadedCube(dark bool) []color.RGBA {
	cube := colorCube()
	for i, c := range cube {
		cube[i] = raster.Mix(plainPaper(dark), c, photoStrength)
	}
	return cube
}

// loadPhotos reduces each picture to a cube of colours once. Fading them is then
// only a matter of the palette.
func (a *artist) loadPhotos(fsys fs.FS) error {
	o := a.options
	palette, err := raster.NewPalette(plainPaper(o.Dark), colorCube(), nil)
	if err != nil {
		return err
	}
	reduce := func(picture image.Image, scale int) *image.Paletted {
		return palette.Backdrop(picture, image.Pt(o.Width+photoSlack, o.Height+photoSlack).Mul(scale))
	}
	return userfile.ReadEach(fsys, imagefile.Extensions(), func(name string) error {
		picture, err := imagefile.Read(fsys, name)
		if err != nil {
			return err
		}
		own := reduce(picture, o.Scale)
		scales := photo{o.Scale: func() *image.Paletted { return own }}
		for scale := o.Scale + 1; scale <= option.MaxScale(o.Width, o.Height); scale++ {
			scales[scale] = sync.OnceValue(func() *image.Paletted { return reduce(own, scale) })
		}
		a.photos = append(a.photos, scales)
		return nil
	})
}

// checkPhotoColors refuses a site's colours that do not go with its pictures.
func (a *artist) checkPhotoColors(check *option.Checker) {
	if a.options.BackgroundColor != "" || a.options.Transparent {
		check.Failf("Backgrounds", "pictures take the place of BackgroundColor and Transparent; set only one of them")
	} else if a.colors != nil {
		dark := a.options.Dark
		if err := a.colors.CheckContrast(deepest(plainPaper(dark), fadedCube(dark), dark)); err != nil {
			check.Failf("InkColors", "where Backgrounds are deepest, %w", err)
		}
	}
}
