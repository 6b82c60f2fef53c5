// Package handwritten is Rao and Singh's handwritten CAPTCHA: a word and a
// number, each character a random sample of handwriting in a colour of its own.
//
// The built-in samples are traced from handwriting typefaces, and they and the
// words are public. A site is better off with its own: see [Options.Corpus],
// [Options.Fonts] and [Options.Words].
package handwritten
