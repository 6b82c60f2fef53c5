package tgc

import (
	_ "embed" // for the bitmaps
	"slices"
	"strings"

	"github.com/captcha/captcha/internal/lettering"
	"github.com/captcha/captcha/internal/option"
	"github.com/captcha/captcha/raster"
)

// The files are blocks of 9x15 bitmaps, side by side under a line of names.
var (
	//go:embed font.txt
	fontArt string
	//go:embed retouched.txt
	retouchedArt string
	//go:embed distracters.txt
	distracterArt string
)

const (
	glyphWidth, glyphHeight = 9, 15
	capitalHeight           = 10
)

// The share of a cell, in percent, that makes it ink.
const (
	bitmapCoverage  = 45 // under a half, or a stroke that straddles two cells could be lost in both
	outlineCoverage = 25 // users' fonts may have strokes much thinner than a cell
)

// shape is a letter or a distracter before it is distorted.
type shape struct {
	outline  *raster.Outline
	toGrid   raster.Affine // from the outline's units to those of the 9x15 font
	coverage int
}

// readArt returns the names in a file of bitmaps, and the rows of each.
func readArt(art string) (names []string, bitmaps [][glyphHeight]string) {
	y := 0
	for line := range strings.Lines(art) {
		fields := strings.Fields(line)
		if len(fields) > 0 && strings.Trim(fields[0], ".#") != "" {
			names, y = append(names, fields...), 0
			bitmaps = append(bitmaps, make([][glyphHeight]string, len(fields))...)
			continue
		}
		for i, row := range fields {
			bitmaps[len(bitmaps)-len(fields)+i][y] = row
		}
		y++
	}
	return names, bitmaps
}

func artShape(rows [glyphHeight]string) shape {
	var bitmap raster.Bitmap
	bitmap.Reset(glyphWidth, glyphHeight)
	for y, row := range rows {
		for x, cell := range row {
			if cell == '#' {
				bitmap.Set(x, y)
			}
		}
	}
	return shape{bitmap.Outline(), raster.Identity(), bitmapCoverage}
}

func distracterShapes() (shapes []shape) {
	_, bitmaps := readArt(distracterArt)
	for _, rows := range bitmaps {
		shapes = append(shapes, artShape(rows))
	}
	return shapes
}

// letterShapes returns, for each letter, its shape in every font that has it.
func letterShapes(check *option.Checker, o *Options, alphabet []rune) [][]shape {
	switch {
	case o.Fonts == nil && o.OriginalFont:
		return builtinShapes(check, fontArt, alphabet)
	case o.Fonts == nil:
		return builtinShapes(check, retouchedArt+fontArt, alphabet)
	}
	faces, err := lettering.FacesFor(o.Fonts, o.Alphabet, false)
	check.Fail("Fonts", err)
	letters := make([][]shape, len(alphabet))
	for i, r := range alphabet {
		for _, face := range faces {
			outline, err := face.Outline(r)
			check.Fail("Fonts", err)
			if fitted, ok := fit(outline); ok {
				letters[i] = append(letters[i], fitted)
			}
		}
		if letters[i] == nil {
			check.Failf("Alphabet", "no font covers %q (%U)", r, r)
		}
	}
	return letters
}

// builtinShapes takes the first bitmap of each letter's name.
func builtinShapes(check *option.Checker, art string, alphabet []rune) (letters [][]shape) {
	names, bitmaps := readArt(art)
	for _, r := range alphabet {
		i := slices.Index(names, string(r))
		if i < 0 {
			check.Failf("Alphabet", "the built-in font lacks %q (%U); set Fonts to one that has it", r, r)
			return nil
		}
		letters = append(letters, []shape{artShape(bitmaps[i])})
	}
	return letters
}

// fit makes a character's longer side as long as a capital of the 9x15 font is
// high. Alone on its screen, it need not match the size of any other.
func fit(outline *raster.Outline) (shape, bool) {
	if outline == nil {
		return shape{}, false
	}
	bounds := outline.Bounds(raster.Identity())
	size := bounds.Size()
	if min(size.X, size.Y) < raster.One/64 {
		return shape{}, false
	}
	scale := raster.Int(capitalHeight).Div(max(size.X, size.Y))
	toOrigin := raster.Translate(raster.Point{}.Sub(bounds.Min))
	return shape{outline, toOrigin.Then(raster.Scale(scale, scale)), outlineCoverage}, true
}
