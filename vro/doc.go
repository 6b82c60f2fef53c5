// Package vro is the variant random order CAPTCHA of PradeepKumar, Ramachandaran
// and Saravanan: coloured characters, each over a number, typed in the order of
// those numbers.
//
// Colour helps people to tell the characters apart, and helps programs as much:
// [Segment], the paper's snake scan, cuts a picture where its colour changes, and
// Options.MixColors prevents that. The tests use it to show that every character
// survives its cracks.
//
// [New] makes the kind, for a challenge.Manager or as one of the root package's Puzzles:
//
//	kind, err := vro.New(nil)
//	manager, err := challenge.NewManager(&challenge.Options{Kinds: []challenge.Kind{kind}})
package vro
