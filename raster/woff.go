package raster

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"fmt"
	"io"
)

// maxUnpacked is twice the largest fonts in common use.
const maxUnpacked = 64 << 20

// unwrapWOFF returns the TrueType or OpenType font in a WOFF 1 file.
func unwrapWOFF(woff []byte) ([]byte, error) {
	var header struct {
		_, Flavor [4]byte
		_         uint32
		Tables    uint16
		_         [30]byte
	}
	r := bytes.NewReader(woff)
	if err := binary.Read(r, binary.BigEndian, &header); err != nil {
		return nil, err
	}
	entries := make([]struct{ Tag, Offset, Packed, Length, Checksum uint32 }, header.Tables)
	if err := binary.Read(r, binary.BigEndian, entries); err != nil {
		return nil, err
	}
	directory := append(binary.BigEndian.AppendUint16(header.Flavor[:], header.Tables), 0, 0, 0, 0, 0, 0)
	var tables bytes.Buffer
	for _, entry := range entries {
		if int64(tables.Len())+int64(entry.Length) > maxUnpacked {
			return nil, fmt.Errorf("it unpacks to more than the limit of %d MiB", maxUnpacked>>20)
		}
		for _, field := range []uint32{entry.Tag, entry.Checksum, uint32(headerSize + recordSize*len(entries) + tables.Len()), entry.Length} {
			directory = binary.BigEndian.AppendUint32(directory, field)
		}
		var table io.Reader = io.NewSectionReader(r, int64(entry.Offset), int64(entry.Packed))
		if entry.Packed < entry.Length {
			var err error
			if table, err = zlib.NewReader(table); err != nil {
				return nil, err
			}
		}
		if _, err := io.CopyN(&tables, table, int64(entry.Length)); err != nil {
			return nil, err
		}
		tables.Write(make([]byte, -tables.Len()&3))
	}
	return append(directory, tables.Bytes()...), nil
}
