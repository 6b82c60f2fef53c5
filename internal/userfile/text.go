package userfile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io/fs"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

const maxTextMiB = 16

// Line is a line of text and its number in the file, from 1.
type Line struct {
	Number int
	Text   string
}

// ReadText reads a text file of up to 16 MiB through [DecodeText].
func ReadText(fsys fs.FS, name string) (string, error) {
	data, err := Read(fsys, name, maxTextMiB)
	if err != nil {
		return "", err
	}
	text, err := DecodeText(data)
	if err != nil {
		if f := formatByContent(data[:min(len(data), headBytes)]); f != nil {
			return "", &UnreadError{name, f.name, "save it as UTF-8 text"}
		}
		return "", fmt.Errorf("%q: %w", name, err)
	}
	return text, nil
}

// Lines returns the lines of text that are not blank, trimmed.
func Lines(text string) []Line {
	var lines []Line
	for i, line := range strings.Split(text, "\n") {
		line = strings.TrimFunc(line, func(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) })
		if line != "" {
			lines = append(lines, Line{Number: i + 1, Text: line})
		}
	}
	return lines
}

// DecodeText turns UTF-8 or UTF-16, with or without a byte-order mark, into
// composed (NFC) text whose lines end in "\n". It does not guess at code pages.
func DecodeText(data []byte) (string, error) {
	text := string(data)
	if order := utf16Order(data); order != nil {
		if len(data)%2 != 0 {
			return "", errors.New("the UTF-16 text ends in half a character")
		}
		units := make([]uint16, len(data)/2)
		for i := range units {
			units[i] = order.Uint16(data[2*i:])
		}
		text = string(utf16.Decode(units))
	}
	// A mark can also stand where files were joined; Ctrl-Z ends DOS files.
	text = strings.NewReplacer("\ufeff", "", "\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(strings.TrimSuffix(text, "\x1a"))
	if at := strings.IndexFunc(text, func(r rune) bool { return r == utf8.RuneError || r == 0 }); at >= 0 {
		return "", fmt.Errorf("line %d is not UTF-8 or UTF-16 text; save the file as UTF-8", 1+strings.Count(text[:at], "\n"))
	}
	return norm.NFC.String(text), nil
}

// utf16Order goes by the mark, or else by where the zero bytes of ASCII characters fall.
func utf16Order(data []byte) binary.ByteOrder {
	switch {
	case bytes.HasPrefix(data, []byte{0xff, 0xfe}):
		return binary.LittleEndian
	case bytes.HasPrefix(data, []byte{0xfe, 0xff}):
		return binary.BigEndian
	}
	var zeros [2]int
	for i, b := range data {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case 32*(zeros[0]+zeros[1]) <= len(data): // a stray zero in UTF-8 is damage
		return nil
	case zeros[1] > zeros[0]:
		return binary.LittleEndian
	default:
		return binary.BigEndian
	}
}
