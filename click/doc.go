// Package click asks a person to select objects in a picture, in the order of a
// row above it and among decoys. It needs no typing.
//
// A response is the x and y of each point in turn, in CSS pixels from the
// picture's top left corner: "40 112 251 87 160 240 93 201".
//
// It is weak against a program that is written for it, since the row shows what
// to look for. Offer it with a proof of work.
//
// As a puzzle of the recommended set-up it gets that work, and the widget collects the response:
//
//	kind, err := click.New(nil)
//	guard, err := captcha.New(&captcha.Options{Puzzles: []challenge.Kind{kind, speech}})
package click
