package lettering

import (
	"math"
	"strings"
	"sync"

	"github.com/captcha/captcha/raster"
)

// thumbSide is enough to tell letters apart, and too coarse for serifs to count.
const thumbSide = 12

// likeness is what is left of a character when its place is unknown, as it is in a picture.
type likeness struct {
	size  raster.Point
	thumb [thumbSide * thumbSide]uint8
}

func likenessOf(outline *raster.Outline) likeness {
	l := likeness{size: outline.Bounds(raster.Identity()).Size()}
	mask := outline.Mask(upright(outline))
	mask = raster.Soften(mask) // so that strokes need only be near each other
	for i := range l.thumb {
		l.thumb[i] = mask.AlphaAt(i%thumbSide, i/thumbSide).A
	}
	return l
}

// upright returns the transform that undoes a character's slant and spreads its
// ink over a thumbnail. It goes by the ink's moments, which a flourish hardly moves.
func upright(outline *raster.Outline) raster.Affine {
	const samples = 32
	bounds := outline.Bounds(raster.Identity())
	toSamples := raster.Translate(raster.Point{}.Sub(bounds.Min)).
		Then(raster.Scale(raster.Int(samples).Div(bounds.Size().X), raster.Int(samples).Div(bounds.Size().Y)))
	mask := outline.Mask(toSamples)
	var ink, sx, sy, sxx, syy, sxy int64 = 1, 0, 0, 0, 0, 0
	for i := range int64(samples * samples) {
		x, y := i%samples, i/samples
		a := int64(mask.AlphaAt(int(x), int(y)).A)
		ink, sx, sy, sxx, syy, sxy = ink+a, sx+a*x, sy+a*y, sxx+a*x*x, syy+a*y*y, sxy+a*x*y
	}
	mean := func(sum int64) raster.Fixed { return raster.Fixed(sum * int64(raster.One) / ink) }
	x, y := mean(sx), mean(sy)
	xx, yy, xy := mean(sxx)-x.Mul(x), max(mean(syy)-y.Mul(y), raster.One), mean(sxy)-x.Mul(y)
	slant := xy.Div(yy)
	// The thumbnail reaches two standard deviations each way.
	zoom := func(variance raster.Fixed) raster.Fixed {
		deviation := raster.Fixed(math.Sqrt(float64(max(variance, raster.One)) * float64(raster.One))) // exact on every CPU
		return raster.Int(thumbSide).Div(4 * deviation)
	}
	return toSamples.Then(raster.Translate(raster.Point{X: -x - raster.One/2, Y: -y - raster.One/2})).Then(raster.Shear(-slant, 0)).
		Then(raster.Scale(zoom(xx-slant.Mul(xy)), zoom(yy))).Then(raster.Translate(raster.Pt(thumbSide/2, thumbSide/2)))
}

// similarity is the square of the correlation of two thumbnails, in percent, with its sign.
func (l *likeness) similarity(other *likeness) int64 {
	var x, y, xx, yy, xy int64
	for i := range l.thumb {
		a, b := int64(l.thumb[i]>>3), int64(other.thumb[i]>>3) // so that no product overflows
		x, y, xx, yy, xy = x+a, y+b, xx+a*a, yy+b*b, xy+a*b
	}
	n := int64(len(l.thumb))
	covariance := n*xy - x*y
	return 100 * covariance * max(covariance, -covariance) / max(1, (n*xx-x*x)*(n*yy-y*y))
}

// hasOneCase reports whether a face hides a letter's case that other faces show.
func hasOneCase(face raster.Face, char rune, shape *likeness) bool {
	// Small capitals are told by their shape. Where the cases of a letter differ
	// in size alone, the size must be the same too.
	const sameShape, sameSizePercent, shapeShowsCase = 84, 92, "abdeghnqrABDEGHNQRабеАБЕαγδλμξσωΑΓΔΛΜΞΣΩ"
	other := otherCase(char)
	outline, _ := outlineOf(face, other)
	if other == char || outline == nil {
		return false
	}
	twin := likenessOf(outline)
	if strings.ContainsRune(shapeShowsCase, char) {
		return shape.similarity(&twin) >= sameShape
	}
	const identical = 96
	return shape.similarity(&twin) >= identical && 100*min(shape.size.Y, twin.size.Y) >= sameSizePercent*max(shape.size.Y, twin.size.Y)
}

// asciiGroups are judged apart, since a font of symbols may keep its digits.
var asciiGroups = [...]string{"0123456789", "ABCDEFGHIJKLMNOPQRSTUVWXYZ", "abcdefghijklmnopqrstuvwxyz"}

// symbolCheck finds dingbat and barcode fonts. Each group is judged when first asked for.
type symbolCheck [len(asciiGroups)]func() bool

func newSymbolCheck(face raster.Face) (c symbolCheck) {
	for i, group := range asciiGroups {
		c[i] = sync.OnceValue(func() bool { return resemblance(face, group) < leastResemblance })
	}
	return c
}

// replace reports whether the face has symbols where char belongs.
func (c symbolCheck) replace(char rune) bool {
	for i, group := range asciiGroups {
		if strings.ContainsRune(group, char) {
			return c[i]()
		}
	}
	return false
}

// leastResemblance lies between the fonts of symbols that were tried and the
// most ornate fonts of letters that can be read.
const leastResemblance = 65

// resemblance compares a face's characters with the built-in ones. It is the
// percentage of the group's other characters that each looks less like than
// itself: about 50 for symbols, and near 100 for print.
func resemblance(face raster.Face, group string) int {
	const fewestToJudge = 6
	closer, pairs := 0, 0
	for _, char := range group {
		outline, _ := outlineOf(face, char)
		if outline == nil {
			continue
		}
		shape := likenessOf(outline)
		own := shape.similarityTo(char)
		for _, other := range strings.ReplaceAll(group, string(char), "") {
			if pairs++; shape.similarityTo(other) < own {
				closer++
			}
		}
	}
	if pairs < fewestToJudge*(len(group)-1) {
		return 100
	}
	return 100 * closer / pairs
}

// similarityTo is that of the nearest built-in glyph of an ASCII character, in either case.
func (l *likeness) similarityTo(char rune) int64 {
	models.once.Do(makeModels)
	best := int64(-100)
	for i := range models.of[char] {
		best = max(best, l.similarity(&models.of[char][i]))
	}
	return best
}

var models struct {
	once sync.Once
	of   map[rune][]likeness
}

func makeModels() {
	models.of = map[rune][]likeness{}
	for _, face := range BuiltinFaces() {
		for _, char := range strings.Join(asciiGroups[:], "") {
			outline, _ := face.Outline(char)
			shape := likenessOf(outline)
			models.of[char] = append(models.of[char], shape)
			if other := otherCase(char); other != char {
				models.of[other] = append(models.of[other], shape)
			}
		}
	}
}
