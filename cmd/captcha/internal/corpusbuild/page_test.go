package corpusbuild

import (
	"fmt"
	"image"
	"image/draw"
	"image/jpeg"
	"math/rand/v2"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/cmd/captcha/internal/ink"
)

const pangram = "the quick brown fox\njumps over a lazy dog\nwith 1234 567890"

// pageOf writes text in built-in samples, each used once.
func pageOf(t *testing.T, p paper, text string) []byte {
	hands := hands(t)
	var lines [][]*image.Gray
	for line := range strings.SplitSeq(text, "\n") {
		letters := make([]*image.Gray, len(line))
		for i, char := range line {
			if char != ' ' {
				letters[i], hands[char] = written(t, hands[char][0]), hands[char][1:]
			}
		}
		lines = append(lines, letters)
	}
	return p.scan(t, rand.New(rand.NewPCG(1, 2)), lines)
}

func buildPage(t *testing.T, options Options, page []byte, transcript string) *Result {
	return build(t, options, fstest.MapFS{"p.jpg": {Data: page}, "p.txt": {Data: []byte(transcript)}})
}

// requireRightLabels checks each sample against the built-in ones that the page was written in.
func requireRightLabels(t *testing.T, result *Result) {
	known := New(withReferences(t)).references
	for i, sample := range result.Samples {
		require.False(t, known.misfits(sample.Char, shapeOf(sample.Strokes)), "%c at %s", sample.Char, result.Sources[i])
	}
}

func TestPagesLoseFewLetters(t *testing.T) {
	letters := len(strings.Join(strings.Fields(pangram), ""))
	for name, p := range map[string]paper{
		"pale rules":  {degrees: 4, shade: 0.5, specks: 30, rule: 170, ruleAt: 48, gap: 3},
		"black rules": {degrees: -7, shade: 0.3, specks: 30, rule: 60, ruleAt: 53, gap: 3},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			// No references: a script that is new to the pipeline has none.
			result := buildPage(t, Options{}, pageOf(t, p, pangram), "\ufeff"+strings.ReplaceAll(pangram, "\n", ",\r\n\r\n"))
			assert.GreaterOrEqual(t, 10*len(result.Samples), 9*letters, "%v", reasons(result))
			requireRightLabels(t, result)
		})
	}
}

func TestOneLineAndAPageOnADarkTable(t *testing.T) {
	page, err := jpeg.Decode(strings.NewReader(string(pageOf(t, paper{degrees: 1, rule: 150, ruleAt: 50, gap: 3}, "black lid"))))
	require.NoError(t, err)
	size := page.Bounds().Size()
	line := page.(*image.Gray).SubImage(image.Rect(60, 74, size.X-60, 130))
	table := image.NewGray(page.Bounds().Inset(-50))
	draw.Draw(table, page.Bounds(), page, image.Point{}, draw.Src)
	for name, picture := range map[string]image.Image{"line": line, "table": table} {
		result := buildPage(t, withReferences(t), pngOf(t, picture), "black lid")
		assert.Len(t, result.Samples, 8, "%s: %v", name, result.Rejected)
		requireRightLabels(t, result)
	}
}

func TestTouchingLettersNeverTakeAWrongLabel(t *testing.T) {
	result := buildPage(t, withReferences(t), pageOf(t, paper{gap: -5}, pangram), pangram)
	assert.Contains(t, fmt.Sprint(reasons(result)), BadCut)
	assert.Greater(t, len(result.Samples), 15)
	requireRightLabels(t, result)
}

func TestFaultyTranscriptGivesNoWrongLabel(t *testing.T) {
	page := pageOf(t, paper{gap: 3}, "the quick brown fox\njumps over")
	for transcript, atLeast := range map[string]int{
		"the quack brown fox\njumps over":  23,
		"the quik broown fox\njumps over":  18,
		"the quick fox\njumps over the":    10,
		"jumps over\nthe quick brown fox ": 0,
	} {
		result := buildPage(t, withReferences(t), page, transcript)
		assert.GreaterOrEqual(t, len(result.Samples), atLeast, transcript)
		requireRightLabels(t, result)
	}
	result := buildPage(t, Options{}, page, "the quick brown fox jumps over")
	assert.Equal(t, []Rejection{{Source: "p.jpg", Reason: LinesDiffer, Detail: "the picture has 2 and the transcript has 1"}}, result.Rejected)
}

func FuzzPage(f *testing.F) {
	f.Add([]byte{}, 1, "a")
	f.Add([]byte(strings.Repeat("\x00\x00\x00\x00\xff\xff\x00\x00\x00\x00\x00\xff\xff\x00\x00\x00\x00\x00\x00\x00", 12)), 20, "l i山")
	f.Fuzz(func(t *testing.T, pixels []byte, width int, transcript string) {
		if width < 1 || width > 64 {
			return
		}
		plane := ink.NewPlane(width, len(pixels)/width+4)
		copy(plane.Pix[2*width:], pixels)
		builder := New(Options{})
		builder.AddPage(t.Context(), "page", plane, transcript)
		builder.AddSample("sample", 'i', plane)
		requireLoadable(t, builder)
	})
}
