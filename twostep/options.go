package twostep

import (
	"io/fs"
	"slices"
	"unicode"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/lettering"
	"github.com/captcha/captcha/internal/option"
)

// Options configure a [Generator]. Each zero field means the default, and
// [challenge.Off], which is -1, turns an amount off.
type Options struct {
	// Name identifies the kind. Default "twostep".
	Name string `json:"name,omitempty"`
	// Language is the BCP 47 tag of the prompt. Default English, or a language of
	// Pictures if it has no English.
	Language string `json:"language,omitempty"`
	// Messages override the wording. The keys are "instruction", which follows
	// the question; "question", which asks for the object "{name}"; and
	// "object.ID" and "property.ID" for each name and question of the bank. In
	// English, "question" is "Which picture shows {name}?", "object.cat" is "a cat"
	// and "property.flies" is "Which one can fly?".
	Messages challenge.Messages `json:"messages,omitempty"`

	// Width and Height are the picture's size. Each defaults to 72 for every
	// column or row and 72 more, so 288, and is at least five sixths of that.
	Width  int `json:"width,omitempty"`
	Height int `json:"height,omitempty"`
	// Scale multiplies the pixels, 1 to 4, for dense screens.
	Scale int `json:"scale,omitempty"`
	// Dark draws light characters on a dark frame. The tiles stay pale.
	Dark bool `json:"dark,omitempty"`
	// Columns and Rows shape the grid, 2 to 4 each. Default 3.
	Columns int `json:"columns,omitempty"`
	Rows    int `json:"rows,omitempty"`

	// Alphabet is what the menus offer. Default A-Z and 0-9. If it has both 0
	// and O, or both 1 and I, neither is ever drawn.
	Alphabet string `json:"alphabet,omitempty"`
	// PropertyPercent is how often to ask by property instead of by name, in
	// the grids that allow it: about 3 in 10 of the built-in bank's. Default 100.
	PropertyPercent int `json:"property_percent,omitempty"`
	// Tilt is the most that a picture turns, in degrees up to 45. It is also
	// stretched and slanted by up to half as many percent. Default 25.
	Tilt int `json:"tilt,omitempty"`
	// Tint is the most that a picture's hues turn, in degrees up to 60. Default 16.
	Tint int `json:"tint,omitempty"`
	// Clutter is the number of shapes behind each picture, up to 32. Default 9.
	Clutter int `json:"clutter,omitempty"`
	// Distortion is how much the characters are turned, bent and inverted, in
	// percent up to 150. Default 100.
	Distortion int `json:"distortion,omitempty"`

	// Pictures replaces the built-in bank: a folder with the manifest bank.txt
	// and, for each object, a picture named after it or a folder of pictures.
	//
	//	version 1
	//	[object bee]
	//	en = a bee
	//	[object hen]
	//	en = a hen
	//	[object duck]
	//	en = a duck
	//	[property flies]
	//	en = Which one can fly?
	//	yes = bee, duck
	//	maybe = hen
	//	[look-alikes]
	//	duck, hen
	//
	// An object under maybe is neither answer nor decoy for that question, and
	// look-alikes never share a grid.
	//
	// An opaque picture fills its tile, and turns by only a quarter of Tilt. A photograph
	// is cropped to its middle square, a subject on a plain ground is enlarged and kept
	// whole, and a flat design such as a flag is not cropped.
	//
	// [New] lists all bad pictures at once. It also refuses a bank that is:
	//
	//   - too small: it has fewer objects than cells, counting look-alikes as one, or
	//     a property with too few decoys;
	//   - ambiguous: it has one name or one picture for two objects that are not
	//     look-alikes, one question for two properties, or an object under both yes
	//     and maybe;
	//   - incomplete: it has an object without a picture, a picture without an object,
	//     an unknown id or a missing language.
	Pictures fs.FS `json:"-"`
	// Fonts replaces the typefaces of the characters with its TTF and OTF files
	// and collections. Bold sans faces read best. Default: DejaVu Sans Condensed Bold.
	Fonts fs.FS `json:"-"`
}

const (
	maxLines  = 4 // columns or rows
	maxCells  = maxLines * maxLines
	maxLabels = 4 * maxLines

	// A side is divided into shares: one for each cell, and half for each end's labels.
	defaultShare, leastShare = 72, 60
)

func (o *Options) resolve(check *option.Checker) {
	check.Name(&o.Name, "twostep")
	check.Int("Columns", &o.Columns, 3, 2, maxLines)
	check.Int("Rows", &o.Rows, 3, 2, maxLines)
	check.Int("Width", &o.Width, defaultShare*(o.Columns+1), leastShare*(o.Columns+1), option.MaxSide)
	check.Int("Height", &o.Height, defaultShare*(o.Rows+1), leastShare*(o.Rows+1), option.MaxSide)
	check.Scale(&o.Scale, o.Width, o.Height)
	check.Amount("PropertyPercent", &o.PropertyPercent, 100, 100)
	check.Amount("Tilt", &o.Tilt, 25, 45)
	check.Amount("Tint", &o.Tint, 16, 60)
	check.Amount("Clutter", &o.Clutter, 9, 32)
	check.Amount("Distortion", &o.Distortion, 100, 150)
	if o.Alphabet == "" {
		o.Alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789"
	}
}

// drawable returns the characters of the alphabet that labels may show.
func drawable(check *option.Checker, alphabet string, labels int) []rune {
	const mostChoices = 256 // that a menu can reasonably offer
	chars, byNormal := []rune(alphabet), map[string]rune{}
	if len(chars) > mostChoices {
		check.Failf("Alphabet", "it has %d characters and the limit is %d", len(chars), mostChoices)
		return nil
	}
	for _, char := range chars {
		normal := lettering.Spelling(char, false)
		if len([]rune(normal)) != 1 || !unicode.IsGraphic(char) || unicode.IsMark(char) || char == unicode.ReplacementChar {
			check.Failf("Alphabet", "%q (%U) cannot stand as one character", char, char)
		} else if other, taken := byNormal[normal]; taken {
			check.Failf("Alphabet", "%q and %q are the same in a response", other, char)
		}
		byNormal[normal] = char
	}
	for _, pair := range [...][2]string{{"0", "o"}, {"1", "i"}} {
		if a, b := byNormal[pair[0]], byNormal[pair[1]]; a != 0 && b != 0 {
			chars = slices.DeleteFunc(chars, func(char rune) bool { return char == a || char == b })
		}
	}
	if len(chars) < labels {
		check.Failf("Alphabet", "the grid needs %d distinct characters and %d can be drawn", labels, len(chars))
	}
	return chars
}
