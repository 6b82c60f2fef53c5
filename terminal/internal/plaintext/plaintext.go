// Package plaintext keeps text that is written to a terminal from steering it.
package plaintext

import (
	"strings"
	"unicode"
)

// Clean drops every control character but the newline, and replaces bytes that
// are not UTF-8.
func Clean(text string) string {
	return strings.Map(func(r rune) rune {
		if r != '\n' && unicode.IsControl(r) {
			return -1
		}
		return r
	}, text)
}
