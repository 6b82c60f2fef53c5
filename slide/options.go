package slide

import (
	"io/fs"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/option"
	"github.com/captcha/captcha/internal/scene"
)

// Options configure a [Generator]. Each zero field means the default, and
// [challenge.Off], which is -1, turns an amount off.
type Options struct {
	// Name identifies the kind. Default "slide".
	Name string `json:"name,omitempty"`
	// Language is the BCP 47 tag of the prompt. Default English.
	Language string `json:"language,omitempty"`
	// Messages override the wording. The one key is "instruction".
	Messages challenge.Messages `json:"messages,omitempty"`

	// Width and Height are the picture's size, with the tray that the piece
	// starts in. Default 320 by 272, and at least 240 by 220.
	Width  int `json:"width,omitempty"`
	Height int `json:"height,omitempty"`
	// Scale multiplies the pixels, 1 to 4, for dense screens.
	Scale int `json:"scale,omitempty"`
	// Dark paints the background by night, or dims a photograph.
	Dark bool `json:"dark,omitempty"`

	// Decoys is the number of holes of other shapes, up to 8 if they fit. Default
	// 3, or as many as fit. The default size holds 5.
	Decoys int `json:"decoys,omitempty"`
	// Tolerance is how far from its place the piece may be, 6 to 20 pixels in any
	// direction. Twice as many make a blind guess four times as likely. Default 7.
	Tolerance int `json:"tolerance,omitempty"`

	// Backgrounds replaces the painted landscapes with parts of its photographs,
	// each of 64 pixels a side or more.
	Backgrounds fs.FS `json:"-"`
}

// These fix where answers lie, so they must not change.
const (
	trayHeight = 72
	margin     = 34
)

const (
	pieceSide = 64 // with its knobs
	spacing   = pieceSide + 4
)

func (o *Options) resolve(check *option.Checker) {
	check.Name(&o.Name, "slide")
	check.Int("Width", &o.Width, 320, 240, option.MaxSide)
	check.Int("Height", &o.Height, 272, 220, option.MaxSide)
	check.Scale(&o.Scale, o.Width, o.Height)
	room := o.field().Room() - 1
	check.Amount("Decoys", &o.Decoys, min(3, room), 8)
	if o.Decoys > room {
		check.Failf("Decoys", "a picture of %dx%d has room for %d", o.Width, o.Height, room)
	}
	check.Int("Tolerance", &o.Tolerance, 7, 6, 20)
}

func (o *Options) field() scene.Field {
	return scene.Field{View: challenge.Box{Width: o.Width, Height: o.Height - trayHeight}, Margin: margin, Spacing: spacing}
}

func (o *Options) pieceBox() challenge.Box {
	return challenge.Box{X: (o.Width - pieceSide) / 2, Y: o.Height - (trayHeight+pieceSide)/2, Width: pieceSide, Height: pieceSide}
}
