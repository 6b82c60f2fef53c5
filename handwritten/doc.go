// Package handwritten is Rao and Singh's handwritten CAPTCHA: a word and a
// number, each character a random sample of handwriting in a colour of its own.
//
// The built-in samples are traced from handwriting typefaces, and they and the
// words are public. A site is better off with its own: see [Options.Corpus],
// [Options.Fonts] and [Options.Words].
//
// [New] makes the kind, for a challenge.Manager or as one of the root package's Puzzles.
// The word and the number pass in either order.
//
//	kind, err := handwritten.New(&handwritten.Options{Words: os.DirFS("words"), Language: "de"})
package handwritten
