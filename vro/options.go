package vro

import (
	"cmp"
	"io/fs"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/lettering"
	"github.com/captcha/captcha/internal/option"
)

// BroadAlphabet is a value for Options.Alphabet with 31 symbols once case is
// folded, where the default has 23. Its pictures take a little more care to read.
const BroadAlphabet = lettering.BroadAlphabet

// Options configure a [Generator]. Each zero field means the default, and
// [challenge.Off], which is -1, turns an amount off.
type Options struct {
	// Name is the kind's name. Default "vro".
	Name string `json:"name,omitempty"`
	// Language is the BCP 47 tag of the default wording. Default "en".
	Language string `json:"language,omitempty"`
	// Messages override the wording. The keys are "instruction",
	// "instruction_descending", "case_sensitive" and "case_insensitive".
	Messages challenge.Messages `json:"messages,omitempty"`

	// Alphabet holds the characters to draw from. Every answer mixes the digits,
	// capitals and other characters in it. Default: letters of both cases and
	// digits, without look-alikes.
	Alphabet string `json:"alphabet,omitempty"`
	// MinLength and MaxLength bound the number of characters, 3 to 16. Default 6 and 8.
	MinLength int `json:"min_length,omitempty"`
	MaxLength int `json:"max_length,omitempty"`
	// MaxLabel is the greatest number under a character, from MaxLength to 99.
	// Default 9, or MaxLength if that is more.
	MaxLabel int `json:"max_label,omitempty"`
	// Descending asks for the highest number first.
	Descending bool `json:"descending,omitempty"`
	// CaseSensitive makes letter case count. The default alphabet then drops
	// letters such as c and C.
	CaseSensitive bool `json:"case_sensitive,omitempty"`

	// Width and Height are the size in CSS pixels. Height is at least 72, and
	// Width at least 16 and 26 for each of MaxLength. Default 240 (more if
	// MaxLength needs it) by 80.
	Width  int `json:"width,omitempty"`
	Height int `json:"height,omitempty"`
	// Scale multiplies the pixels, 1 to 4, for dense displays. Default 1.
	Scale int `json:"scale,omitempty"`
	// Dark draws light on dark.
	Dark bool `json:"dark,omitempty"`
	// InkColors are up to 10 colours for the text, cracks and labels, such as
	// "#1a4f8b". Each needs a contrast of 3:1 with the background. Default:
	// colours that suit the background.
	InkColors []string `json:"ink_colors,omitempty"`
	// BackgroundColor is a colour such as "#fff8e7". A picture with your own
	// colours keeps them on a dark page too.
	BackgroundColor string `json:"background_color,omitempty"`
	// Transparent leaves the background out. BackgroundColor then says what lies
	// behind the picture, for the sake of contrast.
	Transparent bool `json:"transparent,omitempty"`
	// Fonts holds TTF, OTF, WOFF or collection files to draw the characters with.
	// Default: five built-in bold faces. Labels always use a built-in face.
	Fonts fs.FS `json:"-"`
	// Tilt is the greatest turn of a character, up to 35 degrees, or -1. Each turns by
	// at least half of it. Default 26.
	// An alphabet that is written from the right gets half the default tilt, warp
	// and cracks, and no hollow character.
	Tilt int `json:"tilt,omitempty"`
	// Warp is the greatest distortion, up to 15 percent of a character's size, or -1. Default 7.
	Warp int `json:"warp,omitempty"`
	// Hollow is the share of characters drawn in outline, up to 100 percent, or -1. Default 40.
	Hollow int `json:"hollow,omitempty"`
	// Lines and Curves count the cracks, up to 12 each, or -1. Default 2 each.
	// With InkColors there are half as many cracks and dots. If the alphabet has
	// accents or is written from the right, the cracks run behind the characters.
	Lines  int `json:"lines,omitempty"`
	Curves int `json:"curves,omitempty"`
	// Dots counts the dots, up to 200, or -1. Default 36, or none if the alphabet
	// has accents or is written from the right.
	Dots int `json:"dots,omitempty"`
	// MixColors changes colour inside characters instead of between them, so
	// that colour no longer shows a program where to cut.
	MixColors bool `json:"mix_colors,omitempty"`
}

const (
	maxLength = 16
	// Under these sizes, in pixels, characters or labels become hard to read.
	minPitch, minHeight = 26, 72
	sideMargins         = 16
)

func (o *Options) resolve(check *option.Checker) {
	check.Name(&o.Name, "vro")
	o.Alphabet = cmp.Or(o.Alphabet, lettering.DefaultAlphabet(o.CaseSensitive))
	check.Span("Length", &o.MinLength, &o.MaxLength, 6, 8, 3, maxLength)
	check.Int("MaxLabel", &o.MaxLabel, max(9, o.MaxLength), o.MaxLength, 99)

	minWidth := sideMargins + minPitch*o.MaxLength
	check.Int("Width", &o.Width, max(240, minWidth), minWidth, option.MaxSide)
	check.Int("Height", &o.Height, 80, minHeight, option.MaxSide)
	check.Scale(&o.Scale, o.Width, o.Height)
	o.resolveNoise(check)
}

func (o *Options) resolveNoise(check *option.Checker) {
	tilt, warp, hollow, cracks, dots := 26, 7, 40, 2, 36
	if len(o.InkColors) > 0 {
		cracks, dots = 1, 18 // they share a colour with some characters
	}
	if lettering.HasDots(o.Alphabet) {
		dots = 0
	}
	if lettering.HasFineLetters(o.Alphabet) {
		tilt, warp, hollow, cracks = tilt/2, warp/2, 0, 1
	}
	check.Amount("Tilt", &o.Tilt, tilt, 35)
	check.Amount("Warp", &o.Warp, warp, 15)
	check.Amount("Hollow", &o.Hollow, hollow, 100)
	check.Amount("Lines", &o.Lines, cracks, 12)
	check.Amount("Curves", &o.Curves, cracks, 12)
	check.Amount("Dots", &o.Dots, dots, 200)
}

func (o *Options) colors(check *option.Checker) *lettering.Colors {
	return lettering.ColorOptions{Inks: o.InkColors, Background: o.BackgroundColor, Transparent: o.Transparent, Dark: o.Dark, Contrast: inkContrast}.Parse(check)
}
