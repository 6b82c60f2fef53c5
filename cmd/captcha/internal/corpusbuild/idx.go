package corpusbuild

import (
	"bufio"
	"cmp"
	"compress/gzip"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"
	"strings"

	"github.com/captcha/captcha/cmd/captcha/internal/ink"
)

// Layout is the order of an image's pixels in an IDX file.
type Layout int

// The layouts of IDX files.
const (
	Detect  Layout = iota // whichever looks more like the references
	Rows                  // as in MNIST
	Columns               // as in EMNIST, whose images are transposed
)

const (
	maxIDXSide    = 1024
	unsignedBytes = 8 // the code of the data type
)

func isIDXImages(name string) bool { return nameHas(name, "idx3") && nameHas(name, "images") }

func isIDXLabels(name string) bool { return nameHas(name, "idx1") && nameHas(name, "labels") }

func nameHas(name, part string) bool { return strings.Contains(strings.ToLower(path.Base(name)), part) }

// idxFile is an open file of unsigned bytes, gzipped or not.
type idxFile struct {
	io.Reader
	io.Closer
	name  string
	sizes []uint32 // the count first
}

func openIDX(fsys fs.FS, name string, dimensions byte) (*idxFile, error) {
	file, err := fsys.Open(name)
	if err != nil {
		return nil, err
	}
	buffered := bufio.NewReader(file)
	f := &idxFile{Reader: buffered, Closer: file, name: name, sizes: make([]uint32, dimensions)}
	if start, _ := buffered.Peek(2); string(start) == "\x1f\x8b" {
		f.Reader, err = gzip.NewReader(buffered)
	}
	var magic [4]byte
	if err == nil {
		_, err = io.ReadFull(f, magic[:])
	}
	if err == nil && magic != [4]byte{0, 0, unsignedBytes, dimensions} {
		err = fmt.Errorf("it starts with % x", magic)
	}
	if err == nil {
		err = binary.Read(f, binary.BigEndian, f.sizes)
	}
	if err != nil {
		_ = file.Close()
		return nil, fmt.Errorf("%q: not an idx%d file of unsigned bytes: %w", name, dimensions, err)
	}
	return f, nil
}

func (f *idxFile) readItem(into []byte, n int) error {
	if _, err := io.ReadFull(f, into); err != nil {
		return fmt.Errorf("%q: cut short or damaged at item %d of %d: %w", f.name, n+1, f.sizes[0], err)
	}
	return nil
}

// idxItem is an image, as its file has it, and its place there.
type idxItem struct {
	index, count int
	char         rune
	plane        *ink.Plane
}

// readIDX streams the images to yield until it returns false, so a file of any
// length takes little memory. The plane is reused.
func readIDX(folder fs.FS, name string, yield func(idxItem) bool) error {
	images, err := openIDX(folder, name, 3)
	if err != nil {
		return err
	}
	defer func() { _ = images.Close() }()
	labels, err := openIDX(folder, labelsOf(folder, name), 1)
	if err != nil {
		return fmt.Errorf("the labels of %q: %w", name, err)
	}
	defer func() { _ = labels.Close() }()
	count, height, width := int(images.sizes[0]), images.sizes[1], images.sizes[2]
	switch {
	case labels.sizes[0] != images.sizes[0]:
		return fmt.Errorf("%q has %d images and %q has %d labels", name, images.sizes[0], labels.name, labels.sizes[0])
	case min(width, height) == 0 || max(width, height) > maxIDXSide:
		return fmt.Errorf("%q: its images are %dx%d and the limit is 1 to %d a side", name, width, height, maxIDXSide)
	}
	chars, err := mappingOf(folder, name)
	if err != nil {
		return err
	}
	plane, label := ink.NewPlane(int(width), int(height)), []byte{0}
	for n := range count {
		if err := errors.Join(images.readItem(plane.Pix, n), labels.readItem(label, n)); err != nil {
			return err
		}
		char, known := chars[label[0]]
		if !known {
			return fmt.Errorf("%q: item %d has the label %d, which is no known character; list it in %s", labels.name, n+1, label[0], mappingName(name))
		}
		if !yield(idxItem{n, count, char, plane}) {
			break
		}
	}
	return nil
}

func (b *Builder) addIDX(ctx context.Context, folder Folder, name string) error {
	source := path.Join(folder.Path, name)
	transposed := b.options.Layout == Columns || b.options.Layout == Detect && b.looksTransposed(folder, name)
	return readIDX(folder, name, func(item idxItem) bool {
		b.options.Progress("reading "+source, item.index, item.count)
		if !b.full(item.char) {
			if transposed {
				item.plane = item.plane.Transposed()
			}
			b.AddSample(fmt.Sprintf("%s#%d", source, item.index+1), item.char, item.plane)
		}
		return ctx.Err() == nil
	})
}

// looksTransposed tries the first images both ways against the references. If
// that settles nothing, the file's name does.
func (b *Builder) looksTransposed(folder Folder, name string) bool {
	const tried = 60
	distance := func(char rune, darkness *ink.Plane) int {
		if c := cleanSample(char, darkness); c.shape != nil {
			return b.references.distance(char, c.shape)
		}
		return unknown
	}
	votes := 0
	_ = readIDX(folder, name, func(item idxItem) bool { // reading it for good reports any damage
		votes += cmp.Compare(distance(item.char, item.plane), distance(item.char, item.plane.Transposed()))
		return item.index < tried
	})
	return votes > 0 || votes == 0 && nameHas(name, "emnist")
}
