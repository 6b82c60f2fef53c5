// Package rotate asks a person to turn discs until the object on each is upright.
// It needs no typing.
//
// A response is the degrees by which each disc must turn clockwise: "75 310", in
// which -50 would do for 310. The prompt's [challenge.Angles] says where the discs are.
//
// It is weak: a blind guess passes about once in a hundred tries, and a program
// that has the built-in pictures nearly always. Offer it with a proof of work.
//
// As a puzzle of the recommended set-up it gets that work, and the widget collects the response:
//
//	kind, err := rotate.New(nil)
//	guard, err := captcha.New(&captcha.Options{Puzzles: []challenge.Kind{kind, speech}})
package rotate
