package tgc

import (
	"image"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/raster"
)

// pieces counts the groups of ink that touch by a side or a corner.
func pieces(b *raster.Bitmap) (count int) {
	var seen [64][raster.MaxBitmapWidth]bool
	var visit func(x, y int)
	visit = func(x, y int) {
		if b.At(x, y) && !seen[y][x] {
			seen[y][x] = true
			for i := range 9 {
				visit(x+i%3-1, y+i/3-1)
			}
		}
	}
	for y := range b.Size().Y {
		for x := range b.Size().X {
			if b.At(x, y) && !seen[y][x] {
				count++
				visit(x, y)
			}
		}
	}
	return count
}

func eachPreset(t *testing.T, test func(*testing.T, *Generator)) {
	for name, options := range map[string]*Options{"default": nil, "paper": Paper()} {
		g, err := New(options)
		require.NoError(t, err)
		t.Run(name, func(t *testing.T) { test(t, g) })
	}
}

func TestEveryLetterStaysInOnePieceInEveryPose(t *testing.T) {
	eachPreset(t, func(t *testing.T, g *Generator) {
		p, rng := g.artist.drawings.Get().(*drawing), challenge.SeedOf("slide").Rand("picture")
		screen := image.Rect(0, 0, g.options.Width, g.options.Height)
		for letter, places := range g.artist.shapes.letters {
			for pose := range g.artist.shapes.poses {
				box := p.slideAndPlace(rng, g.artist.shapes.posed(places[0], pose))
				require.Equal(t, 1, pieces(&p.slid), "%c in pose %d", g.alphabet[letter], pose)
				require.True(t, box.In(screen), "%c at %v", g.alphabet[letter], box)
			}
		}
	})
}

func TestNothingCoversOrCrowdsTheLetter(t *testing.T) {
	eachPreset(t, func(t *testing.T, g *Generator) {
		p, rng := g.artist.drawings.Get().(*drawing), challenge.SeedOf("border").Rand("picture")
		reach := image.Pt(g.options.Border, (g.options.Border+1)/2)
		cluttered := 0
		for i := range 96 {
			box := p.drawScreen(rng, i%len(g.alphabet))
			lines := strings.Fields(strings.ReplaceAll(string(p.screen.AppendText(nil, '#')), " ", "."))
			var border raster.Bitmap
			border.Slide(&p.slid, rng, 0, 0)
			border.Dilate(reach)
			others := 0
			for y, line := range lines {
				for x, cell := range line {
					at := image.Pt(x, y).Sub(box.Min)
					if image.Pt(x, y).In(box) || border.At(at.X+reach.X, at.Y+reach.Y) {
						if p.slid.At(at.X, at.Y) != (cell == '#') {
							t.Fatalf("cell %d,%d of\n%s", x, y, strings.Join(lines, "\n"))
						}
					} else if cell == '#' {
						others++
					}
				}
			}
			cluttered += min(others, 1)
		}
		assert.Greater(t, cluttered, 90, "screens with distracters in view")
	})
}

func TestBitmaps(t *testing.T) {
	_, letters := readArt(retouchedArt + fontArt)
	_, distracters := readArt(distracterArt)
	assert.Len(t, distracters, 26)
	for _, rows := range append(letters, distracters...) {
		for _, row := range rows {
			require.Regexp(t, `^[.#]{9}$`, row)
		}
	}
	for i, rows := range distracters {
		assert.NotContains(t, append(letters, distracters[:i]...), rows)
	}
}

func TestPosesDoNotDependOnWhatWasCached(t *testing.T) {
	g, err := New(&Options{MinZoom: 100, MaxZoom: 250, MinTilt: -1, MaxTilt: 45, Stretch: 100, Height: 64})
	require.NoError(t, err)
	s := g.artist.shapes
	first := s.posed(0, 0)
	evictor := s.posed(maxCached/len(s.poses), maxCached%len(s.poses))
	assert.NotEqual(t, first, evictor)
	assert.Equal(t, first, s.posed(0, 0))
}
