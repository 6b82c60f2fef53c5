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
	var all []Font
	err := ReadEach(fsys, []string{".ttf", ".otf", ".ttc", ".otc", ".woff"}, func(name string) error {
		data, err := Read(fsys, name, maxFontMiB)
		if err != nil {
			return err
		}
		faces, err := raster.ParseFont(data)
		if err != nil {
			return fmt.Errorf("%q: %w", name, err)
		}
		for _, face := range faces {
			all = append(all, Font{face, name})
		}
		return nil
	})
	return all, err
}
