// Package slide asks a person to move a jigsaw piece into its hole, among holes of
// other shapes. It needs no typing.
//
// A response is the x and y of the piece's middle, in CSS pixels from the
// picture's top left corner: "140 62". The picture holds the piece too, in a
// transparent tray at the bottom, and the prompt's [challenge.Piece] says where.
//
// It is weak: a program that matches outlines passes nearly always. Offer it with
// a proof of work.
//
// As a puzzle of the recommended set-up it gets that work, and the widget collects the response:
//
//	kind, err := slide.New(nil)
//	guard, err := captcha.New(&captcha.Options{Puzzles: []challenge.Kind{kind, speech}})
package slide
