package corpusbuild

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"image"
	"image/draw"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	xdraw "golang.org/x/image/draw"

	"github.com/captcha/captcha/internal/corpus"
)

func idxOf(data []byte, sizes ...uint32) []byte {
	file := []byte{0, 0, unsignedBytes, byte(len(sizes))}
	for _, size := range sizes {
		file = binary.BigEndian.AppendUint32(file, size)
	}
	return append(file, data...)
}

// idxImages returns text in white on black squares of 28 pixels, as MNIST has them.
func idxImages(t testing.TB, text string, transposed bool) []byte {
	var pixels []byte
	hands := hands(t)
	for n, char := range text {
		large := written(t, hands[char][n])
		small := image.NewGray(image.Rect(0, 0, 28, 28))
		draw.Draw(small, small.Rect, image.White, image.Point{}, draw.Src)
		xdraw.BiLinear.Scale(small, image.Rect(5, 0, 5+large.Rect.Dx()*28/66, 28), large, large.Rect, draw.Src, nil)
		for i := range small.Pix {
			if transposed {
				i = i%28*28 + i/28
			}
			pixels = append(pixels, 255-small.Pix[i])
		}
	}
	return idxOf(pixels, uint32(len(text)), 28, 28)
}

func gzipped(t testing.TB, data []byte) []byte {
	var file bytes.Buffer
	w := gzip.NewWriter(&file)
	_, err := w.Write(data)
	require.NoError(t, err)
	require.NoError(t, w.Close())
	return file.Bytes()
}

func TestIDX(t *testing.T) {
	labels := func(values ...byte) *fstest.MapFile { return &fstest.MapFile{Data: idxOf(values, uint32(len(values)))} }
	for want, files := range map[string]fstest.MapFS{
		"237": {
			"t10k-images.idx3-ubyte": {Data: idxImages(t, "7232", false)},
			"t10k-labels.idx1-ubyte": labels(7, 2, 3, 2),
		},
		"bhy": {
			"EMNIST-Letters-Train-Images-IDX3-ubyte.GZ": {Data: gzipped(t, idxImages(t, "bhy", true))},
			"emnist-letters-train-labels-idx1-ubyte":    labels(2, 8, 25),
		},
		"5bk": { // K is a class of both cases
			"emnist-balanced-test-images-idx3-ubyte": {Data: idxImages(t, "5bk", true)},
			"emnist-balanced-test-labels-idx1-ubyte": labels(5, 37, 20),
		},
		"dk": {
			"own-images-idx3-ubyte": {Data: idxImages(t, "kd", true)}, // only the shapes tell
			"own-labels-idx1-ubyte": labels(0, 9),
			"own-mapping.txt":       {Data: []byte("0 75 107\r\n9 100\r\n")},
		},
	} {
		options := withReferences(t)
		options.MaxPerChar = 1
		result, got := build(t, options, files), ""
		for _, sample := range result.Samples {
			got += string(sample.Char)
		}
		assert.Equal(t, want, got, "%v", result.Rejected)
		requireRightLabels(t, result)
	}
}

func addIDXFiles(t *testing.T, builder *Builder, images, labels, mapping []byte) error {
	files := fstest.MapFS{"images-idx3": {Data: images}}
	if labels != nil {
		files["labels-idx1"] = &fstest.MapFile{Data: labels}
	}
	if len(mapping) > 0 {
		files["mapping.txt"] = &fstest.MapFile{Data: mapping}
	}
	return builder.AddFolder(t.Context(), Folder{FS: files})
}

func TestBadIDXIsNamed(t *testing.T) {
	images, labels := idxOf(make([]byte, 8), 2, 2, 2), idxOf([]byte{1, 2}, 2)
	for want, files := range map[string][3][]byte{
		`"images-idx3": not an idx3 file`:             {labels, labels},
		`the labels of "images-idx3"`:                 {images, nil},
		`has 2 images and "labels-idx1" has 1 labels`: {images, idxOf([]byte{1}, 1)},
		"cut short or damaged at item 2 of 2":         {images[:len(images)-1], labels},
		"the limit is 1 to 1024":                      {idxOf(nil, 2, 1<<31, 1<<31), labels},
		"has the label 77":                            {images, idxOf([]byte{1, 77}, 2)},
		`"mapping.txt": line 2`:                       {images, labels, []byte("1 97\n2 b")},
	} {
		assert.ErrorContains(t, addIDXFiles(t, New(Options{}), files[0], files[1], files[2]), want)
	}
}

// requireLoadable checks that whatever a builder keeps makes a valid file.
func requireLoadable(t *testing.T, builder *Builder) {
	result, err := builder.Finish(t.Context())
	require.NoError(t, err)
	if len(result.Samples) > 0 {
		loaded, err := corpus.Decode(corpus.Encode(result.Samples))
		require.NoError(t, err)
		require.Equal(t, result.Samples, loaded)
	}
}

func FuzzIDX(f *testing.F) {
	f.Add(idxImages(f, "4", false), idxOf([]byte{4}, 1), []byte("4 105"))
	f.Add(gzipped(f, idxOf([]byte{255}, 1, 1, 1)), idxOf([]byte{0}, 1), []byte{})
	f.Fuzz(func(t *testing.T, images, labels, mapping []byte) {
		if builder := New(Options{}); addIDXFiles(t, builder, images, labels, mapping) == nil {
			requireLoadable(t, builder)
		}
	})
}
