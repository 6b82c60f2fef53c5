package scene

import (
	"math/rand/v2"

	"github.com/captcha/captcha/raster"
)

// landscape is one being painted: a sky, and ranges of hills that darken as they come nearer.
type landscape struct {
	painting *raster.Painting
	rng      *rand.Rand
	view     raster.Rect
}

const (
	ranges = 4
	// rangeStep is the tones from one range to the next, and mist how much paler each is at its foot.
	rangeStep, mist = one / 9, one / 11
	// The width of view that has one cloud, and one clump of trees on each near range.
	widthPerCloud, widthPerClump = 100, 130
)

// percent returns a random share between two percentages.
func (l *landscape) percent(low, high int) raster.Fixed {
	return raster.Between(l.rng, raster.Ratio(low, 100), raster.Ratio(high, 100))
}

// down returns a random y between two percentages of the view's height.
func (l *landscape) down(low, high int) raster.Fixed {
	return l.view.Min.Y + l.view.Size().Y.Mul(l.percent(low, high))
}

func (l *landscape) across() raster.Fixed { return raster.Between(l.rng, l.view.Min.X, l.view.Max.X) }

func (l *landscape) paint() {
	horizon := l.down(44, 56)
	l.paintSky(horizon)
	hasPeaks := l.rng.IntN(3) > 0
	tree := [...]func() *raster.Shape{fir, fir, oak, poplar}[l.rng.IntN(4)]()
	gap := (l.view.Max.Y - horizon) / ranges
	for i := range raster.Fixed(ranges) {
		level, tone := horizon+i*gap+gap/8, farLand+i*rangeStep
		line := l.pickSkyline(level, hasPeaks && i < 2, gap.Mul(l.percent(55, 85))*(ranges+2-i)/(ranges+1))
		band := l.view
		band.Min.Y = level - line.reach
		// The mist thickens down to the next range, and what lies lower is hidden.
		foot := tone - mist.Mul(band.Size().Y.Div(line.reach+2*gap))
		l.painting.Ridge(band, tone, foot, line.at)
		if i >= ranges/2 {
			l.plant(tree, line, tone, one*i/5)
		}
	}
}

func (l *landscape) paintSky(horizon raster.Fixed) {
	sky := l.view
	l.painting.Wash(sky, Pale, Pale)
	sky.Max.Y = horizon
	l.painting.Wash(sky, zenith, Pale)
	sun, radius := raster.Point{X: l.across(), Y: l.down(14, 34)}, raster.Between(l.rng, 11*one, 17*one)
	for _, quarters := range [...]raster.Fixed{11, 7} { // its two haloes
		l.painting.Disc(sun, radius*quarters/4, raster.Glaze{Tone: Pale * 3 / 4, Sheer: 2 * one / 3})
	}
	l.painting.Disc(sun, radius, raster.Glaze{Tone: Pale / 6})
	for range l.view.Size().X.Floor() / widthPerCloud {
		pose := Mirror(l.rng).Then(At(raster.Point{X: l.across(), Y: l.down(12, 38)}, l.percent(50, 100)))
		l.painting.Glaze(cloud(), pose, raster.Glaze{Tone: Pale.Mul(l.percent(35, 70))})
	}
	flock := raster.Point{X: l.across(), Y: l.down(12, 26)}
	for range l.rng.IntN(4) {
		flock = flock.Add(raster.Point{X: raster.Between(l.rng, 10*one, 18*one), Y: Within(l.rng, 8*one)})
		pose := raster.Rotate(Within(l.rng, 20*one)).Then(At(flock, l.percent(28, 42)))
		l.painting.Glaze(bird(), pose, raster.Glaze{Tone: farLand + 2*rangeStep})
	}
}

// plant stands clumps of trees on a skyline.
func (l *landscape) plant(tree *raster.Shape, line skyline, tone, size raster.Fixed) {
	for range l.view.Size().X.Floor() / widthPerClump {
		x := l.across()
		for range 1 + l.rng.IntN(4) {
			x += size.Mul(raster.Between(l.rng, 16*one, 30*one))
			pose := Mirror(l.rng).Then(At(raster.Point{X: x, Y: line.at(x)}, size.Mul(l.percent(75, 125))))
			l.painting.Glaze(tree, pose, raster.Glaze{Tone: tone})
		}
	}
}

// skyline is the top of a range: waves, each shorter and lower than the last.
type skyline struct {
	level, reach raster.Fixed
	hasPeaks     bool
	waves        [3]struct{ length, phase, height raster.Fixed }
}

func (l *landscape) pickSkyline(level raster.Fixed, hasPeaks bool, height raster.Fixed) skyline {
	const tallest = 24 * one // keeps slopes gentle in a tall view
	line, length := skyline{level: level, hasPeaks: hasPeaks}, raster.Between(l.rng, 240*one, 380*one)
	if height = min(height, tallest); hasPeaks {
		length /= 2
	} else {
		height = 2 * height / 3
	}
	for i := range line.waves {
		wave := &line.waves[i]
		wave.length, wave.phase, wave.height = length, l.percent(0, 100), height
		line.reach += height
		length, height = length.Mul(l.percent(36, 48)), height.Mul(l.percent(24, 36))
	}
	return line
}

func (s *skyline) at(x raster.Fixed) raster.Fixed {
	y := s.level
	for _, wave := range s.waves {
		turn := (x.Div(wave.length) + wave.phase) & (one - 1)
		if s.hasPeaks {
			y += wave.height.Mul(4*(turn-one/2).Abs() - one)
		} else {
			y += wave.height.Mul(raster.Sin(360 * turn))
		}
	}
	return y
}
