package lettering

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"unicode"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/userfile"
	"github.com/captcha/captcha/raster"
)

// leastStroke, in ems, is that of a semi-bold face, and over twice as wide as the
// lines that cross a text. A small glyph needs only a part of its own size.
const leastStroke, strokesToSize = raster.One / 9, 5

// FacesFor returns the built-in faces if fsys is nil. Otherwise it returns the
// faces of its fonts, each with those characters of alphabet that a person can
// read in it, and thickened if need be.
//
// It fails, and says why, if a character that some font has can be read in none.
// A character that no font has is left for the caller to report.
func FacesFor(fsys fs.FS, alphabet string, caseSensitive bool) ([]raster.Face, error) {
	if fsys == nil {
		return BuiltinFaces(), nil
	}
	fonts, err := userfile.Fonts(fsys)
	if err != nil {
		return nil, err
	}
	matcher := challenge.Matcher{CaseSensitive: caseSensitive}.ForAlphabet(alphabet)
	faces := make([]raster.Face, len(fonts))
	covered, firstFault := map[rune]bool{}, map[rune]error{}
	for i, font := range fonts {
		outlines, faults := readable(font.Face, alphabet, matcher)
		for char := range outlines {
			covered[char] = true
		}
		for char, fault := range faults {
			firstFault[char] = cmp.Or(firstFault[char], fmt.Errorf("%q cannot show %q (%U): %w", font.File, char, char, fault))
		}
		faces[i] = &keptFace{outlines: outlines}
	}
	for _, char := range alphabet {
		if !covered[char] && firstFault[char] != nil {
			return nil, firstFault[char]
		}
	}
	return faces, nil
}

// readable returns a face's outlines, and what is wrong with those that it leaves out.
func readable(face raster.Face, alphabet string, matcher challenge.Matcher) (map[rune]*raster.Outline, map[rune]error) {
	outlines, faults := map[rune]*raster.Outline{}, map[rune]error{}
	symbols, drawnFirst := newSymbolCheck(face), map[likeness]rune{}
	for _, char := range alphabet {
		outline, err := outlineOf(face, char)
		if outline == nil {
			if err != nil {
				faults[char] = err
			}
			continue
		}
		shape := likenessOf(outline)
		twin, taken := drawnFirst[shape]
		switch {
		case symbols.replace(char):
			faults[char] = errors.New("it has symbols or ornaments in the place of letters or digits")
		case matcher.CaseSensitive && hasOneCase(face, char, &shape):
			faults[char] = errors.New("it draws capital and small letters alike, and CaseSensitive is set")
		case taken && matcher.Normalize(string(twin)) != matcher.Normalize(string(char)):
			faults[char] = fmt.Errorf("it draws %q and %q alike", twin, char)
			faults[twin] = cmp.Or(faults[twin], faults[char])
			delete(outlines, twin)
		case faults[char] == nil:
			drawnFirst[shape], outlines[char] = char, outline
		}
	}
	return outlines, faults
}

// outlineOf returns a character's outline, thickened. It is nil if there is no ink.
func outlineOf(face raster.Face, char rune) (*raster.Outline, error) {
	const reach, speck = 3 * raster.One, raster.One / 256
	outline, err := face.Outline(char)
	if err != nil || outline == nil {
		return nil, err
	}
	bounds := outline.Bounds(raster.Identity())
	if min(bounds.Min.X, bounds.Min.Y) < -reach || max(bounds.Max.X, bounds.Max.Y) > reach {
		return nil, errors.New("the glyph reaches over 3 ems from its origin")
	}
	size := bounds.Size()
	if min(size.X, size.Y) < speck {
		return nil, nil
	}
	return outline.Thickened(min(leastStroke, max(size.X, size.Y)/strokesToSize)), nil
}

func otherCase(char rune) rune {
	if upper := unicode.ToUpper(char); upper != char {
		return upper
	}
	return unicode.ToLower(char)
}
