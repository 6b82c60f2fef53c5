// Package lettering is what the kinds that show characters share: alphabets,
// the filter for rude words, the built-in typefaces, and rows of tilted text.
package lettering
