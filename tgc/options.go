package tgc

import (
	"io/fs"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/lettering"
	"github.com/captcha/captcha/internal/option"
	"github.com/captcha/captcha/raster"
)

// The paper leaves out O and D, which distortion makes alike.
const paperAlphabet = "ABCEFGHIJKLMNPQRSTUVWXYZ"

// maxAlphabet holds the characters in everyday use in Chinese or Japanese.
const maxAlphabet = 4096

// Options configure a [Generator]. Each zero field means the default, and
// [challenge.Off], which is -1, turns an amount off.
type Options struct {
	// Name is the kind's name. Default "tgc".
	Name string `json:"name,omitempty"`
	// Language is the BCP 47 tag of the instruction. Default "en".
	Language string `json:"language,omitempty"`
	// Messages override or add wording. The keys are "instruction" and "case_insensitive".
	Messages challenge.Messages `json:"messages,omitempty"`

	// Length is the number of screens, a letter each, 1 to 32. Default 8.
	Length int `json:"length,omitempty"`
	// Alphabet holds 2 to 4,096 characters. Answers ignore case.
	// Default: A to Z without D and O.
	Alphabet string `json:"alphabet,omitempty"`
	// Fonts holds TTF, OTF, WOFF or collection files to draw the letters from, in any
	// script. Default: the X11 9x15 font, with the letters and digits of Latin-1.
	// Each letter comes from a random one of the faces that cover it, and one that
	// none covers is an error that names it.
	Fonts fs.FS `json:"-"`
	// OriginalFont keeps the 9x15 font's own N. By default its diagonal runs from
	// corner to corner, since a tilted N is otherwise taken for H.
	OriginalFont bool `json:"original_font,omitempty"`

	// Width is the number of columns, 20 to 128. Default 76. A screen that is too
	// small for the shapes is refused.
	Width int `json:"width,omitempty"`
	// Height is the number of rows, 10 to 64. Default 22.
	Height int `json:"height,omitempty"`
	// Ink is the one visible ASCII character that all shapes are drawn in. Default "#".
	Ink string `json:"ink,omitempty"`
	// Distracters is the number of other shapes on a screen, up to 20, or -1
	// for none. They are drawn with replacement from 26. Default 5.
	Distracters int `json:"distracters,omitempty"`

	// MinZoom and MaxZoom bound a shape's size, from 100 to 300 percent. At
	// 100, a capital is 10 rows high. Default 140 to 160.
	MinZoom int `json:"min_zoom,omitempty"`
	MaxZoom int `json:"max_zoom,omitempty"`
	// MinTilt and MaxTilt bound how far a shape turns, either way: up to 45
	// degrees, or -1 for none. Default 15 to 20, since OCR reads upright letters.
	MinTilt int `json:"min_tilt,omitempty"`
	MaxTilt int `json:"max_tilt,omitempty"`
	// Stretch widens shapes to make up for a terminal's tall cells, from 100
	// (not at all) to 300 percent. Default 200.
	Stretch int `json:"stretch,omitempty"`
	// Slide is the chance that a row moves one column left of the row above,
	// and again that it moves right: up to 50 percent, or -1 for none. Default 33.
	Slide int `json:"slide,omitempty"`
	// Drift is the most columns that sliding may put between any two rows of a
	// shape, 1 to 64. A long drift adds to the tilt and folds M and N. Default 3.
	Drift int `json:"drift,omitempty"`
	// Thicken adds columns to both sides of every stroke, up to 2. Default none.
	Thicken int `json:"thicken,omitempty"`
	// Border is the blank margin around each shape, up to 8 columns and half as
	// many rows, rounded up; or -1 for none. Default 6.
	Border int `json:"border,omitempty"`
}

// Paper returns the settings of Dailey and Namprempre: 80x24, the font's own N, a zoom
// of 130 to 170, a tilt of up to 20, no stretch, unbounded drift and a border of 3.
// Their screens are harder to read than the default's, and leave no room for a prompt
// on 80x24.
func Paper() *Options {
	return &Options{
		Length: 8, Alphabet: paperAlphabet, OriginalFont: true, Width: 80, Height: 24, Distracters: 5,
		MinZoom: 130, MaxZoom: 170, MinTilt: -1, MaxTilt: 20, Stretch: 100, Slide: 33, Drift: 64, Thicken: -1, Border: 3,
	}
}

func (o *Options) resolve(check *option.Checker) {
	check.Name(&o.Name, "tgc")
	check.Int("Length", &o.Length, 8, 1, option.MaxAnswer)
	check.Int("Width", &o.Width, 76, 20, raster.MaxScreenWidth)
	check.Int("Height", &o.Height, 22, 10, 64)
	check.Amount("Distracters", &o.Distracters, 5, 20)
	check.Span("Zoom", &o.MinZoom, &o.MaxZoom, 140, 160, 100, 300)
	check.Span("Tilt", &o.MinTilt, &o.MaxTilt, 15, 20, -1, 45)
	o.MinTilt, o.MaxTilt = max(o.MinTilt, 0), max(o.MaxTilt, 0)
	check.Int("Stretch", &o.Stretch, 200, 100, 300)
	check.Amount("Slide", &o.Slide, 33, 50)
	check.Int("Drift", &o.Drift, 3, 1, 64)
	check.Amount("Thicken", &o.Thicken, 0, 2)
	check.Amount("Border", &o.Border, 6, 8)
	if o.Ink == "" {
		o.Ink = "#"
	}
	if len(o.Ink) != 1 || o.Ink[0] <= ' ' || o.Ink[0] > '~' {
		check.Failf("Ink", "%.10q is not one visible ASCII character", o.Ink)
	}
	if o.Alphabet == "" {
		o.Alphabet = paperAlphabet
	}
	letters, err := lettering.ParseAlphabet(o.Alphabet, challenge.Matcher{})
	check.Fail("Alphabet", err)
	if len(letters) > maxAlphabet {
		check.Failf("Alphabet", "it has %d characters and the limit is %d", len(letters), maxAlphabet)
	}
	o.Alphabet = string(letters)
}
