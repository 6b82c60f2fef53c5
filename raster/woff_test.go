package raster

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/image/font/gofont/gobold"
)

const woffHeaderSize, woffRecordSize = 44, 20

func wrapWOFF(t testing.TB, font []byte) []byte {
	count := int(binary.BigEndian.Uint16(font[4:]))
	woff := slices.Concat([]byte("wOFF"), font[:4], make([]byte, 4), font[4:6], make([]byte, 30))
	var tables []byte
	for record := range slices.Chunk(font[headerSize:headerSize+recordSize*count], recordSize) {
		table := font[binary.BigEndian.Uint32(record[8:]):][:binary.BigEndian.Uint32(record[12:])]
		var packed bytes.Buffer
		w := zlib.NewWriter(&packed)
		_, _ = w.Write(table)
		require.NoError(t, w.Close())
		if packed.Len() < len(table) {
			table = packed.Bytes()
		}
		woff = binary.BigEndian.AppendUint32(append(woff, record[:4]...), uint32(woffHeaderSize+woffRecordSize*count+len(tables)))
		woff = slices.Concat(binary.BigEndian.AppendUint32(woff, uint32(len(table))), record[12:], record[4:8])
		tables = append(tables, table...)
	}
	return append(woff, tables...)
}

func TestAWOFFGivesItsFontsOutlines(t *testing.T) {
	var outlines []*Outline
	for _, data := range [][]byte{gobold.TTF, wrapWOFF(t, gobold.TTF)} {
		faces, err := ParseFont(data)
		require.NoError(t, err)
		outline, err := faces[0].Outline('Ж')
		require.NoError(t, err)
		require.NotNil(t, outline)
		outlines = append(outlines, outline)
	}
	assert.Equal(t, outlines[0], outlines[1])
}

func TestAWOFFCannotUnpackWithoutLimit(t *testing.T) {
	woff := wrapWOFF(t, gobold.TTF)
	binary.BigEndian.PutUint32(woff[woffHeaderSize+12:], 1<<31)
	_, err := ParseFont(woff)
	assert.ErrorContains(t, err, "limit of 64 MiB")
}

func FuzzWOFF(f *testing.F) {
	f.Add(wrapWOFF(f, gobold.TTF)[4:600])
	f.Fuzz(func(t *testing.T, rest []byte) {
		font, err := unwrapWOFF(append([]byte("wOFF"), rest...))
		require.Equal(t, err == nil, len(font) >= headerSize)
	})
}
