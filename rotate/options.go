package rotate

import (
	"io/fs"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/option"
)

// Options configure a [Generator]. Each zero field means the default, and
// [challenge.Off], which is -1, turns an amount off.
type Options struct {
	// Name identifies the kind. Default "rotate".
	Name string `json:"name,omitempty"`
	// Language is the BCP 47 tag of the prompt. Default English.
	Language string `json:"language,omitempty"`
	// Messages override the wording. The one key is "instruction".
	Messages challenge.Messages `json:"messages,omitempty"`

	// Width and Height are the picture's size. Default 160 for each disc by
	// 184, and at least 100 for each disc by 100.
	Width  int `json:"width,omitempty"`
	Height int `json:"height,omitempty"`
	// Scale multiplies the pixels, 1 to 4, for dense screens.
	Scale int `json:"scale,omitempty"`
	// Dark paints the background by night, or dims a photograph.
	Dark bool `json:"dark,omitempty"`

	// Discs is the number of discs, 1 to 3. Each makes a blind guess about ten times
	// less likely. Default 2.
	Discs int `json:"discs,omitempty"`
	// Tolerance is how far from upright an object may be, 4 to 19 degrees either
	// way. Default 15.
	Tolerance int `json:"tolerance,omitempty"`
	// Clutter is the number of dots and rings behind each object, up to 40. Default 12.
	Clutter int `json:"clutter,omitempty"`

	// Backgrounds replaces the painted landscapes with parts of its photographs,
	// each of 64 pixels a side or more.
	Backgrounds fs.FS `json:"-"`
}

func (o *Options) resolve(check *option.Checker) {
	const leastRoom = 100 // for a disc whose object can be made out
	check.Name(&o.Name, "rotate")
	check.Int("Discs", &o.Discs, 2, 1, 3)
	check.Int("Width", &o.Width, 160*o.Discs, leastRoom*o.Discs, option.MaxSide)
	check.Int("Height", &o.Height, 184, leastRoom, option.MaxSide)
	check.Scale(&o.Scale, o.Width, o.Height)
	check.Int("Tolerance", &o.Tolerance, 15, 4, leastTurn-1)
	check.Amount("Clutter", &o.Clutter, 12, 40)
}

// discBoxes puts each disc in the middle of an equal share of the width.
func (o *Options) discBoxes() (boxes []challenge.Box) {
	share := o.Width / o.Discs
	radius := min(share, o.Height) * 2 / 5
	for i := range o.Discs {
		boxes = append(boxes, challenge.Box{X: i*share + share/2 - radius, Y: o.Height/2 - radius, Width: 2 * radius, Height: 2 * radius})
	}
	return boxes
}
