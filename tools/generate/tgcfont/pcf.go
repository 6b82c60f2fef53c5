package main

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"strings"
)

const glyphWidth, glyphHeight = 9, 15

// Types of table, and the one layout that Debian's fonts use: big-endian, the
// leftmost pixel in the top bit, rows padded to four bytes.
const (
	metricsTable   = 4
	bitmapsTable   = 8
	encodingsTable = 32
	layout         = 0x0e
	byteMetrics    = 0x100
)

// pcf is a font in X11's Portable Compiled Format.
type pcf []byte

// at returns n bytes from an offset, or zeros past the end, which fail the checks that follow.
func (f pcf) at(offset int64, n int) []byte {
	if offset < 0 || offset+int64(n) > int64(len(f)) {
		return make([]byte, n)
	}
	return f[offset:][:n]
}

func (f pcf) little32(offset int64) int64 { return int64(binary.LittleEndian.Uint32(f.at(offset, 4))) }
func (f pcf) big32(offset int64) int64    { return int64(binary.BigEndian.Uint32(f.at(offset, 4))) }
func (f pcf) big16(offset int64) int64    { return int64(binary.BigEndian.Uint16(f.at(offset, 2))) }

// table returns where a table's contents start.
func (f pcf) table(kind, format int64) (int64, error) {
	if string(f.at(0, 4)) != "\x01fcp" {
		return 0, errors.New("not a PCF font")
	}
	for i := range min(f.little32(4), 32) {
		if entry := 8 + 16*i; f.little32(entry) == kind && f.little32(entry+4) == format {
			return f.little32(entry+12) + 4, nil
		}
	}
	return 0, fmt.Errorf("no table of type %d in format %#x", kind, format)
}

// glyph returns the rows of a character below 256, with # for ink.
func (f pcf) glyph(r rune) ([]string, error) {
	encodings, err1 := f.table(encodingsTable, layout)
	metrics, err2 := f.table(metricsTable, layout|byteMetrics)
	bitmaps, err3 := f.table(bitmapsTable, layout)
	if err := errors.Join(err1, err2, err3); err != nil {
		return nil, err
	}
	first, last, count := f.big16(encodings), f.big16(encodings+2), f.big32(bitmaps)
	index := f.big16(encodings + 10 + 2*(int64(r)-first))
	if int64(r) < first || int64(r) > last || index >= count {
		return nil, fmt.Errorf("no glyph for %q", r)
	}
	// Left and right bearings, advance, ascent and descent, each plus 128.
	if !bytes.Equal(f.at(metrics+2+5*index, 5), []byte{128, 128 + glyphWidth, 128 + glyphWidth, 128 + 12, 128 + 3}) {
		return nil, fmt.Errorf("%q is not %dx%d", r, glyphWidth, glyphHeight)
	}
	start := bitmaps + 4 + 4*count + 16 + f.big32(bitmaps+4+4*index)
	if start+4*glyphHeight > int64(len(f)) {
		return nil, fmt.Errorf("%q is cut short", r)
	}
	rows := make([]string, glyphHeight)
	for y := range rows {
		binaryRow := fmt.Sprintf("%032b", f.big32(start+4*int64(y)))
		rows[y] = strings.NewReplacer("0", ".", "1", "#").Replace(binaryRow[:glyphWidth])
	}
	return rows, nil
}
