// Package corpus holds samples of handwriting as pen strokes, and reads and
// writes the file that keeps them. Package corpusbuild makes the samples.
package corpus

import (
	_ "embed"
	"fmt"
	"image"
	"io/fs"
	"sync"

	"github.com/captcha/captcha/internal/userfile"
)

//go:generate go run ../../tools/generate/handwriting -out builtin.corpus

const (
	// Extension ends the name of a corpus file.
	Extension = ".corpus"
	// Styles is the number of major clusters.
	Styles = 3

	// XHeight is the height of an x, in the units of a [Point].
	XHeight = 64
	// Ascent is how far a sample may reach above the baseline.
	Ascent = 112
	// Descent is how far it may reach below.
	Descent = 40
	// MaxWidth is how wide a sample may be.
	MaxWidth = 128

	// MaxFileMiB is the limit on a file, which is over a million samples.
	MaxFileMiB = 64
)

// Point is a place on a stroke: X from the sample's left edge, Y down from its baseline.
type Point struct{ X, Y int16 }

// Stroke is the path of a pen's centre. A single point is a dot.
type Stroke []Point

// Sample is one character as somebody wrote it.
type Sample struct {
	Char    rune
	Style   int // its major cluster, below Styles
	Strokes []Stroke
}

// Bounds returns the least and the greatest coordinates of the strokes.
func (s Sample) Bounds() image.Rectangle {
	first := image.Pt(int(s.Strokes[0][0].X), int(s.Strokes[0][0].Y))
	box := image.Rectangle{Min: first, Max: first}
	for _, stroke := range s.Strokes {
		for _, p := range stroke {
			box.Min = image.Pt(min(box.Min.X, int(p.X)), min(box.Min.Y, int(p.Y)))
			box.Max = image.Pt(max(box.Max.X, int(p.X)), max(box.Max.Y, int(p.Y)))
		}
	}
	return box
}

var (
	//go:embed builtin.corpus
	builtinFile []byte
	builtin     struct {
		once    sync.Once
		samples []Sample
		err     error
	}
)

// Builtin returns the samples of a-z and 0-9 that come with the library. They
// are shared: do not change them.
func Builtin() ([]Sample, error) {
	builtin.once.Do(func() { builtin.samples, builtin.err = Decode(builtinFile) })
	return builtin.samples, builtin.err
}

// Read decodes one corpus file. Its errors name the file.
func Read(fsys fs.FS, name string) ([]Sample, error) {
	data, err := userfile.Read(fsys, name, MaxFileMiB)
	if err != nil {
		return nil, err
	}
	samples, err := Decode(data)
	if err != nil {
		return nil, fmt.Errorf("%q: %w", name, err)
	}
	return samples, nil
}
