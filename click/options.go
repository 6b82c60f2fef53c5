package click

import (
	"io/fs"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/option"
	"github.com/captcha/captcha/internal/scene"
)

// Options configure a [Generator]. Each zero field means the default, and
// [challenge.Off], which is -1, turns an amount off.
type Options struct {
	// Name identifies the kind. Default "click".
	Name string `json:"name,omitempty"`
	// Language is the BCP 47 tag of the prompt. Default English.
	Language string `json:"language,omitempty"`
	// Messages override the wording. The one key is "instruction".
	Messages challenge.Messages `json:"messages,omitempty"`

	// Width and Height are the picture's size, with the row of objects to
	// find. Default 320 by 296, and at least 280 by 240.
	Width  int `json:"width,omitempty"`
	Height int `json:"height,omitempty"`
	// Scale multiplies the pixels, 1 to 4, for dense screens.
	Scale int `json:"scale,omitempty"`
	// Dark paints the background by night, or dims a photograph.
	Dark bool `json:"dark,omitempty"`

	// Count is the number of objects to find, 3 to 5. Default 4. With 3, a blind
	// guess passes about once in 10,000 tries.
	Count int `json:"count,omitempty"`
	// Decoys is the number of other objects, up to 16 if they fit. Default 5, or
	// as many as fit. The default size holds 11 objects in all.
	Decoys int `json:"decoys,omitempty"`
	// Tolerance is how far from an object's middle a point may be, 6 to 26
	// pixels. Default 25, which takes in the whole object.
	Tolerance int `json:"tolerance,omitempty"`
	// Tilt is the most that an object turns, in degrees up to 180. Default 35.
	Tilt int `json:"tilt,omitempty"`

	// Backgrounds replaces the painted landscapes with parts of its photographs,
	// each of 64 pixels a side or more.
	Backgrounds fs.FS `json:"-"`
}

// These fix where answers lie, so they must not change.
const (
	rowHeight = 56 // of the row of objects to find
	margin    = 28
	spacing   = 54 // over twice the greatest tolerance, so that no point is on two objects
)

func (o *Options) resolve(check *option.Checker) {
	check.Name(&o.Name, "click")
	check.Int("Width", &o.Width, 320, 280, option.MaxSide)
	check.Int("Height", &o.Height, 296, 240, option.MaxSide)
	check.Scale(&o.Scale, o.Width, o.Height)
	check.Int("Count", &o.Count, 4, 3, 5)
	room := o.field().Room() - o.Count
	check.Amount("Decoys", &o.Decoys, min(5, room), 16)
	if o.Decoys > room {
		check.Failf("Decoys", "a picture of %dx%d has room for %d beside the %d to find", o.Width, o.Height, room, o.Count)
	}
	check.Int("Tolerance", &o.Tolerance, 25, 6, spacing/2-1)
	check.Amount("Tilt", &o.Tilt, 35, 180)
}

func (o *Options) field() scene.Field {
	return scene.Field{View: challenge.Box{Y: rowHeight, Width: o.Width, Height: o.Height - rowHeight}, Margin: margin, Spacing: spacing}
}
