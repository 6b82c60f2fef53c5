package raster

import (
	"encoding/binary"
	"slices"
)

// A font starts with a header, and then has a record for each table.
const headerSize, recordSize = 12, 16

// alignTables returns a font whose tables all start at a multiple of four bytes.
// sfnt insists on that and other readers do not, so some widely used fonts lack
// it. Anything else that is wrong is left for sfnt to report.
func alignTables(font []byte) []byte {
	const maxFaces = 256
	number := func(at int64) int64 {
		if at+4 > int64(len(font)) {
			return 0
		}
		return int64(binary.BigEndian.Uint32(font[at:]))
	}
	directories := []int64{0}
	if len(font) >= 4 && string(font[:4]) == "ttcf" {
		directories = nil
		for i := range min(number(8), maxFaces) {
			directories = append(directories, number(headerSize+4*i))
		}
	}

	aligned, size := font, int64(len(font))
	moved := map[int64]uint32{} // faces of a collection share tables
	for _, directory := range directories {
		for i := range number(directory+4) >> 16 {
			field := directory + headerSize + recordSize*i + 8
			offset, length := number(field), number(field+4)
			if offset%4 == 0 || offset+length > size || int64(len(aligned)) > 2*size {
				continue
			}
			if len(moved) == 0 {
				aligned = slices.Clone(font)
			}
			if moved[offset] == 0 {
				aligned = append(aligned, make([]byte, -len(aligned)&3)...)
				moved[offset] = uint32(len(aligned))
				aligned = append(aligned, font[offset:offset+length]...)
			}
			binary.BigEndian.PutUint32(aligned[field:], moved[offset])
		}
	}
	return aligned
}
