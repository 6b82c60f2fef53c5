package lettering

import (
	"encoding/hex"
	"fmt"
	"image/color"
	"slices"
	"strings"

	"github.com/captcha/captcha/internal/option"
	"github.com/captcha/captcha/raster"
)

const maxInks = 10

// ColorOptions are the fields with which a site sets a kind's colours.
type ColorOptions struct {
	Inks              []string
	Background        string
	Transparent, Dark bool
	// Contrast is the least that the kind's strokes need.
	Contrast raster.Fixed
}

// Colors are a site's own colours.
type Colors struct {
	Paper color.RGBA
	// Inks are distinct. If there are none, the kind picks some that suit the paper.
	Inks        []color.RGBA
	Transparent bool

	contrast raster.Fixed
}

// Parse returns nil if no colour is set, and the kind is to use its own.
func (o ColorOptions) Parse(check *option.Checker) *Colors {
	if len(o.Inks) == 0 && o.Background == "" && !o.Transparent {
		return nil
	}
	c := &Colors{Paper: plainPaper(o.Dark), Transparent: o.Transparent, contrast: o.Contrast}
	if background := strings.TrimSpace(o.Background); strings.EqualFold(background, "transparent") {
		c.Transparent = true
	} else if o.Background != "" {
		c.Paper = parseColor(check, "BackgroundColor", background)
	}
	if len(o.Inks) > maxInks {
		check.Failf("InkColors", "it has %d colours and the limit is %d", len(o.Inks), maxInks)
		return nil
	}
	for _, text := range o.Inks {
		// Two entries of one colour would tell a program what the eye cannot see.
		if ink := parseColor(check, "InkColors", text); !slices.Contains(c.Inks, ink) {
			c.Inks = append(c.Inks, ink)
		}
	}
	check.Fail("InkColors", c.CheckContrast(c.Paper))
	return c
}

func plainPaper(dark bool) color.RGBA {
	if dark {
		return color.RGBA{24, 24, 24, 255}
	}
	return color.RGBA{255, 255, 255, 255}
}

func parseColor(check *option.Checker, field, text string) color.RGBA {
	digits := strings.TrimPrefix(strings.TrimSpace(text), "#")
	if len(digits) == len("rgb") {
		digits = string([]byte{digits[0], digits[0], digits[1], digits[1], digits[2], digits[2]})
	}
	rgb, err := hex.DecodeString(digits)
	if err != nil || len(rgb) != len("rgb") {
		check.Failf(field, "%.30q is not a colour such as #1a4f8b or #06c", text)
		return color.RGBA{A: 255}
	}
	return color.RGBA{rgb[0], rgb[1], rgb[2], 255}
}

// CheckContrast returns an error with the ratio if an ink is too faint on ground.
func (c *Colors) CheckContrast(ground color.RGBA) error {
	for _, ink := range c.Inks {
		if ratio := raster.Contrast(ink, ground); ratio < c.contrast {
			// Rounded down, as WCAG has it, so that a miss never reads as the ratio needed.
			return fmt.Errorf("#%x on #%x has a contrast of %.2f:1, and people need %g:1 to read it",
				[]byte{ink.R, ink.G, ink.B}, []byte{ground.R, ground.G, ground.B}, float64((100*ratio).Floor())/100, float64(c.contrast)/float64(raster.One))
		}
	}
	return nil
}

// HasInks reports whether the site has inks of its own. C may be nil.
func (c *Colors) HasInks() bool { return c != nil && c.Inks != nil }

// IsDark reports whether the paper takes light ink.
func (c *Colors) IsDark() bool { return isDark(c.Paper) }

func isDark(ground color.RGBA) bool {
	return raster.Contrast(ground, color.RGBA{255, 255, 255, 255}) > raster.Contrast(ground, color.RGBA{A: 255})
}

// For returns the colours of a look. An opaque picture keeps the site's. A
// transparent one lies on the page, so its inks are lightened for a dark page.
func (c *Colors) For(dark bool) *Colors {
	if c == nil || !c.Transparent || !dark || c.IsDark() {
		return c
	}
	const onDark = 7 * raster.One // leaves a margin for pages that are only fairly dark
	night := &Colors{Paper: plainPaper(true), Transparent: true, contrast: c.contrast}
	for _, ink := range c.Inks {
		night.Inks = append(night.Inks, raster.Legible(ink, night.Paper, onDark))
	}
	return night
}

// Shade returns the paper moved by a share towards black or white, or by as
// much of that as leaves every ink its contrast.
func (c *Colors) Shade(share raster.Fixed) color.RGBA {
	for ; share > 0; share /= 2 {
		shade := raster.Mix(c.Paper, plainPaper(!c.IsDark()), share)
		if isDark(shade) == c.IsDark() && c.CheckContrast(shade) == nil {
			return shade
		}
	}
	return c.Paper
}

// Finish makes a palette transparent if the site asks for that. C may be nil.
func (c *Colors) Finish(palette *raster.Palette) *raster.Palette {
	if c != nil && c.Transparent {
		return palette.Transparent()
	}
	return palette
}
