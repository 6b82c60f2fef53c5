package imagefile

import "encoding/binary"

// directory is the table of tags that describes one picture, in a TIFF file or
// in EXIF data. A missing or damaged one has no entries.
type directory struct {
	tiff    []byte
	order   binary.ByteOrder
	entries []byte
	next    uint32 // the offset of the following directory, or 0
}

const entrySize = 12 // a tag, a type, a count and a value

func firstDirectory(tiff []byte) directory {
	const headerSize, magic = 8, 42
	d := directory{tiff: tiff, order: binary.BigEndian}
	if len(tiff) < headerSize {
		return d
	}
	if tiff[0] == 'I' {
		d.order = binary.LittleEndian
	}
	if d.order.Uint16(tiff[2:]) == magic {
		d.next = d.order.Uint32(tiff[4:])
	}
	return d.following()
}

func (d directory) following() directory {
	next := directory{tiff: d.tiff, order: d.order}
	if d.next == 0 || int64(d.next)+2 > int64(len(d.tiff)) {
		return next
	}
	rest := d.tiff[d.next+2:]
	size := min(entrySize*int(d.order.Uint16(d.tiff[d.next:])), len(rest))
	if next.entries = rest[:size]; len(rest) >= size+4 {
		next.next = d.order.Uint32(rest[size:])
	}
	return next
}

// value returns the number under a tag, or 0.
func (d directory) value(tag uint16) uint32 {
	const typeLong = 4
	for entry := d.entries; len(entry) >= entrySize; entry = entry[entrySize:] {
		if d.order.Uint16(entry) != tag {
			continue
		}
		if d.order.Uint16(entry[2:]) == typeLong {
			return d.order.Uint32(entry[8:])
		}
		return uint32(d.order.Uint16(entry[8:]))
	}
	return 0
}

// hasPages reports whether a TIFF holds a second picture that is no thumbnail.
func hasPages(tiff []byte) bool {
	const subfileTag, thumbnail = 0xfe, 1
	second := firstDirectory(tiff).following()
	return len(second.entries) > 0 && second.value(subfileTag)&thumbnail == 0
}
