// Package twostep is the two-step CAPTCHA of Adarsh Baluni and Sayali Gole: pick
// the one picture in a grid that answers a question, then read the four
// characters at the ends of its column and row.
//
// A response is the cell's number, counted from 1 along the rows, then the
// characters at the top, bottom, left and right: "5 K7QA". The prompt's
// [challenge.Grid] says where cells and characters lie in the picture.
//
// A program that reads the characters passes once in 9, and one that also knows
// the pictures passes always. The built-in pictures are public, so prefer your
// own: see [Options.Pictures].
//
// [New] makes the kind, for a challenge.Manager or as one of the root package's Puzzles:
//
//	kind, err := twostep.New(&twostep.Options{Pictures: os.DirFS("pictures")})
package twostep
