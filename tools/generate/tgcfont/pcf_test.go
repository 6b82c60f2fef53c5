package main

import (
	"encoding/binary"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// tinyFont holds only an A, drawn as a bar down the left edge.
func tinyFont() pcf {
	bitmaps := append([]byte{0, 0, 0, 1}, make([]byte, 4+16)...)
	for range glyphHeight {
		bitmaps = append(bitmaps, 0x80, 0, 0, 0)
	}
	tables := []struct {
		kind, format uint32
		contents     []byte
	}{
		{encodingsTable, layout, []byte{0, 'A', 0, 'A', 0, 0, 0, 0, 0, 0, 0, 0}},
		{metricsTable, layout | byteMetrics, []byte{0, 1, 128, 137, 137, 140, 131}},
		{bitmapsTable, layout, bitmaps},
	}
	head, body := []byte("\x01fcp\x03\x00\x00\x00"), []byte{}
	for _, table := range tables {
		for _, field := range []uint32{table.kind, table.format, 0, uint32(8 + 16*len(tables) + len(body))} {
			head = binary.LittleEndian.AppendUint32(head, field)
		}
		body = append(binary.LittleEndian.AppendUint32(body, table.format), table.contents...)
	}
	return append(head, body...)
}

func TestGlyph(t *testing.T) {
	font := tinyFont()
	rows, err := font.glyph('A')
	require.NoError(t, err)
	assert.Equal(t, "#........", rows[glyphHeight-1])
	_, err = font.glyph('B')
	assert.ErrorContains(t, err, "no glyph")
	_, err = font[:len(font)-1].glyph('A')
	assert.ErrorContains(t, err, "cut short")
}

func FuzzGlyph(f *testing.F) {
	f.Add([]byte(tinyFont()))
	f.Fuzz(func(t *testing.T, font []byte) {
		if rows, err := pcf(font).glyph('A'); err == nil {
			assert.Len(t, rows, glyphHeight)
		}
	})
}
