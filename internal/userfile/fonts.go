package userfile

import (
	"fmt"
	"io/fs"

	"github.com/captcha/captcha/raster"
)

const maxFontMiB = 32

// Fonts returns every face of every font file in fsys. Errors, also those that
// a face gives later, name the file.
func Fonts(fsys fs.FS) ([]raster.Face, error) {
	names, err := List(fsys, ".ttf", ".otf", ".ttc", ".otc")
	if err != nil {
		return nil, err
	}
	var all []raster.Face
	for _, name := range names {
		data, err := Read(fsys, name, maxFontMiB)
		if err != nil {
			return nil, err
		}
		faces, err := raster.ParseFont(data)
		if err != nil {
			return nil, fmt.Errorf("%q: %w", name, err)
		}
		for _, face := range faces {
			all = append(all, namedFace{face, name})
		}
	}
	return all, nil
}

type namedFace struct {
	face raster.Face
	file string
}

func (f namedFace) Outline(r rune) (*raster.Outline, error) {
	outline, err := f.face.Outline(r)
	if err != nil {
		return nil, fmt.Errorf("%q: %w", f.file, err)
	}
	return outline, nil
}
