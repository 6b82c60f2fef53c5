package handwritten

import (
	"image"
	"io/fs"
	"maps"
	"math/rand/v2"
	"slices"
	"unicode"

	"github.com/captcha/captcha/internal/corpus"
	"github.com/captcha/captcha/internal/lettering"
	"github.com/captcha/captcha/internal/option"
	"github.com/captcha/captcha/internal/userfile"
	"github.com/captcha/captcha/raster"
)

// sample is a character as pen strokes or as a font's glyph, in the units of a corpus.
type sample struct {
	box     raster.Rect
	strokes []corpus.Stroke
	glyph   *glyph
	fromEms raster.Affine // sets the glyph in the box
}

// glyph is one character of one face, at any scale.
type glyph struct {
	sets *lettering.Glyphs
	char rune
}

// noChoice picks from a set of one glyph, and leaves the picture's random draws alone.
type noChoice struct{}

func (noChoice) Uint64() uint64 { return 0 }

func (g *glyph) at(scale int) *raster.Glyph {
	return g.sets.At(scale).Pick(rand.New(noChoice{}), g.char)
}

// bounds are those of the outline, and so the same at every scale.
func (g *glyph) bounds(transform raster.Affine) raster.Rect { return g.at(1).Bounds(transform) }

// samples holds each character's sub-clusters, one for each major cluster.
type samples map[rune]*[corpus.Styles][]*sample

func (s samples) add(char rune, style int, one *sample) {
	if s[char] == nil {
		s[char] = new([corpus.Styles][]*sample)
	}
	s[char][style] = append(s[char][style], one)
}

func (s samples) addCorpus(traced []corpus.Sample) {
	for _, t := range traced {
		s.add(t.Char, t.Style, &sample{box: raster.RectOf(t.Bounds()), strokes: t.Strokes})
	}
}

// pick returns a random sample in the given style, or in the next that has the character.
func (s samples) pick(rng *rand.Rand, char rune, style int) *sample {
	clusters := s[char]
	for len(clusters[style]) == 0 {
		style = (style + 1) % corpus.Styles
	}
	return clusters[style][rng.IntN(len(clusters[style]))]
}

// loadSamples finds samples of every character that an answer can have.
func loadSamples(check *option.Checker, o *Options, words []string) samples {
	needed := map[rune]string{} // with a word that has it
	for _, word := range append([]string{"0123456789"}, words...) {
		for _, char := range word {
			if needed[char] == "" {
				needed[char] = word
			}
		}
	}
	chars := slices.Sorted(maps.Keys(needed))

	own, builtin := samples{}, samples{}
	if o.Corpus != nil {
		check.Fail("Corpus", own.readCorpora(o.Corpus))
	}
	if o.Fonts != nil {
		check.Fail("Fonts", own.readFonts(o.Fonts, chars, o.Height/2, o.Scale))
	}
	if usable := func(char rune) bool { return own[char] != nil || own[unicode.ToUpper(char)] != nil }; !slices.ContainsFunc(chars, usable) {
		if o.Corpus != nil {
			check.Failf("Corpus", "it has no digit and no letter of the words; set Words to a list in its script")
		} else if o.Fonts != nil {
			check.Failf("Fonts", "they have no digit and no letter of the words; set Words to a list in their script")
		}
	}
	traced, err := corpus.Builtin()
	check.Fail("Corpus", err)
	builtin.addCorpus(traced)

	chosen := samples{}
	for _, char := range chars {
		switch capital := unicode.ToUpper(char); {
		case own[char] != nil:
			chosen[char] = own[char]
		case own[capital] != nil && (char != 'i' || own['l'] == nil && own['L'] != nil): // answers ignore case, but I looks like l
			chosen[char] = own[capital]
		case builtin[char] != nil:
			chosen[char] = builtin[char]
		default:
			check.Failf("Words", "no sample or font covers %q (%U), as in %q; add one to Corpus or Fonts", char, char, needed[char])
		}
	}
	return chosen
}

func (s samples) readCorpora(fsys fs.FS) error {
	return userfile.ReadEach(fsys, []string{corpus.Extension}, func(name string) error {
		traced, err := corpus.Read(fsys, name)
		s.addCorpus(traced)
		return err
	})
}

// readFonts sizes each glyph as the pipeline sizes a scan, since the letters of
// handwriting typefaces fill anything from a quarter to all of an em. The faces
// take turns at the major clusters.
func (s samples) readFonts(fsys fs.FS, chars []rune, em, scale int) error {
	faces, err := lettering.FacesFor(fsys, string(chars), false)
	if err != nil {
		return err
	}
	for i, face := range faces {
		for _, char := range chars {
			if outline, _ := face.Outline(char); outline == nil { // these faces cannot fail
				continue
			}
			sets, err := lettering.NewGlyphs(faces[i:i+1], string(char), em, scale)
			if err != nil {
				return err
			}
			s.add(char, i%corpus.Styles, glyphSample(&glyph{sets, char}))
		}
	}
	return nil
}

func glyphSample(glyph *glyph) *sample {
	from := glyph.bounds(raster.Identity())
	size := from.Size()
	box := raster.RectOf(corpus.Fit(glyph.char, image.Pt(int(size.X), int(size.Y))))
	box.Max.X = max(box.Max.X, raster.One)
	fit := raster.Translate(raster.Point{X: -from.Min.X, Y: -from.Min.Y}).
		Then(raster.Scale(box.Size().X.Div(size.X), box.Size().Y.Div(size.Y))).
		Then(raster.Translate(box.Min))
	return &sample{box: box, glyph: glyph, fromEms: fit}
}
