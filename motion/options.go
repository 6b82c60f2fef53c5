package motion

import (
	"cmp"
	"io/fs"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/option"
	"github.com/captcha/captcha/raster"
)

// Options configure a [Generator]. Each zero field means the default, and
// [challenge.Off], which is -1, turns an amount off.
type Options struct {
	// Name is the kind's name. Default "motion".
	Name string `json:"name,omitempty"`
	// Language is the BCP 47 tag of the default wording. Default "en".
	Language string `json:"language,omitempty"`
	// Messages override the wording. The keys are "instruction" and "case_insensitive".
	Messages challenge.Messages `json:"messages,omitempty"`

	// Alphabet holds the characters to draw from. Letter case never counts.
	// Default "ACEFHKLNPRTUXY2347", whose open shapes stay distinct with vague edges.
	Alphabet string `json:"alphabet,omitempty"`
	// MinLength and MaxLength bound the number of characters, 3 to 8. Default 4 and 5.
	MinLength int `json:"min_length,omitempty"`
	MaxLength int `json:"max_length,omitempty"`

	// Width and Height are the size in CSS pixels, each a multiple of Cell. Width
	// is at least 22 cells for each of MaxLength, and Height at least 32 cells and at
	// most 512 pixels. Default 27 cells for each of MaxLength by 40 cells: 270 by 80,
	// at which a stem is about 12 pixels wide.
	Width  int `json:"width,omitempty"`
	Height int `json:"height,omitempty"`
	// Dark draws the noise in dark colours.
	Dark bool `json:"dark,omitempty"`
	// Fonts holds TTF, OTF, WOFF or collection files to draw the characters with.
	// Only a very bold face can be read. Default: a built-in bold face.
	Fonts fs.FS `json:"-"`
	// Tilt is the greatest turn of a character, up to 20 degrees, or -1. Each turns by
	// at least half of it. Default 6.
	Tilt int `json:"tilt,omitempty"`

	// Cell is the side of a speck of noise, 1 to 4 pixels. Default 2.
	Cell int `json:"cell,omitempty"`
	// Frames is the length of the loop, an even number from 16 to 64. A longer
	// loop moves more evenly and makes a larger file. Default 26.
	Frames int `json:"frames,omitempty"`
	// Delay is how long a frame shows, 2 to 10 hundredths of a second. Default 4,
	// which is 25 frames a second.
	Delay int `json:"delay,omitempty"`
}

const (
	maxLength = 8
	// The room for a character, in cells. Under the least, too few specks cross a
	// stroke for the eye to see which way they go.
	leastPitch, defaultPitch   = 22, 27
	leastHeight, defaultHeight = 32, 40
	// maxCell keeps a speck under the 0.1° (4.7 CSS pixels) up to which WCAG 2.3.1
	// does not count balanced noise as flashing.
	maxCell = 4
	// maxHeight bounds the cost of a loop, whose every frame is drawn in full.
	maxHeight = 512
	// leastFrames lets 7 specks in 8 go on into the next frame.
	leastFrames = 16
)

func (o *Options) resolve(check *option.Checker) {
	check.Name(&o.Name, "motion")
	o.Alphabet = cmp.Or(o.Alphabet, defaultAlphabet)
	check.Span("Length", &o.MinLength, &o.MaxLength, 4, 5, 3, maxLength)

	check.Int("Cell", &o.Cell, 2, 1, maxCell)
	side := func(field string, pixels *int, defaultCells, leastCells, most int) {
		if check.Int(field, pixels, defaultCells*o.Cell, leastCells*o.Cell, most); *pixels%o.Cell != 0 {
			check.Failf(field, "%d is not a multiple of Cell, %d", *pixels, o.Cell)
		}
	}
	side("Width", &o.Width, defaultPitch*o.MaxLength, leastPitch*o.MaxLength, option.MaxSide)
	side("Height", &o.Height, defaultHeight, leastHeight, maxHeight)
	check.Amount("Tilt", &o.Tilt, 6, 20)

	if check.Int("Frames", &o.Frames, 26, leastFrames, raster.MaxDriftFrames); o.Frames%2 != 0 {
		check.Failf("Frames", "%d is not even", o.Frames)
	}
	check.Int("Delay", &o.Delay, 4, 2, 10)
}
