package corpusbuild

import (
	"bytes"
	"image"
	"image/draw"
	"image/jpeg"
	"math/rand/v2"
	"os"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/internal/corpus"
)

func kept(result *Result) (chars string) {
	for _, sample := range result.Samples {
		chars += string(sample.Char)
	}
	return chars
}

func buildFixture(t *testing.T, stem string) *Result {
	page, err := os.ReadFile("testdata/" + stem + ".png")
	require.NoError(t, err)
	transcript, err := os.ReadFile("testdata/" + stem + ".txt")
	require.NoError(t, err)
	return buildPage(t, withReferences(t), page, string(transcript))
}

func TestTheTableAroundThePaperIsLeftOut(t *testing.T) {
	assert.Equal(t, "ooo", kept(buildFixture(t, "desk/page")))

	page, err := jpeg.Decode(bytes.NewReader(pageOf(t, paper{degrees: 2, shade: 0.3, gap: 3}, "black lid")))
	require.NoError(t, err)
	rng := rand.New(rand.NewPCG(1, 2))
	for name, shade := range map[string]func(x, y int) int{
		"a checked cloth": func(x, y int) int { return 60 + (x/25+y/25)%2*190 },
		"pale planks":     func(x, y int) int { return 150 - 110*min(1, (y+x/9)%30/27) + rng.IntN(20) },
	} {
		photo := image.NewGray(image.Rectangle{Max: page.Bounds().Max.Add(image.Pt(100, 200))})
		for i := range photo.Pix {
			photo.Pix[i] = uint8(shade(i%photo.Stride, i/photo.Stride))
		}
		draw.Draw(photo, page.Bounds().Add(image.Pt(0, 90)), page, image.Point{}, draw.Src)
		assert.Equal(t, "abcdikll", kept(buildPage(t, withReferences(t), pngOf(t, photo), "black lid")), name)
	}
}

// formOf writes each letter in a box, and leaves a last box empty. The first letter touches its box.
func formOf(t *testing.T, letters string, gap, sideFrom int) *image.Gray {
	const side, margin = 70, 20
	form := image.NewGray(image.Rect(0, 0, (len(letters)+1)*(side+gap)+2*margin, side+2*margin))
	draw.Draw(form, form.Rect, image.White, image.Point{}, draw.Src)
	for i, char := range letters + " " {
		box := image.Rect(0, 0, side+2, side+2).Add(image.Pt(margin+i*(side+gap), margin))
		draw.Draw(form, image.Rectangle{box.Min.Add(image.Pt(0, sideFrom)), box.Max}, image.Black, image.Point{}, draw.Src)
		draw.Draw(form, box.Inset(2), image.White, image.Point{}, draw.Src)
		if char != ' ' {
			draw.Draw(form, box.Inset(2), written(t, hands(t)[char][0]), image.Pt(2-min(i, 1)*20, 0), draw.Src)
		}
	}
	return form
}

func TestTheBoxesOfAFormAreLeftOut(t *testing.T) {
	assert.Equal(t, "ktvwxz", kept(buildFixture(t, "boxes/form")))

	for name, form := range map[string]*image.Gray{"joined": formOf(t, "xabek", 0, 0), "apart": formOf(t, "xabek", 12, 0), "a comb": formOf(t, "xabek", 0, 35)} {
		result := buildPage(t, withReferences(t), pngOf(t, form), "xabek")
		assert.Equal(t, "abekx", kept(result), name)
		requireRightLabels(t, result)
	}
	one := formOf(t, "xk", 30, 0).SubImage(image.Rect(110, 10, 202, 102))
	result := build(t, withReferences(t), fstest.MapFS{"k/1.png": {Data: pngOf(t, one)}})
	assert.Equal(t, "k", kept(result), "a sample cut out with its box")
	requireRightLabels(t, result)
}

func TestAPartOfACapitalIsNeverKept(t *testing.T) {
	assert.NotContains(t, kept(buildFixture(t, "capital/he")), "H")

	rng, options := rand.New(rand.NewPCG(4, 4)), withReferences(t)
	keeps := func(char rune, way string) bool {
		strokes := handwrite(way, rng)
		left := int16(corpus.Sample{Strokes: strokes}.Bounds().Min.X)
		for _, stroke := range strokes {
			for i := range stroke {
				stroke[i].X -= left
			}
		}
		picture := pngOf(t, written(t, corpus.Sample{Strokes: strokes}))
		return kept(build(t, options, fstest.MapFS{string(char) + "/1.png": {Data: picture}})) != ""
	}
	for char, part := range map[rune]string{'H': "0008 0424", 'K': "0008", 'N': "000868", 'W': "003860", 'E': "600008 0454", 'T': "3038"} {
		assert.False(t, keeps(char, part), "a part of %c", char)
		whole, _, _ := strings.Cut(printedCapitals[char], "|")
		assert.True(t, keeps(char, whole), "a whole %c", char)
	}
}

func TestNamesInAnyCaseAndUnreadFormats(t *testing.T) {
	result := build(t, withReferences(t), fstest.MapFS{
		"Page.JFIF": {Data: pageOf(t, paper{gap: 3}, "bad")}, "page.GT.Txt": {Data: []byte("bad")},
		"a/1.png": {Data: []byte("\x00\x00\x00\x1cftypavif")}, "scan.PDF": {}, "README.pdf": {}, "Thumbs.db": {},
	})
	assert.Equal(t, "abd", kept(result))
	assert.Equal(t, map[string]Reason{"a/1.png": Unread, "scan.PDF": Unread}, reasons(result))
	assert.Contains(t, result.Rejected[0].Detail, "an AVIF picture, which is not read here; save it as PNG or JPEG")
}

func TestAllDamagedFilesAreListedAtOnce(t *testing.T) {
	err := New(Options{}).AddFolder(t.Context(), Folder{FS: fstest.MapFS{"a/1.png": {}, "b/2.png": {}}})
	assert.EqualError(t, err, "2 faults:\n  \"a/1.png\": the file is empty\n  \"b/2.png\": the file is empty")
}
