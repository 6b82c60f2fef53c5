package audio

import (
	"io"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/captcha/captcha/challenge"
	"github.com/captcha/captcha/internal/option"
)

// In milliseconds.
const (
	// leadIn lets a wireless headset wake and a screen reader finish before the first digit.
	leadIn = 700
	// minGap follows every digit, to keep two apart and leave time to type.
	minGap = 400
)

// mixer makes the sound of one puzzle.
type mixer struct {
	options *Options
	voices  *voices
	babble  tape
	rng     *rand.Rand

	words             []word
	speech, stretched []int16
	track             []int32
	peak              int32 // of the track
	file              []byte
}

// word is a digit as spoken in this puzzle.
type word struct {
	samples []int16
	at      int // in the track
}

var mixers sync.Pool

func (g *Generator) mix(w io.Writer, seed challenge.Seed) error {
	m := newMixer(g, seed)
	defer m.release()
	m.speak(g.solution(seed))
	m.spaceOut()
	m.layBabble()
	m.speakOverBabble()
	_, err := w.Write(m.encode())
	return err
}

func newMixer(g *Generator, seed challenge.Seed) *mixer {
	m, _ := mixers.Get().(*mixer)
	if m == nil {
		m = new(mixer)
	}
	m.options, m.voices, m.babble, m.rng = g.options, g.voices(), g.babble(), seed.Rand("sound")
	return m
}

func (m *mixer) release() {
	m.options, m.voices, m.babble, m.rng = nil, nil, tape{}, nil
	mixers.Put(m)
}

// speak gives each digit a voice, a pitch and a pace of its own.
func (m *mixer) speak(answer string) {
	m.words, m.speech = m.words[:0], m.speech[:0]
	for _, digit := range []byte(answer) {
		take, pitch, pace := pick(m.rng, m.voices.takes[digit-'0']), m.vary(m.options.Pitch), m.vary(m.options.Pace)
		// Playing faster shortens it too, which the stretch makes up for.
		m.stretched = take.appendStretched(m.stretched[:0], len(take.samples)*(pitch*pace/unit-unit)/unit)
		start := len(m.speech)
		m.speech = appendPlayed(m.speech, m.stretched, pitch)
		m.words = append(m.words, word{samples: m.speech[start:]})
	}
}

// vary returns a factor within percent of unit.
func (m *mixer) vary(percent int) int {
	return unit + between(m.rng, -unit*percent/100, unit*percent/100)
}

// spaceOut shares the spare time among the gaps at random. The track's length
// follows from the options alone, so the file's size says nothing of the answer.
func (m *mixer) spaceOut() {
	o, gap := m.options, samplesIn(minGap)
	longest := m.voices.longest * max(100+o.Pace, 1+100*100/(100-o.Pitch)) / 100
	length := samplesIn(leadIn) + len(m.words)*max(samplesIn(o.Interval), longest+gap)
	length = (length + 7) &^ 7 // noise comes eight samples at a time
	m.track = slices.Grow(m.track[:0], length)[:length]

	spare := length - samplesIn(leadIn) - len(m.speech) - len(m.words)*gap
	var shares [option.MaxAnswer]int
	// One gap may get ten times another's share, so that no rhythm tells where to cut.
	const leastShare, mostShare, endShare = 10, 100, 20
	total := endShare
	for i := range m.words {
		shares[i] = between(m.rng, leastShare, mostShare)
		total += shares[i]
	}
	at := samplesIn(leadIn)
	for i := range m.words {
		at += spare * shares[i] / total
		m.words[i].at = at
		at += len(m.words[i].samples) + gap
	}
}

func pick[T any](rng *rand.Rand, from []T) T { return from[rng.IntN(len(from))] }

func between(rng *rand.Rand, low, high int) int { return low + rng.IntN(high-low+1) }
