package raster

import (
	"encoding/binary"
	"hash/crc32"
	"io"
	"slices"
	"sync"
)

// pngEncoder holds the buffers of one encoding.
type pngEncoder struct {
	deflater
	scanlines, file []byte
}

var pngEncoders = sync.Pool{New: func() any { return new(pngEncoder) }}

// EncodePNG writes the canvas as a paletted PNG that holds pixels and
// nothing else, in one call to w.
func (c *Canvas) EncodePNG(w io.Writer) error {
	e := pngEncoders.Get().(*pngEncoder)
	defer pngEncoders.Put(e)

	depth := byte(8)
	if len(c.palette.colors) <= 16 {
		depth = 4
	}
	stride := e.pack(c, depth)

	e.file = append(e.file[:0], "\x89PNG\r\n\x1a\n"...)
	e.chunk("IHDR", func(b []byte) []byte {
		const paletted = 3
		b = binary.BigEndian.AppendUint32(b, uint32(c.width))
		b = binary.BigEndian.AppendUint32(b, uint32(c.height))
		return append(b, depth, paletted, 0, 0, 0)
	})
	e.chunk("PLTE", func(b []byte) []byte {
		for entry := range c.palette.colors {
			shown := c.palette.shown(entry)
			b = append(b, shown.R, shown.G, shown.B)
		}
		return b
	})
	if entries := c.palette.translucent(); entries > 0 {
		e.chunk("tRNS", func(b []byte) []byte {
			for entry := range entries {
				b = append(b, c.palette.shown(entry).A)
			}
			return b
		})
	}
	e.chunk("IDAT", func(b []byte) []byte {
		b = e.deflate(append(b, 0x78, 0x01), e.scanlines, stride) // zlib, 32 KiB window
		return binary.BigEndian.AppendUint32(b, adler32(e.scanlines))
	})
	e.chunk("IEND", func(b []byte) []byte { return b })
	_, err := w.Write(e.file)
	return err
}

func (e *pngEncoder) chunk(name string, appendBody func([]byte) []byte) {
	start := len(e.file)
	b := appendBody(append(append(e.file, 0, 0, 0, 0), name...))
	binary.BigEndian.PutUint32(b[start:], uint32(len(b)-start-8))
	e.file = binary.BigEndian.AppendUint32(b, crc32.ChecksumIEEE(b[start+4:]))
}

// pack lays out the scanlines and returns their length. None is filtered:
// differences between palette indexes mean nothing.
func (e *pngEncoder) pack(c *Canvas, depth byte) (stride int) {
	stride = 1 + (c.width*int(depth)+7)/8
	e.scanlines = slices.Grow(e.scanlines[:0], stride*c.height)[:stride*c.height]
	for y := range c.height {
		line := e.scanlines[y*stride:][:stride]
		line[0] = 0
		if depth == 8 {
			copy(line[1:], c.row(y))
		} else {
			packNibbles(line[1:], c.row(y))
		}
	}
	return stride
}

func packNibbles(dst, src []byte) {
	eight := func(v uint64) uint64 {
		v = (v<<4 | v>>8) & 0x00ff00ff00ff00ff
		v = (v | v>>8) & 0x0000ffff0000ffff
		return uint64(uint32(v | v>>16))
	}
	done := 0
	for ; done+16 <= len(src); done += 16 {
		from := src[done : done+16]
		binary.LittleEndian.PutUint64(dst[done>>1:done>>1+8], eight(binary.LittleEndian.Uint64(from))|eight(binary.LittleEndian.Uint64(from[8:]))<<32)
	}
	clear(dst[done/2:])
	for i := done; i < len(src); i++ {
		dst[i/2] |= src[i] << (4 - 4*(i%2))
	}
}

// adler32 is hash/adler32's sum, taken eight bytes at a step: multiplying by a
// constant adds up the weighted bytes of a word in its top 16 bits.
func adler32(data []byte) uint32 {
	const modulus, evenBytes = 65521, 0x00ff00ff00ff00ff
	var sum, weighted uint64 = 1, 0 // neither can overflow for the largest canvas
	for ; len(data) >= 8; data = data[8:] {
		word := binary.LittleEndian.Uint64(data)
		even, odd := word&evenBytes, word>>8&evenBytes
		weighted += 8*sum + (even*0x0008000600040002+odd*0x0007000500030001)>>48
		sum += (even + odd) * 0x0001000100010001 >> 48
	}
	for _, b := range data {
		sum += uint64(b)
		weighted += sum
	}
	return uint32(weighted%modulus<<16 | sum%modulus)
}
