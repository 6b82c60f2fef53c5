package classic

import (
	"image"
	"image/color"
	"io/fs"
	"math/rand/v2"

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

func (a *artist) drawBackground(canvas *raster.Canvas, rng *rand.Rand, palette *raster.Palette) {
	if a.photos != nil {
		canvas.Paste(a.photos[rng.IntN(len(a.photos))], image.Pt(-rng.IntN(photoSlack+1), -rng.IntN(photoSlack+1)))
		return
	}
	width := 3 * a.row.Size / 2 // wider than a character, so that few have an edge behind them
	canvas.Bands(rng, width, palette.Background(), palette.Tone(0), palette.Tone(1), palette.Tone(2), palette.Tone(1), palette.Tone(0))
}

// loadPhotos reduces each picture to a cube of colours once. Fading them is then
// only a matter of the palette.
func (a *artist) loadPhotos(fsys fs.FS) error {
	paper := plainPaper(a.options.Dark)
	var cube []color.RGBA
	for i := range photoLevels * photoLevels * photoLevels {
		level := func(step int) uint8 { return uint8(i / step % photoLevels * 255 / (photoLevels - 1)) }
		c := color.RGBA{level(1), level(photoLevels), level(photoLevels * photoLevels), 255}
		cube, a.photoTones = append(cube, c), append(a.photoTones, raster.Mix(paper, c, photoStrength))
	}
	palette, err := raster.NewPalette(paper, cube, nil)
	if err != nil {
		return err
	}
	names, err := userfile.List(fsys, imagefile.Extensions()...)
	if err != nil {
		return err
	}
	size := image.Pt(a.options.Width+photoSlack, a.options.Height+photoSlack).Mul(a.options.Scale)
	for _, name := range names {
		picture, err := imagefile.Read(fsys, name)
		if err != nil {
			return err
		}
		a.photos = append(a.photos, palette.Backdrop(picture, size))
	}
	return nil
}
