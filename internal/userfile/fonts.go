package userfile

import (
	"fmt"
	"io/fs"

	"github.com/captcha/captcha/raster"
)

const maxFontMiB = 32

// Font is one face of a font file.
type Font struct {
	raster.Face
	File string
}

// Fonts returns every face of every font file in fsys.
func Fonts(fsys fs.FS) ([]Font, error) {
	names, err := List(fsys, ".ttf", ".otf", ".ttc", ".otc", ".woff")
	if err != nil {
		return nil, err
	}
	var all []Font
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
			all = append(all, Font{face, name})
		}
	}
	return all, nil
}
