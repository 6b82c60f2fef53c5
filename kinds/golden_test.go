package kinds

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"encoding/json"
	"flag"
	"fmt"
	"image"
	"image/color"
	"image/gif"
	"image/png"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/optionmap"
	"github.com/captcha/captcha/internal/testkit"
)

const goldenFile = "../testdata/golden.json"

var (
	update          = flag.Bool("update", false, "refresh the hashes in golden.json, and fill in new vectors")
	changeSolutions = flag.Bool("change-solutions", false, "let -update change solutions, which breaks the promise that a seed keeps its solution")
)

type vector struct {
	Kind     string         `json:"kind"`
	Options  map[string]any `json:"options"`
	Seed     string         `json:"seed"`
	Solution string         `json:"solution"`
	// Content hashes the pixels (8-bit RGBA, row by row, frame by frame), the samples, or else the media.
	Content string `json:"content_sha256"`
	Media   string `json:"media_sha256"`
}

func readVectors(t *testing.T) []vector {
	text, err := os.ReadFile(goldenFile)
	require.NoError(t, err)
	var file struct {
		Version int
		Vectors []vector
	}
	require.NoError(t, optionmap.DecodeJSON(string(text), &file))
	require.Equal(t, 1, file.Version)
	return file.Vectors
}

func writeVectors(t *testing.T, vectors []vector) {
	var lines []string
	for _, v := range vectors {
		line, err := json.Marshal(v)
		require.NoError(t, err)
		lines = append(lines, "    "+string(line))
	}
	text := "{\n  \"version\": 1,\n  \"vectors\": [\n" + strings.Join(lines, ",\n") + "\n  ]\n}\n"
	require.NoError(t, os.WriteFile(goldenFile, []byte(text), 0o644))
}

func (v vector) render(t *testing.T) (challenge.Puzzle, []byte) {
	kind, err := Builtin().NewFromMap(v.Kind, v.Options)
	require.NoError(t, err)
	puzzle := kind.Generate(challenge.SeedOf(v.Seed))
	require.NoError(t, kind.Verify(challenge.SeedOf(v.Seed), puzzle.Solution()))
	var media bytes.Buffer
	require.NoError(t, puzzle.Render(&media))
	return puzzle, media.Bytes()
}

// content undoes the encoding, so that a change to it can be told from a change to the drawing.
func content(t *testing.T, mediaType string, media []byte) []byte {
	switch mediaType {
	case "image/png":
		picture, err := png.Decode(bytes.NewReader(media))
		require.NoError(t, err)
		return appendPixels(nil, picture)
	case "image/gif":
		loop, err := gif.DecodeAll(bytes.NewReader(media))
		require.NoError(t, err)
		var pixels []byte
		for _, frame := range loop.Image {
			pixels = appendPixels(pixels, frame)
		}
		return pixels
	case "audio/wav":
		_, chunk, found := bytes.Cut(media, []byte("data"))
		require.True(t, found)
		return chunk[4:][:binary.LittleEndian.Uint32(chunk)]
	default:
		return media
	}
}

func appendPixels(pixels []byte, picture image.Image) []byte {
	for y := range picture.Bounds().Dy() {
		for x := range picture.Bounds().Dx() {
			c := color.NRGBAModel.Convert(picture.At(x, y)).(color.NRGBA)
			pixels = append(pixels, c.R, c.G, c.B, c.A)
		}
	}
	return pixels
}

func TestGolden(t *testing.T) {
	vectors, perKind := readVectors(t), map[string]int{}
	for i, want := range vectors {
		perKind[want.Kind]++
		t.Run(want.Kind+"/"+want.Seed, func(t *testing.T) {
			puzzle, media := want.render(t)
			got := want
			got.Solution = puzzle.Solution()
			got.Content = fmt.Sprintf("%x", sha256.Sum256(content(t, puzzle.Prompt().MediaType, media)))
			got.Media = fmt.Sprintf("%x", sha256.Sum256(media))
			if mayChange := *update && (want.Solution == "" || *changeSolutions); !mayChange {
				require.Equal(t, want.Solution, got.Solution, "a seed keeps its solution in every release; -update needs -change-solutions to overrule that")
			}
			if vectors[i] = got; !*update {
				assert.Equal(t, want, got, "if the drawing was meant to change: go test ./kinds -run TestGolden -update")
			}
		})
	}
	for _, name := range Builtin().Names() {
		assert.GreaterOrEqual(t, perKind[name], 3, "vectors of %s", name)
	}
	if *update && !t.Failed() {
		writeVectors(t, vectors)
	}
}

func TestPicturesPassPngcheck(t *testing.T) {
	pngcheck, dir := testkit.Program(t, "pngcheck"), t.TempDir()
	var files []string
	for i, v := range readVectors(t) {
		if puzzle, media := v.render(t); puzzle.Prompt().MediaType == "image/png" {
			files = append(files, filepath.Join(dir, fmt.Sprint(i, "-", v.Kind, ".png")))
			require.NoError(t, os.WriteFile(files[len(files)-1], media, 0o600))
		}
	}
	require.NotEmpty(t, files)
	report, err := exec.Command(pngcheck, append([]string{"-q"}, files...)...).CombinedOutput()
	assert.NoError(t, err)
	assert.Empty(t, string(report))
}
