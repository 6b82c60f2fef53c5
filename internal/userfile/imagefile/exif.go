package imagefile

import (
	"bytes"
	"encoding/binary"
	"image"
)

const asStored = 1 // the orientation that needs no turning

// orientation returns a JPEG's EXIF orientation, 1 to 8. Like a browser, it
// takes missing or damaged metadata to mean that the picture is upright.
func orientation(jpeg []byte) int {
	const marker, app1, startOfScan = 0xff, 0xe1, 0xda
	rest := bytes.TrimPrefix(jpeg, []byte{marker, 0xd8})
	for len(rest) >= 4 && rest[0] == marker && rest[1] != startOfScan {
		if rest[1] == marker { // padding
			rest = rest[1:]
			continue
		}
		end := 2 + int(binary.BigEndian.Uint16(rest[2:]))
		if end < 4 || end > len(rest) {
			break
		}
		if tiff, ok := bytes.CutPrefix(rest[4:end], []byte("Exif\x00\x00")); ok && rest[1] == app1 {
			return tiffOrientation(tiff)
		}
		rest = rest[end:]
	}
	return asStored
}

// tiffOrientation looks for the tag in the first directory, the main picture's.
func tiffOrientation(tiff []byte) int {
	const headerSize, entrySize, orientationTag, typeLong = 8, 12, 0x112, 4
	if len(tiff) < headerSize {
		return asStored
	}
	var order binary.ByteOrder = binary.BigEndian
	if tiff[0] == 'I' {
		order = binary.LittleEndian
	}
	directory := int64(order.Uint32(tiff[4:]))
	if order.Uint16(tiff[2:]) != 42 || directory+2 > int64(len(tiff)) {
		return asStored
	}
	entries := tiff[directory+2:]
	for n := order.Uint16(tiff[directory:]); n > 0 && len(entries) >= entrySize; n, entries = n-1, entries[entrySize:] {
		value := uint32(order.Uint16(entries[8:]))
		if order.Uint16(entries[2:]) == typeLong {
			value = order.Uint32(entries[8:])
		}
		if order.Uint16(entries) == orientationTag && 1 <= value && value <= 8 {
			return int(value)
		}
	}
	return asStored
}

// upright mirrors and turns a picture as its orientation asks.
func upright(src *image.NRGBA, orientation int) *image.NRGBA {
	if orientation == asStored {
		return src
	}
	width, height := src.Rect.Dx(), src.Rect.Dy()
	// The offset in src of the result's first pixel, and the steps across and down.
	start, across, down := 0, 4, src.Stride
	if orientation == 2 || orientation == 3 || orientation == 7 || orientation == 8 {
		start, across = start+(width-1)*across, -across
	}
	if orientation == 3 || orientation == 4 || orientation == 6 || orientation == 7 {
		start, down = start+(height-1)*down, -down
	}
	if orientation >= 5 {
		width, height, across, down = height, width, down, across
	}
	dst := image.NewNRGBA(image.Rect(0, 0, width, height))
	for y := range height {
		for x := range width {
			copy(dst.Pix[dst.PixOffset(x, y):][:4], src.Pix[start+x*across+y*down:])
		}
	}
	return dst
}
