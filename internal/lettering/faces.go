package lettering

import (
	_ "embed"
	"encoding/binary"

	"github.com/captcha/captcha/raster"
)

//go:generate go run ../../tools/generate/faces outlines.bin

// outlines is a list of faces, each a sized list of (character, sized steps).
// A step is a count of points, 0 standing for a move, then each point as its
// offset from the last, in 1/unitsPerEm. All numbers are signed varints.
//
//go:embed outlines.bin
var outlines []byte

const unitsPerEm = 1024

// BuiltinFaces returns the bold text faces, which have only ASCII letters, digits
// and the signs of a sum. The first is the plainest, for labels.
func BuiltinFaces() []raster.Face {
	var faces []raster.Face
	for r := reader(outlines); len(r) > 0; {
		f := face{}
		for glyphs := r.sized(); len(glyphs) > 0; {
			char := rune(glyphs.number())
			f[char] = glyphs.sized()
		}
		faces = append(faces, f)
	}
	return faces
}

type face map[rune]reader

func (f face) Outline(char rune) (*raster.Outline, error) {
	if char == '-' {
		char = '−' // the minus sign, which is easier to see than a hyphen
	}
	steps := f[char]
	if steps == nil {
		return nil, nil
	}
	var outline raster.Outline
	var at raster.Point
	next := func() raster.Point {
		at.X += raster.Ratio(steps.number(), unitsPerEm)
		at.Y += raster.Ratio(steps.number(), unitsPerEm)
		return at
	}
	for len(steps) > 0 {
		switch steps.number() {
		case 0:
			outline.MoveTo(next())
		case 1:
			outline.LineTo(next())
		case 2:
			outline.QuadTo(next(), next())
		default:
			outline.CubeTo(next(), next(), next())
		}
	}
	return &outline, nil
}

type reader []byte

func (r *reader) number() int {
	v, n := binary.Varint(*r)
	*r = (*r)[n:]
	return int(v)
}

func (r *reader) sized() reader {
	size := r.number()
	part := (*r)[:size]
	*r = (*r)[size:]
	return part
}
