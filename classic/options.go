package classic

import (
	"cmp"
	"io/fs"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/lettering"
	"github.com/captcha/captcha/internal/option"
)

// Source is where the text comes from.
type Source string

// The sources of text.
const (
	Random Source = "random" // characters of Options.Alphabet
	Digits Source = "digits"
	Sum    Source = "sum" // such as 47+8; a blind guess passes 1 in 80
)

// Difficulty is a preset for the amounts of distortion and noise.
type Difficulty string

// The presets, and the amounts that they set:
//
//	        Tilt  Warp  Overlap  Hollow  Lines  Decoys  Dots
//	Easy    14    6     1        20      1      4       16
//	Normal  22    10    3        30      2      6       28
//	Hard    28    14    5        45      3      12      44
const (
	Easy   Difficulty = "easy"
	Normal Difficulty = "normal"
	Hard   Difficulty = "hard"
)

// BroadAlphabet is a value for Options.Alphabet with 31 symbols once case is
// folded, where the default has 23. Its pictures take a little more care to read.
const BroadAlphabet = lettering.BroadAlphabet

// Options configure a [Generator]. Each zero field means the default, and
// [challenge.Off], which is -1, turns an amount off.
type Options struct {
	// Name is the kind's name. Default "classic".
	Name string `json:"name,omitempty"`
	// Language is the BCP 47 tag of the default wording. Default "en".
	Language string `json:"language,omitempty"`
	// Messages override the wording. The keys are "instruction",
	// "instruction_digits", "instruction_sum", "case_sensitive" and "case_insensitive".
	// One of the last two ends the prompt if the alphabet has letters with a case.
	Messages challenge.Messages `json:"messages,omitempty"`

	// Source is where the text comes from. Default [Random].
	Source Source `json:"source,omitempty"`
	// Alphabet holds the characters of [Random] text, in any script that Fonts
	// cover. Default: letters of both cases and digits, without look-alikes.
	//
	// A script that runs from the right is drawn so, and digits and Latin letters in it
	// run from the left, as in print. Such a mixed answer passes in reading order and also
	// typed straight on from the right, which at most doubles the odds of a guess.
	// Characters stand alone, so scripts that join show their isolated forms.
	Alphabet string `json:"alphabet,omitempty"`
	// MinLength and MaxLength bound the number of characters, 1 to 32. Default
	// 5 and 7. A [Sum] has neither.
	MinLength int `json:"min_length,omitempty"`
	MaxLength int `json:"max_length,omitempty"`
	// CaseSensitive makes letter case count. The default alphabet then drops
	// letters such as c and C.
	CaseSensitive bool `json:"case_sensitive,omitempty"`

	// Width and Height are the size in CSS pixels. Height is at least 30, and
	// Width at least 16 and 20 for each of MaxLength. Default 240 (more if
	// MaxLength needs it) by 80.
	Width  int `json:"width,omitempty"`
	Height int `json:"height,omitempty"`
	// Scale multiplies the pixels, 1 to 4, for dense displays. Default 1.
	Scale int `json:"scale,omitempty"`
	// Dark draws light on dark.
	Dark bool `json:"dark,omitempty"`
	// InkColors are up to 10 colours for the text and its noise, such as "#1a4f8b" or
	// "#06c". Two or more read better than one. Each needs a contrast of 3:1 with the
	// background, and less is an error that gives the ratio. Default: colours that suit
	// the background.
	InkColors []string `json:"ink_colors,omitempty"`
	// BackgroundColor is a colour such as "#fff8e7". A picture with your own colours keeps
	// them on a dark page too. Default: white, or near black with Dark.
	BackgroundColor string `json:"background_color,omitempty"`
	// Transparent leaves the background out, as does a BackgroundColor of "transparent".
	// Neither goes with Backgrounds. With Transparent, BackgroundColor says what lies
	// behind the picture, for the sake of contrast.
	Transparent bool `json:"transparent,omitempty"`
	// Fonts holds TTF, OTF, WOFF or collection files. Default: five built-in bold faces.
	//
	// Thin strokes are thickened to about a ninth of an em, or as far as leaves a dense
	// character's gaps open. A variable font is drawn at its default weight. A face is
	// passed over for a character that nobody could read in it. If no other face has that
	// character, the error names the font and one of these reasons:
	//
	//   - It is a colour font, or has an outline that cannot be read.
	//   - It has symbols in the place of ASCII letters or digits, as dingbat and
	//     barcode fonts do. This goes by likeness to the built-in faces, so a very
	//     ornate script may be refused too, and other scripts are not judged.
	//   - It has only capitals, or only small letters, and CaseSensitive is set.
	//   - It draws two symbols of the alphabet with one shape.
	Fonts fs.FS `json:"-"`
	// Backgrounds holds PNG, JPEG, GIF, WebP, TIFF or BMP pictures to draw on, cropped to
	// fit and faded so that the text keeps a contrast of 3:1. Default: wavy stripes.
	Backgrounds fs.FS `json:"-"`

	// Difficulty sets the defaults of the fields below. Default [Normal].
	//
	// A picture under 40 px high gets half the lines and a third of the dots and decoys.
	// One of a single ink gets half the lines and no overlap. An alphabet that has accents
	// or is written from the right gets half the lines, behind the text, and no dots or
	// decoys, which could pass for its marks. One from the right also gets half the tilt
	// and warp, and no overlap or hollow character. An amount that you set is kept.
	Difficulty Difficulty `json:"difficulty,omitempty"`
	// Tilt is the greatest turn of a character, up to 35 degrees, or -1.
	// Each turns by at least half of it.
	Tilt int `json:"tilt,omitempty"`
	// Warp is the greatest distortion, up to 20 percent of a character's size, or -1.
	Warp int `json:"warp,omitempty"`
	// Overlap is how far neighbours close up, up to 20 percent of a character's size, or -1.
	Overlap int `json:"overlap,omitempty"`
	// Hollow is the share of characters drawn in outline, up to 100 percent, or -1.
	// A filter that erases thin lines erases these too.
	Hollow int `json:"hollow,omitempty"`
	// Lines counts the curves through the whole text, up to 8, or -1.
	Lines int `json:"lines,omitempty"`
	// Decoys counts the arcs and short strokes, up to 40, or -1.
	Decoys int `json:"decoys,omitempty"`
	// Dots counts the dots, up to 200, or -1.
	Dots int `json:"dots,omitempty"`
}

const (
	// Under these sizes, in pixels, characters become hard to read.
	minPitch, minHeight = 20, 30
	sideMargins         = 16
	// A picture under this height has narrower margins and less noise.
	smallHeight = 40
	sumLength   = len("47+8")
)

func (o *Options) resolve(check *option.Checker) {
	check.Name(&o.Name, "classic")
	o.resolveText(check)
	minWidth := sideMargins + minPitch*o.MaxLength
	if o.Width >= sideMargins+minPitch && o.Width < minWidth {
		check.Failf("Width", "%d is outside %d to %d: it has room for %d characters, and MaxLength is %d",
			o.Width, minWidth, option.MaxSide, (o.Width-sideMargins)/minPitch, o.MaxLength)
	}
	check.Int("Width", &o.Width, max(240, sideMargins+30*o.MaxLength), minWidth, option.MaxSide)
	check.Int("Height", &o.Height, 80, minHeight, option.MaxSide)
	check.Scale(&o.Scale, o.Width, o.Height)
	o.resolveNoise(check)
}

func (o *Options) resolveNoise(check *option.Checker) {
	preset, known := map[Difficulty]Options{
		Easy:   {Tilt: 14, Warp: 6, Overlap: 1, Hollow: 20, Lines: 1, Decoys: 4, Dots: 16},
		Normal: {Tilt: 22, Warp: 10, Overlap: 3, Hollow: 30, Lines: 2, Decoys: 6, Dots: 28},
		Hard:   {Tilt: 28, Warp: 14, Overlap: 5, Hollow: 45, Lines: 3, Decoys: 12, Dots: 44},
	}[cmp.Or(option.Lowered(o.Difficulty), Normal)]
	if !known {
		check.Failf("Difficulty", "%.20q is not %s, %s or %s", o.Difficulty, Easy, Normal, Hard)
	}
	o.ease(&preset)
	check.Amount("Tilt", &o.Tilt, preset.Tilt, 35)
	check.Amount("Warp", &o.Warp, preset.Warp, 20)
	check.Amount("Overlap", &o.Overlap, preset.Overlap, 20)
	check.Amount("Hollow", &o.Hollow, preset.Hollow, 100)
	check.Amount("Lines", &o.Lines, preset.Lines, 8)
	check.Amount("Decoys", &o.Decoys, preset.Decoys, 40)
	check.Amount("Dots", &o.Dots, preset.Dots, 200)
}

// ease takes from a preset the noise that would make these options hard to read.
func (o *Options) ease(preset *Options) {
	small, dotted, oneInk := o.Height < smallHeight, lettering.HasDots(o.Alphabet), len(o.InkColors) == 1
	if small || dotted || oneInk {
		preset.Lines = (preset.Lines + 1) / 2
	}
	if small {
		preset.Decoys, preset.Dots = preset.Decoys/3, preset.Dots/3
	}
	if dotted {
		preset.Decoys, preset.Dots = 0, 0 // a short stroke passes for an accent or a yod
	}
	if lettering.HasFineLetters(o.Alphabet) {
		preset.Tilt, preset.Warp = preset.Tilt/2, preset.Warp/2
		preset.Hollow, preset.Overlap = 0, 0 // an outline runs dots together, and a neighbour hides a corner
	}
	if oneInk {
		preset.Overlap = 0 // no colour shows where a character ends
	}
}

func (o *Options) resolveText(check *option.Checker) {
	o.Source = cmp.Or(option.Lowered(o.Source), Random)
	if o.Source != Random && o.Alphabet != "" {
		check.Failf("Alphabet", "it applies only when Source is %s", Random)
	}
	switch o.Source {
	case Random:
		o.Alphabet = cmp.Or(o.Alphabet, lettering.DefaultAlphabet(o.CaseSensitive))
	case Digits:
		o.Alphabet = "0123456789"
	case Sum:
		if o.MinLength != 0 || o.MaxLength != 0 {
			check.Failf("Source", "a %s has no MinLength or MaxLength", Sum)
		}
		o.Alphabet, o.MinLength, o.MaxLength = "0123456789+", sumLength, sumLength
	default:
		check.Failf("Source", "%.20q is not %s, %s or %s", o.Source, Random, Digits, Sum)
	}
	check.Span("Length", &o.MinLength, &o.MaxLength, 5, 7, 1, option.MaxAnswer)
}

func (o *Options) colors(check *option.Checker) *lettering.Colors {
	return lettering.ColorOptions{Inks: o.InkColors, Background: o.BackgroundColor, Transparent: o.Transparent, Dark: o.Dark, Contrast: leastContrast}.Parse(check)
}
