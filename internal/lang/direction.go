package lang

import "unicode"

// RightToLeft reports whether a character is a letter of a script that is written
// from the right. The widget's words.js lists the same scripts.
func RightToLeft(char rune) bool {
	return char >= 0x590 && unicode.IsLetter(char) &&
		unicode.In(char, unicode.Hebrew, unicode.Arabic, unicode.Syriac, unicode.Thaana, unicode.Nko, unicode.Adlam)
}
