package raster

import (
	"encoding/binary"
	"image"
	"image/color"
)

// gifEncoder writes looping GIFs of two colours. With only two, LZW's dictionary
// is a binary tree, which is several times as quick as the hash table of compress/lzw.
type gifEncoder struct {
	file    []byte
	size    image.Point
	delay   int
	longer  [lzwCodes][2]uint16 // the code of a string with one more pixel, or 0
	packed  []byte              // the codes of the frame in hand
	pending uint32              // bits that do not yet fill a byte
	filled  uint
}

const (
	// lzwLiteralBits is the least that the format allows. It makes room for four
	// colours, and the two control codes follow them.
	lzwLiteralBits   = 2
	lzwClear, lzwEnd = 1 << lzwLiteralBits, 1<<lzwLiteralBits + 1
	lzwCodes         = 1 << 12
	gifBlockBytes    = 255
)

// begin starts a file whose frames each show for delay hundredths of a second.
func (e *gifEncoder) begin(size image.Point, colors [2]color.RGBA, delay int) {
	e.size, e.delay = size, delay
	e.file = append(e.file[:0], "GIF89a"...)
	e.appendSize()
	e.file = append(e.file, 0xf0, 0, 0) // a global table of two 8-bit colours follows
	for _, c := range colors {
		e.file = append(e.file, c.R, c.G, c.B)
	}
	e.file = append(e.file, "\x21\xff\x0bNETSCAPE2.0\x03\x01\x00\x00\x00"...) // loop for ever
}

func (e *gifEncoder) appendSize() {
	e.file = binary.LittleEndian.AppendUint16(e.file, uint16(e.size.X))
	e.file = binary.LittleEndian.AppendUint16(e.file, uint16(e.size.Y))
}

// addFrame takes a byte for each pixel, 0 or 1.
func (e *gifEncoder) addFrame(pix []uint8) {
	const keepUntilCovered = 1 << 2
	e.file = append(e.file, 0x21, 0xf9, 4, keepUntilCovered, uint8(e.delay), uint8(e.delay>>8), 0, 0)
	e.file = append(e.file, 0x2c, 0, 0, 0, 0) // an image in the top left corner
	e.appendSize()
	e.file = append(e.file, 0, lzwLiteralBits)
	for rest := e.compress(pix); len(rest) > 0; {
		n := min(len(rest), gifBlockBytes)
		e.file, rest = append(append(e.file, uint8(n)), rest[:n]...), rest[n:]
	}
	e.file = append(e.file, 0)
}

// end returns the file, which is good until the next begin.
func (e *gifEncoder) end() []byte {
	e.file = append(e.file, 0x3b)
	return e.file
}

func (e *gifEncoder) compress(pix []uint8) []byte {
	e.packed, e.pending, e.filled = e.packed[:0], 0, 0
	var newest uint16
	var width uint
	restart := func() {
		clear(e.longer[:])
		newest, width = lzwEnd, lzwLiteralBits+1
	}
	// A decoder makes a new code after each that it reads, and widens in step.
	emit := func(code uint16) {
		e.put(code, width)
		if newest++; newest == 1<<width {
			width++
		}
	}
	restart()
	e.put(lzwClear, width)
	code := uint16(pix[0] & 1)
	for _, pixel := range pix[1:] {
		next := &e.longer[code%lzwCodes][pixel&1]
		if *next != 0 {
			code = *next
			continue
		}
		emit(code)
		if *next, code = newest, uint16(pixel&1); newest == lzwCodes-1 {
			e.put(lzwClear, width)
			restart()
		}
	}
	emit(code)
	e.put(lzwEnd, width)
	e.put(0, 7) // fills the last byte
	return e.packed
}

func (e *gifEncoder) put(code uint16, width uint) {
	e.pending |= uint32(code) << e.filled
	for e.filled += width; e.filled >= 8; e.filled -= 8 {
		e.packed = append(e.packed, uint8(e.pending))
		e.pending >>= 8
	}
}
