package imagefile

import (
	"bytes"
	"encoding/binary"
	"image"
	"iter"
)

const asStored = 1 // the orientation that needs no turning

// exifPrefix starts EXIF in a JPEG. Some programs write it in other formats too.
const exifPrefix = "Exif\x00\x00"

// orientation returns the orientation in EXIF data, 1 to 8. Like a browser, it
// takes missing or damaged metadata to mean that the picture is upright.
func orientation(exif []byte) int {
	const orientationTag = 0x112
	if value := firstDirectory(bytes.TrimPrefix(exif, []byte(exifPrefix))).value(orientationTag); 1 <= value && value <= 8 {
		return int(value)
	}
	return asStored
}

// jpegSegments yields the marker and the body of each segment before the pixels.
func jpegSegments(jpeg []byte) iter.Seq2[byte, []byte] {
	const marker, startOfScan = 0xff, 0xda
	return func(yield func(byte, []byte) bool) {
		rest := bytes.TrimPrefix(jpeg, []byte{marker, 0xd8})
		for len(rest) >= 4 && (rest[0] != marker || rest[1] != startOfScan) {
			if rest[0] != marker || rest[1] == marker { // padding
				rest = rest[1:]
				continue
			}
			end := 2 + int(binary.BigEndian.Uint16(rest[2:]))
			if end < 4 || end > len(rest) || !yield(rest[1], rest[4:end]) {
				return
			}
			rest = rest[end:]
		}
	}
}

func jpegEXIF(jpeg []byte) []byte {
	const app1 = 0xe1
	for marker, body := range jpegSegments(jpeg) {
		if marker == app1 && bytes.HasPrefix(body, []byte(exifPrefix)) {
			return body
		}
	}
	return nil
}

// pngEXIF walks chunks of a length, a name, a body and a checksum.
func pngEXIF(png []byte) []byte {
	const signature, overhead = 8, 12
	for rest := png[min(signature, len(png)):]; len(rest) >= overhead; {
		size := int64(binary.BigEndian.Uint32(rest))
		if overhead+size > int64(len(rest)) {
			break
		}
		if string(rest[4:8]) == "eXIf" {
			return rest[8:][:size]
		}
		rest = rest[overhead+size:]
	}
	return nil
}

// webpEXIF walks chunks of a name, a length and a body that is padded to an even size.
func webpEXIF(webp []byte) []byte {
	const signature, overhead = 12, 8
	for rest := webp[min(signature, len(webp)):]; len(rest) >= overhead; {
		size := int64(binary.LittleEndian.Uint32(rest[4:]))
		if overhead+size > int64(len(rest)) {
			break
		}
		if string(rest[:4]) == "EXIF" {
			return rest[overhead:][:size]
		}
		rest = rest[min(overhead+size+size%2, int64(len(rest))):]
	}
	return nil
}

func tiffEXIF(tiff []byte) []byte { return tiff }

func noEXIF([]byte) []byte { return nil }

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
