package scene

import (
	"fmt"
	"io/fs"
	"math/rand/v2"

	"github.com/captcha/captcha/internal/userfile"
	"github.com/captcha/captcha/internal/userfile/imagefile"
	"github.com/captcha/captcha/raster"
)

const (
	// leastPhotoSide is the smallest picture that still looks like one when it fills a view.
	leastPhotoSide = 64
	// A photograph is kept at about photoDensity pixels to a unit, and within mostPhotoSide.
	photoDensity, mostPhotoSide = 2, 2048
	// The most that a photograph and its hues turn, in degrees.
	photoTilt, photoHue = 9, 14
	// leastCut is the smallest share that is cut from what would fit.
	leastCut = 7 * one / 10
)

func (s *Studio) loadPhotos(fsys fs.FS) error {
	return userfile.ReadEach(fsys, imagefile.Extensions(), func(name string) error {
		picture, err := imagefile.Read(fsys, name)
		if err != nil {
			return err
		}
		size := picture.Rect.Size()
		longest := max(size.X, size.Y)
		covering := max(longest*s.size.X/size.X, longest*s.size.Y/size.Y) // its longest side when it just covers the picture
		picture = raster.Shrink(picture, min(photoDensity*covering, mostPhotoSide))
		if kept := picture.Rect.Size(); min(kept.X, kept.Y) < leastPhotoSide {
			return fmt.Errorf("%q: of its %dx%d pixels, %dx%d can be used, and each side must be at least %d", name, size.X, size.Y, kept.X, kept.Y, leastPhotoSide)
		}
		s.photos = append(s.photos, raster.NewPhoto(picture))
		return nil
	})
}

// cutPhoto fills the view with a part of a photograph that is mirrored, turned and tinted.
func (s *Studio) cutPhoto(rng *rand.Rand, view raster.Rect) *raster.Painting {
	photo := s.photos[rng.IntN(len(s.photos))]
	tint := raster.Tint{Hue: Within(rng, photoHue*one).Round(), Wash: raster.HSV(rng.IntN(360), 30, 100), Strength: raster.Between(rng, one/16, one/6)}
	if s.dark {
		tint.Wash, tint.Strength = paper(true), 2*one/5
	}
	ramp := neutralRamp(s.dark)
	painting := s.canvases.Paint(raster.Ground{Paper: paper(s.dark), Ramp: ramp[:], Photo: photo, Tint: tint})

	whole := raster.Pt(photo.Size().X, photo.Size().Y)
	pose := Mirror(rng).Then(raster.Rotate(Within(rng, photoTilt*one)))
	turned := pose.Bounds(view).Size()
	zoom := min(whole.X.Div(turned.X), whole.Y.Div(turned.Y)).Mul(raster.Between(rng, leastCut, one))
	pose = pose.Then(raster.Scale(zoom, zoom))
	cut := pose.Bounds(view)
	shift := raster.Rect{Min: raster.Point{}.Sub(cut.Min), Max: whole.Sub(cut.Max)}.RandomPoint(rng)
	painting.Paste(view, pose.Then(raster.Translate(shift)))
	return painting
}
