package handwritten

import (
	"io/fs"
	"slices"
	"strings"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/corpus"
	"github.com/captcha/captcha/internal/lang"
	"github.com/captcha/captcha/internal/lettering"
	"github.com/captcha/captcha/internal/option"
)

// Options configure a [Generator]. Each zero field means the default, and
// [challenge.Off], which is -1, turns an amount off.
type Options struct {
	// Name identifies the kind. Default "handwritten".
	Name string `json:"name,omitempty"`
	// Language is the BCP 47 tag of the instruction. Default "en". It does not
	// choose the words: see Words.
	Language string `json:"language,omitempty"`
	// Messages override or add wording. The keys are "instruction" and "case_insensitive".
	Messages challenge.Messages `json:"messages,omitempty"`

	// Width and Height are the picture's size in CSS pixels. Width is at least 18
	// for each character (27 in Chinese), and Height at least 64. Default 280 by 100.
	Width  int `json:"width,omitempty"`
	Height int `json:"height,omitempty"`
	// Scale is the number of pixels to a unit of Width, 1 to 4. Default 1.
	Scale int `json:"scale,omitempty"`
	// Dark draws light ink on a dark ground.
	Dark bool `json:"dark,omitempty"`
	// InkColors are up to 10 colours for the text and its noise, such as
	// "#1a4f8b". Each needs a contrast of 4.5:1 with the background. Default:
	// colours that suit the background. With under four, the stray lines are finer.
	InkColors []string `json:"ink_colors,omitempty"`
	// BackgroundColor is a colour such as "#fff8e7". A picture with your own
	// colours keeps them on a dark page too.
	BackgroundColor string `json:"background_color,omitempty"`
	// Transparent leaves the background out. BackgroundColor then says what lies
	// behind the picture, for the sake of contrast.
	Transparent bool `json:"transparent,omitempty"`

	// MinLength and MaxLength bound the letters of the word. Default 4 to 7, which is all
	// that the built-in list has. With Words they may be 1 to 20, and default to 2 to 10.
	MinLength int `json:"min_length,omitempty"`
	MaxLength int `json:"max_length,omitempty"`
	// MinDigits and MaxDigits bound the digits of the number, 1 to 12. Default 4 to 7.
	MinDigits int `json:"min_digits,omitempty"`
	MaxDigits int `json:"max_digits,omitempty"`

	// Colors is the length of the queue of colours, 1 to 10. Default 10, or the
	// number of InkColors.
	Colors int `json:"colors,omitempty"`
	// Tilt is the most that a character turns, in degrees, up to 25. Default 14.
	Tilt int `json:"tilt,omitempty"`
	// Warp is the most that a stroke is pulled aside, in percent of the height
	// of an x, up to 25. Default 12.
	Warp int `json:"warp,omitempty"`
	// Lines is the number of stray lines across each of the two, up to 5. Default 1.
	Lines int `json:"lines,omitempty"`
	// Dots is the number of specks of ink, up to 500. Default 24, or none with
	// words that are written from the right.
	Dots int `json:"dots,omitempty"`

	// Words replaces the English words by those of its .txt files or, with none, its .csv,
	// .tsv and .dic files. They are UTF-8 or UTF-16, in any script that the samples cover.
	// Order, case and repeats do not matter.
	//
	// A file has a word a line, or is a table: CSV, TSV, a frequency list or a Hunspell
	// dictionary. A table's words are the column headed "word", or else the only column of
	// words, and its header is dropped. Lines that start with #, entries of another length
	// and entries with anything but letters are left out. [New] fails if that leaves under
	// half of a file's lines and under 100 words, or if the lengths leave under a tenth of
	// the words and under 10.
	Words fs.FS `json:"-"`
	// Corpus holds .corpus files from "captcha corpus build", which are merged, and Fonts
	// holds handwriting typefaces (.ttf, .otf, .woff, .ttc, .otc). A character is drawn
	// from all of these that have it; failing that from its capital in Corpus; and failing
	// that from the built-in a-z and 0-9. If none has it, [New] fails and names it.
	Corpus fs.FS `json:"-"`
	Fonts  fs.FS `json:"-"`
}

const (
	// The least room in which a character can be read.
	minCharWidth, minHeight = 18, 64
	// A word and a number of these lengths stay within the limit on an answer.
	maxLength, maxDigits = 20, option.MaxAnswer - 20
)

func (o *Options) resolve(check *option.Checker) {
	check.Name(&o.Name, "handwritten")
	check.Int("Width", &o.Width, 280, 4*minCharWidth, option.MaxSide)
	check.Int("Height", &o.Height, 100, minHeight, option.MaxSide)
	check.Scale(&o.Scale, o.Width, o.Height)
	if o.Words == nil {
		check.Span("Length", &o.MinLength, &o.MaxLength, 4, 7, 4, 7)
	} else {
		check.Span("Length", &o.MinLength, &o.MaxLength, 2, 10, 1, maxLength)
	}
	check.Span("Digits", &o.MinDigits, &o.MaxDigits, 4, 7, 1, maxDigits)
	check.Int("Colors", &o.Colors, queueLength, 1, queueLength)
	check.Amount("Tilt", &o.Tilt, 14, 25)
	check.Amount("Warp", &o.Warp, 12, 25)
	check.Amount("Lines", &o.Lines, 1, 5)
}

// resolveDots waits for the words. A reader knows an ä from a speck by its word,
// but in Hebrew and Arabic a dot makes another letter or is one.
func (o *Options) resolveDots(check *option.Checker, words []string) {
	dots := 24
	if slices.ContainsFunc(words, func(word string) bool { return strings.ContainsFunc(word, lang.RightToLeft) }) {
		dots = 0
	}
	check.Amount("Dots", &o.Dots, dots, 500)
}

// checkRoom refuses a picture too narrow for the longest word or number.
func (o *Options) checkRoom(check *option.Checker, words []string) {
	widest := o.MaxDigits * minCharWidth
	for _, word := range words {
		width := 0
		for _, char := range word {
			if width += minCharWidth; !corpus.Alphabetic(char) {
				width += minCharWidth / 2
			}
		}
		widest = max(widest, width)
	}
	if o.Width < widest {
		check.Failf("Width", "%d is too narrow to read: the longest word or number needs %d, or a lower MaxLength or MaxDigits", o.Width, widest)
	}
}

func (o *Options) colors(check *option.Checker) *lettering.Colors {
	return lettering.ColorOptions{Inks: o.InkColors, Background: o.BackgroundColor, Transparent: o.Transparent, Dark: o.Dark, Contrast: leastContrast}.Parse(check)
}
