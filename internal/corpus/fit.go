package corpus

import (
	"image"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// Fit returns the box in which ink of the given proportions reads as the
// character: its size and its place on the baseline. A picture of one letter
// shows neither, so both go by what the letter is.
func Fit(char rune, size image.Point) image.Rectangle {
	size = image.Pt(max(size.X, 0), max(size.Y, 1))
	top, bottom, known := reach(char)
	if height := bottom - top; !known && size.X > size.Y {
		spare := height - max(1, height*size.Y/size.X) // 一 stays flat
		return image.Rect(0, top+spare/2, height, bottom-(spare+1)/2)
	}
	return image.Rect(0, top, min(size.X*(bottom-top)/size.Y, MaxWidth*7/8), bottom)
}

// Alphabetic reports whether Fit knows a character's own height. It gives all others the same square.
func Alphabetic(char rune) bool {
	return '0' <= char && char <= '9' || unicode.In(char, unicode.Latin, unicode.Greek, unicode.Cyrillic)
}

func reach(char rune) (top, bottom int, known bool) {
	const ascender, capital, descender, hook, accent = -100, -90, 38, 20, 30
	if !Alphabetic(char) {
		return ascender, 12, false
	}
	parts := []rune(norm.NFD.String(string(char)))
	base := parts[0]
	top = -XHeight
	switch {
	case strings.ContainsRune("bdfhklßðþłđħбђћδθλβζξфφψ", base):
		top = ascender
	case strings.ContainsRune("ijtіј", base), !unicode.IsLower(base):
		top = capital
	}
	switch {
	case strings.ContainsRune("gjpqyþŋруфјђγημρςχβζξφψ", base):
		bottom = descender
	case strings.ContainsRune("дцщџДЦЩЏ", base):
		bottom = hook
	}
	for _, mark := range parts[1:] {
		const above = 230 // a canonical combining class
		if norm.NFD.PropertiesString(string(mark)).CCC() != above {
			bottom = max(bottom, accent)
		} else if !strings.ContainsRune("ijіј", base) {
			top = max(top-accent, -Ascent)
		}
	}
	return top, bottom, true
}
