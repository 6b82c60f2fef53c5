package corpusbuild

import (
	"maps"
	"math"
	"slices"
	"unicode"

	"github.com/captcha/captcha/cmd/captcha/internal/ink"
	"github.com/captcha/captcha/internal/corpus"
)

const (
	zones      = 6 // a side
	directions = 4
	// maxExemplars bounds the work of one comparison with a character.
	maxExemplars = 64
	// unknown is the distance to a character of which there is no sample.
	unknown = math.MaxInt32 / 256
)

// shape is how much stroke runs in each direction in each zone of a sample,
// whatever its size and slant. Its length is 256, so distances run from 0 to 362.
type shape [zones * zones * directions]int16

type segment struct{ x, y, dx, dy int }

func (s segment) length() int { return ink.Sqrt(s.dx*s.dx + s.dy*s.dy) }

// segmentsOf returns the straight pieces of strokes in sixteenths of a unit. A dot is a short piece.
func segmentsOf(strokes []corpus.Stroke) []segment {
	var segments []segment
	for _, stroke := range strokes {
		if len(stroke) == 1 {
			segments = append(segments, segment{16*int(stroke[0].X) - 48, 16 * int(stroke[0].Y), 96, 0})
		}
		for i := 1; i < len(stroke); i++ {
			p, q := stroke[i-1], stroke[i]
			segments = append(segments, segment{16 * int(p.X), 16 * int(p.Y), 16 * int(q.X-p.X), 16 * int(q.Y-p.Y)})
		}
	}
	return segments
}

// slantOf returns how far the steep strokes lean to the right, in 256ths.
func slantOf(segments []segment) int {
	across, down := 0, 1
	for _, s := range segments {
		if s.dy < 0 {
			s.dx, s.dy = -s.dx, -s.dy
		}
		if 4*abs(s.dx) <= 3*s.dy {
			across, down = across-s.dx, down+s.dy
		}
	}
	return 256 * across / down
}

func shapeOf(strokes []corpus.Stroke) *shape {
	segments := segmentsOf(strokes)
	slant := slantOf(segments) * 3 / 4
	left, top, right, bottom := math.MaxInt32, math.MaxInt32, math.MinInt32, math.MinInt32
	for i, s := range segments {
		s.x, s.dx = s.x+s.y*slant/256, s.dx+s.dy*slant/256
		left, right = min(left, s.x, s.x+s.dx), max(right, s.x, s.x+s.dx)
		top, bottom = min(top, s.y, s.y+s.dy), max(bottom, s.y, s.y+s.dy)
		segments[i] = s
	}
	// A narrow sample is stretched only so far, or the wobble of an l would fill the zones.
	width, height := max(right-left, (bottom-top)*3/5, 1), max(bottom-top, (right-left)*2/5, 1)
	const side = (zones - 1) * 256
	var sums [len(shape{})]int
	for _, s := range segments {
		s = segment{(2*s.x - left - right + width) * side / (2 * width), (2*s.y - top - bottom + height) * side / (2 * height), s.dx * side / width, s.dy * side / height}
		spread(&sums, s)
	}
	total := 1
	for _, sum := range sums {
		total += sum
	}
	var out shape
	for i, sum := range sums {
		out[i] = int16(ink.Sqrt(int(int64(sum) << 16 / int64(total))))
	}
	return &out
}

// spread shares a segment out between its two nearest directions and the zones around it.
func spread(sums *[len(shape{})]int, s segment) {
	straight, diagonal := 0, 1
	if abs(s.dy) > abs(s.dx) {
		straight = 2
	}
	if s.dx*s.dy < 0 {
		diagonal = 3
	}
	straightShare, diagonalShare := abs(abs(s.dx)-abs(s.dy)), min(abs(s.dx), abs(s.dy))*181/128
	steps := s.length()/64 + 1
	const reach = 384 // a zone and a half
	for step := range steps {
		x, y := s.x+s.dx*(2*step+1)/(2*steps), s.y+s.dy*(2*step+1)/(2*steps)
		for row := max(0, y/256-1); row < min(zones, y/256+3); row++ {
			for column := max(0, x/256-1); column < min(zones, x/256+3); column++ {
				weight := max(0, reach-abs(x-256*column)) * max(0, reach-abs(y-256*row)) / 1024
				zone := (row*zones + column) * directions
				sums[zone+straight] += weight * straightShare / steps
				sums[zone+diagonal] += weight * diagonalShare / steps
			}
		}
	}
}

func (s *shape) squaredDistance(t *shape) (sum int) {
	for i := range s {
		d := int(s[i] - t[i])
		sum += d * d
	}
	return sum
}

// gallery holds exemplary shapes by character.
type gallery map[rune][]*shape

func (g gallery) add(char rune, s *shape) {
	if len(g[char]) < maxExemplars {
		g[char] = append(g[char], s)
	}
}

// with returns a gallery that also holds candidates.
func (g gallery) with(candidates []*candidate) gallery {
	both := gallery{}
	for char, shapes := range g {
		both[char] = slices.Clone(shapes[:min(len(shapes), maxExemplars/2)])
	}
	for _, c := range candidates {
		both.add(c.Char, c.shape)
	}
	return both
}

// distance is the mean from s to the three nearest other exemplars of a
// character, so that one or two with a wrong label cannot vouch for it.
func (g gallery) distance(char rune, s *shape) int {
	nearest, count := [3]int{unknown, unknown, unknown}, 0
	for _, exemplar := range g[char] {
		if exemplar == s {
			continue
		}
		count++
		d := s.squaredDistance(exemplar)
		for i := range nearest {
			nearest[i], d = min(nearest[i], d), max(nearest[i], d)
		}
	}
	if count = min(count, len(nearest)); count == 0 {
		return unknown
	}
	sum := 0
	for _, d := range nearest[:count] {
		sum += ink.Sqrt(d)
	}
	return sum / count
}

// rival returns the character nearest to s that a reader could take for char.
func (g gallery) rival(char rune, s *shape) (rival rune, distance int) {
	distance = unknown
	for _, other := range slices.Sorted(maps.Keys(g)) {
		if other != char && confusable(char, other) {
			if d := g.distance(other, s); d < distance {
				rival, distance = other, d
			}
		}
	}
	return rival, distance
}

// confusable leaves out pairs that a word keeps apart: o and 0, c and C, Latin and Cyrillic a.
func confusable(a, b rune) bool {
	for _, class := range []*unicode.RangeTable{unicode.Digit, unicode.Upper, unicode.Latin, unicode.Cyrillic, unicode.Greek} {
		if unicode.Is(class, a) != unicode.Is(class, b) {
			return false
		}
	}
	return true
}

func abs(n int) int { return max(n, -n) }
